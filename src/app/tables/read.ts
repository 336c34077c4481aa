import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { AmbiguityError, type FileOptions } from "../../formats/read-options.ts";
import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import { engine } from "../jobs/engine.ts";
import { type Origin, origins } from "./origin.ts";
import { withoutFlags } from "./wording.ts";

export async function readAs({ source, options }: Origin, control: Control): Promise<Table> {
  const request = { source: source.content, options: { ...options, name: source.name } };
  const read = await engine.run("readTable", request, control);
  const warnings = read.warnings.map(({ code, message }) => ({ code, message: withoutFlags(message) }));
  const table = { ...read, warnings };
  origins.set(table, { source, options });
  return table;
}

interface Asking {
  readonly options?: FileOptions;
  /** Files that share this list are asked about once, if the user says so. */
  readonly answers?: FileOptions[];
  readonly read?: (origin: Origin, control: Control) => Promise<Table>;
}

/** Reads a file, and asks wherever it has two readings. */
export async function readAsking(
  source: Source,
  control: Control & { readonly signal: AbortSignal },
  { options = {}, answers, read = readAs }: Asking = {},
): Promise<Table> {
  for (;;) {
    try {
      return await read({ source, options }, control);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof AmbiguityError))
        throw new InputError(error.code, withoutFlags(error.message), error.place);
      options = { ...options, ...(await resolveAmbiguity(error, control.signal, answers)) };
    }
  }
}

async function resolveAmbiguity(
  error: AmbiguityError,
  signal: AbortSignal,
  answers?: FileOptions[],
): Promise<FileOptions> {
  const known = error.choices.find(({ options }) =>
    answers?.some((one) => JSON.stringify(one) === JSON.stringify(options)),
  );
  if (known !== undefined) return known.options;
  const answer = await (await import("./Question.tsx")).ask(error, answers !== undefined, signal);
  if (answer === undefined)
    throw new InputError("ambiguous", `${withoutFlags(error.message)} The file was not opened.`, error.place);
  if (answer.isForAll) answers?.push(answer.options);
  return answer.options;
}
