/** Where bad input lies. Lines, columns and rows count from 1; `start` and `end` are offsets into a text. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly start?: number;
  readonly end?: number;
  readonly row?: number;
  readonly parameter?: string;
  /** The formula that `start` and `end` point into. */
  readonly source?: string;
  /** What that formula may have been meant to say. */
  readonly repairs?: readonly Repair[];
}

/** A whole formula to take the place of a faulty one, and what to call the change. */
export interface Repair {
  readonly label: string;
  readonly formula: string;
}

/** Input that the user can correct. The message names the cause and the place without further context. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly code: string;
  readonly place: Place;

  constructor(code: string, message: string, place: Place = {}) {
    super(message);
    this.code = code;
    this.place = place;
  }
}

/** `problem` goes on from the file's name, to the end of the message. */
export function fileError(code: string, file: string, problem: string): InputError {
  return new InputError(code, `${file} ${problem}`, { file });
}

/** Something the user should know about a result that still stands. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** One of many jobs whose input was refused. It does not stop the others. */
export interface Refusal {
  readonly status: "error";
  readonly error: { readonly code: string; readonly message: string };
}

export const refusalOf = ({ code, message }: Refusal["error"]): Refusal => ({
  status: "error",
  error: { code, message },
});

export async function orRefusal<Result>(work: Promise<Result>): Promise<Result | Refusal> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refusalOf(error);
  }
}
