import { InputError } from "../base/errors.ts";

/** The value, or the reason why the input was refused. */
export function orInputError<Value>(read: () => Value): Value | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
