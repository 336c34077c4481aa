import type { CurveSettings, Dataset } from "../job.ts";
import type { CurveResult } from "../result.ts";

/** Some rows of a dataset. Without `lines`, rows are numbered through the chunks. */
export type Chunk = Pick<Dataset, "x" | "y" | "sigma" | "lines">;

/** Gives the same rows from the start each time that it is called. */
export type ChunkSource = (signal?: AbortSignal) => AsyncIterable<Chunk> | Iterable<Chunk>;

export const DEFAULT_BUDGET: number = 1024 * 2 ** 20;

/** One dataset whose rows need not fit in memory. */
export interface StreamJob
  extends CurveSettings,
    Pick<Dataset, "name" | "model" | "xName" | "weighting" | "weight" | "excludeRanges"> {
  readonly chunks: ChunkSource;
  /** In bytes. Rows that need more are read again for each pass. */
  readonly memoryBudget?: number;
}

export interface StreamResult extends CurveResult {
  /** The budget in bytes, and whether the rows were over it and were read again for each pass. */
  readonly memory: { readonly budget: number; readonly streamed: boolean };
}

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString("en")} MB`;

/**
 * The bytes that a fit in memory takes. It holds its rows about three times: as read, end to end, and in the back
 * end.
 */
export function estimateMemory(rows: number, columns: number): number {
  return 3 * 8 * rows * columns;
}
