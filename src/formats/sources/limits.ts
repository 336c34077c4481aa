/** What the readers of other programs' files share: their limits, and one way to report damage. */
import { fileError, InputError } from "../../base/errors.ts";
import { MAX_COLUMNS } from "../text/cells.ts";

export const MOST_CELLS = 50_000_000;

export function checkSize(bytes: number, megabytes: number, file: string): void {
  if (bytes > megabytes * 1e6)
    throw fileError(
      "limit",
      file,
      `is past the limit of ${megabytes.toLocaleString("en")} MB for its format.`,
    );
}

export function checkCells(rows: number, columns: number, file: string): void {
  if (rows * columns <= MOST_CELLS && columns <= MAX_COLUMNS) return;
  const size = `${rows.toLocaleString("en")} by ${columns.toLocaleString("en")}`;
  throw fileError("limit", file, `has a table of ${size}. The limit is 10,000 columns and 50 million cells.`);
}

/** Whatever a parser or a library throws, other than an InputError, means that the file is damaged. */
export async function reportingDamage<Result>(
  code: string,
  noun: string,
  file: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const said = error instanceof Error ? error.message : String(error);
    const isOverrun = error instanceof RangeError || error instanceof TypeError;
    const cause = isOverrun ? "it is cut short, or its parts do not fit together" : said.slice(0, 200);
    throw new InputError(code, `The ${noun} ${file} is damaged: ${cause}.`, { file });
  }
}
