import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { counted } from "../base/words.ts";
import { fitBatch as fitBatchJob } from "../curves/batch/fit.ts";
import type { BatchJob, BatchResult } from "../curves/batch/job.ts";
import type { Numbers } from "../curves/job.ts";
import type { Log, Logging } from "../curves/log.ts";
import { toColumns } from "../curves/options.ts";
import { toDoubles } from "../curves/problem/rows.ts";
import { fitStream as fitStreamJob } from "../curves/stream/fit.ts";
import { type Chunk, megabytes, type StreamJob, type StreamResult } from "../curves/stream/job.ts";
import { requireObject, withLog } from "./context.ts";
import { detectMemoryBudget } from "./memory.ts";
import { isList } from "./rows.ts";

/** One list for each dataset, or one list alone: for all to share, or with the datasets end to end. */
type PerDataset = Numbers | readonly Numbers[];

export interface BatchOptions
  extends Omit<BatchJob, "version" | "kind" | "rows" | "x" | "y" | "sigma">,
    Control,
    Logging {
  /** One list for all, or laid out like `y`. Datasets of different lengths need their own. */
  readonly x?: PerDataset;
  /** In place of `x`, for a model of several inputs. */
  readonly inputs?: readonly PerDataset[];
  /**
   * A list for each dataset, or one array with them end to end, which is fastest. NaN is a gap, and gives no
   * warning.
   */
  readonly y: PerDataset;
  /** As `x`, or one number. */
  readonly sigma?: PerDataset | number;
  /** The length of each dataset, where `x` and `y` both hold them end to end. */
  readonly rows?: number;
}

export interface StreamChunk {
  /** One column, or a list of columns. */
  readonly x: Numbers | readonly Numbers[];
  readonly y: Numbers;
  readonly sigma?: Numbers;
}

export interface StreamOptions extends Omit<StreamJob, "chunks">, Control, Logging {
  /** Called for each pass, and gives the same rows each time. */
  readonly chunks: (signal?: AbortSignal) => AsyncIterable<StreamChunk> | Iterable<StreamChunk>;
}

const isNested = (values: PerDataset | undefined): values is readonly Numbers[] => isList(values?.[0]);

/** Shorter datasets are padded with missing values. */
function flatten(
  values: PerDataset | undefined,
  label: string,
  rows: number,
  lengths?: readonly number[],
): Float64Array {
  if (!isList(values)) throw new InputError("invalid", `Bad setting ${label}: expected an array.`);
  if (!isNested(values)) return toDoubles(values as Numbers, label);
  if (values.length !== lengths?.length)
    throw new InputError(
      "invalid",
      `${label} has ${counted(values.length, "list")}, so y needs as many. For several inputs, use inputs.`,
    );
  const packed = new Float64Array(rows * values.length).fill(NaN);
  for (const [dataset, own] of values.entries()) {
    const name = `${label} of dataset ${dataset + 1}`;
    if (!isList(own) || own.length !== lengths[dataset])
      throw new InputError("invalid", `${name} must be a list as long as its y.`);
    packed.set(toDoubles(own, name), dataset * rows);
  }
  return packed;
}

function toBatch({
  signal,
  onProgress,
  onLog,
  logLevel,
  x,
  inputs,
  y,
  sigma,
  rows: given,
  ...settings
}: BatchOptions): BatchJob {
  if ((x === undefined) === (inputs === undefined) || !Array.isArray(inputs ?? []))
    throw new InputError("invalid", "Give either x, or a list of inputs.");
  const columns = inputs ?? [x];
  const lengths = isNested(y) ? y.map((own) => own?.length ?? 0) : undefined;
  const rows = lengths?.reduce((most, length) => Math.max(most, length)) ?? given ?? columns[0]?.length ?? 0;
  const beside = (values: PerDataset | undefined, label: string): Float64Array => {
    const column = flatten(values, label, rows, lengths);
    // Nothing says which of the shared values a shorter dataset lacks.
    if (!isNested(values) && lengths?.some((length) => length !== rows))
      throw new InputError(
        "invalid",
        `The datasets differ in length, so each needs its own ${label}. Or mark gaps in y with NaN.`,
      );
    return column;
  };
  return {
    ...settings,
    version: 1,
    kind: "batch",
    rows,
    y: flatten(y, "y", rows, lengths),
    x: columns.map((column) => beside(column, "x")),
    sigma: typeof sigma === "number" ? new Float64Array(rows).fill(sigma) : sigma && beside(sigma, "sigma"),
  };
}

function toStream({ signal, onProgress, onLog, logLevel, chunks, ...settings }: StreamOptions): StreamJob {
  async function* inColumns(stop?: AbortSignal): AsyncGenerator<Chunk> {
    for await (const chunk of chunks(stop)) yield { ...chunk, x: toColumns(chunk?.x) };
  }
  // Anything but a function is left for the job's own check to refuse.
  return {
    ...settings,
    memoryBudget: settings.memoryBudget ?? detectMemoryBudget(),
    chunks: typeof chunks === "function" ? inColumns : chunks,
  };
}

function concludeBatch(log: Log, { status, messages, execution }: BatchResult): void {
  log.write(execution.reason, "info");
  for (const [position, own] of Object.entries(messages)) {
    const level = status[Number(position)] === 0 ? "warn" : "error";
    for (const { message } of own) log.write(`Dataset ${Number(position) + 1}: ${message}`, level);
  }
  const converged = status.filter((code) => code === 0).length;
  log.write(`${converged} of ${counted(status.length, "fit")} converged.`, "info");
}

/**
 * Fits a formula or a catalogue model to each of very many small datasets. The result has a column for each
 * quantity. With another loss than least squares, or over 10 free parameters, it is fast only on a GPU.
 */
export async function fitBatch(options: BatchOptions): Promise<BatchResult> {
  requireObject(options, "{ model, x, y }");
  return withLog(options, (context) => fitBatchJob(toBatch(options), context), concludeBatch);
}

/** Fits rows that need not fit in memory. Above the `memoryBudget` each pass calls `chunks` again. */
export async function fitStream(options: StreamOptions): Promise<StreamResult> {
  requireObject(options, "{ model, chunks }");
  const conclude = (log: Log, result: StreamResult): void => {
    log.write(`The memory budget was ${megabytes(result.memory.budget)}.`, "info");
    log.conclude(result);
  };
  return withLog(options, (context) => fitStreamJob(toStream(options), context), conclude);
}
