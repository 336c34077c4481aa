import type { Context } from "../../backends/context.ts";
import type { Warning } from "../../base/errors.ts";
import { fitStream } from "../../curves/stream/fit.ts";
import type { Chunk, StreamJob, StreamResult } from "../../curves/stream/job.ts";
import { requireNumeric } from "../columns.ts";
import { tableFormatOf } from "../read-file.ts";
import type { FileOptions } from "../read-options.ts";
import { SAMPLE_BYTES } from "../text/decode.ts";
import { openLargeArray } from "./large-array.ts";
import { withLargeAxis } from "./large-axis.ts";
import type { LargeFile } from "./large-file.ts";
import { openLargeText } from "./large-text.ts";
import { type ByteSource, PIECE_BYTES } from "./source.ts";
import { openText } from "./text-pieces.ts";

/** Positions among the columns of the head, from 0. */
export interface ColumnRoles {
  readonly x: readonly number[];
  readonly y: number;
  readonly sigma?: number;
}

/** Undefined for a file that can only be read whole: a workbook, transposed text or an array of records. */
export async function openLargeFile(
  source: ByteSource,
  given: FileOptions = {},
  pieceBytes: number = PIECE_BYTES,
): Promise<LargeFile | undefined> {
  const options = { ...given, name: given.name ?? "The table" };
  const start = await source.read(0, SAMPLE_BYTES);
  const format = tableFormatOf(start, options.name);
  const isAxisGiven = options.xStart !== undefined || options.xStep !== undefined;
  if (format === "npy" && !isAxisGiven) return openLargeArray(source, start, options, pieceBytes);
  if (format !== "text" || options.transpose) return undefined;
  return withLargeAxis(await openLargeText(await openText(source, start, options, pieceBytes)), options);
}

export interface FileFit {
  readonly result: StreamResult;
  readonly lastLine: number;
}

/** The result's warnings begin with the reader's, about the whole file. */
export async function fitLargeFile(
  file: LargeFile,
  { x, y, sigma }: ColumnRoles,
  settings: Omit<StreamJob, "chunks">,
  context: Context = {},
): Promise<FileFit> {
  const chosen = [...x, y, ...(sigma === undefined ? [] : [sigma])].map((index) =>
    requireNumeric(file.head, index),
  );
  let warnings: Warning[] = [];
  let [lastLine, share] = [0, 0];
  async function* chunks(): AsyncGenerator<Chunk> {
    const pass = file.pass(chosen, context);
    let next = await pass.next();
    for (; !next.done; next = await pass.next()) {
      const { columns, lines, fraction } = next.value;
      [lastLine, share] = [lines[lines.length - 1] ?? lastLine, fraction];
      yield { x: columns.slice(0, x.length), y: columns[x.length], sigma: columns[x.length + 1], lines };
    }
    warnings = next.value;
  }
  const result = await fitStream(
    { name: file.head.name, ...settings, chunks },
    {
      ...context,
      // The first pass cannot know how many rows there are, but the file's size tells how far it has come.
      onProgress: (progress) => context.onProgress?.(share < 1 ? { fraction: share, ...progress } : progress),
    },
  );
  return { result: { ...result, warnings: [...warnings, ...result.warnings] }, lastLine };
}
