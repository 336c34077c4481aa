import type { TaskInput, TaskOutput } from "../../workers/tasks.ts";
import { engine } from "../jobs/engine.ts";

export interface ExportRequest {
  /** Of the data file, from which the download takes its own. */
  readonly name: string;
  readonly model: TaskInput<"exportOnnx">;
  /** Input columns, and what the app's own model gives for each row. */
  readonly x: readonly ArrayLike<number | null>[];
  readonly expected: ArrayLike<number>;
}

export interface CheckedExport extends TaskOutput<"checkOnnx"> {
  readonly file: Blob;
}

const MOST_ROWS = 10_000;

/** Complete rows, from all over the table. */
function rowsToCheck({ x, expected }: ExportRequest): number[] {
  const complete: number[] = [];
  for (let row = 0; row < expected.length; row++) {
    if (Number.isFinite(expected[row]) && x.every((column) => Number.isFinite(column[row])))
      complete.push(row);
  }
  const stride = Math.ceil(complete.length / MOST_ROWS);
  return complete.filter((_, index) => index % stride === 0);
}

export async function exportAndCheck(request: ExportRequest, signal: AbortSignal): Promise<CheckedExport> {
  const bytes = await engine.run("exportOnnx", request.model, { signal });
  const file = new Blob([new Uint8Array(bytes)], { type: "application/octet-stream" });
  const rows = rowsToCheck(request);
  const sample = (column: ArrayLike<number | null>): Float64Array =>
    Float64Array.from(rows, (row) => column[row] ?? NaN);
  const check = { bytes, x: request.x.map(sample), expected: sample(request.expected) };
  return { file, ...(await engine.run("checkOnnx", check, { signal })) };
}
