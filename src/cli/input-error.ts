import { InputError } from "../base/errors.ts";

/** For going on past bad input. Any other error is thrown again. */
export function inputErrorOf(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}
