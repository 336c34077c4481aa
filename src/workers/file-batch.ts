/** One fit for each of many files, whose columns are matched to a document's as `residua run` matches them. */
import type { Context } from "../backends/context.ts";
import { type Control, checkpoint } from "../base/control.ts";
import { InputError, orRefusal, type Refusal, type Warning } from "../base/errors.ts";
import type { Dataset } from "../curves/job.ts";
import { estimateMemory } from "../curves/stream/job.ts";
import { type BatchSummary, fitForSummary, type Outcome, summarise } from "../formats/batch-summary.ts";
import type { FileOptions } from "../formats/read-options.ts";
import { readInPieces } from "../formats/stream/read.ts";
import {
  type ByteSource,
  blobSource,
  bytesSource,
  PIECE_BYTES,
  type Source,
} from "../formats/stream/source.ts";
import { curvesOn } from "../session/apply/curves.ts";
import type { CurveDocument } from "../session/document.ts";
import { datasetOf, jobOf } from "../session/job.ts";

export interface FileBatch {
  /** With one dataset. Its table needs its columns, but no rows. */
  readonly document: CurveDocument;
  readonly files: readonly Source[];
  /** How every file is read. */
  readonly options: FileOptions;
  /** The bytes that the rows of all the files may take together. */
  readonly budget: number;
}

interface ReadFile {
  readonly status: "read";
  readonly dataset: Dataset;
  readonly warnings: readonly Warning[];
}

/** Each read is a round trip to another process, which for a small file takes longer than parsing it. */
const FILES_AHEAD = 32;

/** Starts to fetch a small file whole. A failure shows when the source is read. */
function fetchAhead({ content }: Source): ByteSource {
  const blob = typeof content === "string" ? new Blob([content]) : content;
  if (blob.size > PIECE_BYTES) return blobSource(blob);
  const whole = blob.arrayBuffer().then((buffer) => bytesSource(new Uint8Array(buffer)));
  whole.catch(() => undefined);
  return { size: blob.size, read: async (start, end) => (await whole).read(start, end) };
}

async function readFile(
  { document, options, budget }: FileBatch,
  name: string,
  source: ByteSource,
  signal?: AbortSignal,
): Promise<ReadFile> {
  const place = { file: name };
  if (source.size > budget)
    throw new InputError("limit", `${name} is over the memory budget. Fit it by itself.`, place);
  const table = await readInPieces(source, { ...options, name }, { signal }).catch((error: unknown) => {
    signal?.throwIfAborted();
    if (!(error instanceof DOMException)) throw error;
    const message = `Cannot read ${name}: it has been moved or changed since it was chosen, or is a folder.`;
    throw new InputError("unreadable-file", message, place);
  });
  const applied = curvesOn(document, table);
  const dataset = datasetOf(applied.document, applied.document.datasets[0]);
  return { status: "read", dataset, warnings: applied.warnings };
}

const bytesOf = ({ x, y, sigma }: Dataset): number => estimateMemory(y.length, x.length + (sigma ? 2 : 1));

async function readFiles(batch: FileBatch, { signal, onProgress }: Control): Promise<(ReadFile | Refusal)[]> {
  const { files, budget } = batch;
  const ahead = files.slice(0, FILES_AHEAD).map(fetchAhead);
  const read: (ReadFile | Refusal)[] = [];
  let bytes = 0;
  for (const [index, { name }] of files.entries()) {
    onProgress?.({ stage: "Reading the files", fraction: index / files.length });
    await checkpoint(signal);
    if (index + FILES_AHEAD < files.length) ahead.push(fetchAhead(files[index + FILES_AHEAD]));
    const file = await orRefusal(readFile(batch, name, ahead.shift() as ByteSource, signal));
    read.push(file);
    if (file.status === "read") bytes += bytesOf(file.dataset);
    if (bytes > budget) {
      const message = `With ${name} the files are over the memory budget. Choose fewer, or raise the budget under Expert options.`;
      throw new InputError("limit", message, { file: name });
    }
  }
  return read;
}

/** A file that cannot be read or fitted has its error as its outcome, and stops no other. */
export async function fitFileBatch(batch: FileBatch, context: Context = {}): Promise<BatchSummary> {
  const began = performance.now();
  const job = jobOf(batch.document);
  const files = await readFiles(batch, context);
  const datasets = files.flatMap((file) => (file.status === "read" ? [file.dataset] : []));
  context.onProgress?.({ stage: "Fitting each dataset" });
  const fits = datasets.length > 0 ? await fitForSummary(job, datasets, context) : [];
  let next = 0;
  const outcomes = files.map((file): Outcome => {
    if (file.status === "error") return file;
    const fit = fits[next++];
    return fit.status === "error" ? fit : { ...fit, warnings: [...file.warnings, ...fit.warnings] };
  });
  const labels = batch.files.map(({ name }) => name);
  return summarise({ heading: "file", labels, outcomes, warnings: [], began });
}
