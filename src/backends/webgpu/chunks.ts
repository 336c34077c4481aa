/** Packs the rows of all the terms that share a kernel, so that one dispatch serves many datasets. */
import { GROUP_ROWS } from "./kernel.ts";
import type { ResidentTerm } from "./resident-term.ts";
import type { Dispatch, Runner } from "./runner.ts";
import { DISPATCH_WORK, rowOperations } from "./work.ts";

/** As many rows as one binding and one dispatch can take. */
export interface Chunk extends Dispatch {
  readonly records: GPUBuffer;
  /** The term of each record. */
  readonly owners: readonly ResidentTerm[];
}

/** The rows of one workgroup. */
interface Span {
  readonly owner: ResidentTerm;
  readonly first: number;
  readonly rows: number;
}

function spansByChunk(group: readonly ResidentTerm[], limits: GPUSupportedLimits): Span[][] {
  const [{ term, kernel }] = group;
  const floats = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / 4;
  const mostSpans = Math.min(
    limits.maxComputeWorkgroupsPerDimension,
    Math.floor(floats / kernel.layout.length),
  );
  const affordable = DISPATCH_WORK / rowOperations(term.program);
  const mostRows = Math.max(
    1,
    Math.floor(Math.min(floats / Math.max(1, term.program.inputCount), affordable)),
  );
  const spanRows = Math.min(GROUP_ROWS, mostRows);
  const chunks: Span[][] = [];
  let room = 0;
  for (const owner of group) {
    for (let first = 0; first < owner.term.rows; first += spanRows) {
      const rows = Math.min(spanRows, owner.term.rows - first);
      if (rows > room || chunks[chunks.length - 1].length >= mostSpans) {
        chunks.push([]);
        room = mostRows;
      }
      chunks[chunks.length - 1].push({ owner, first, rows });
      room -= rows;
    }
  }
  return chunks;
}

export function uploadChunks(
  runner: Runner,
  pipeline: GPUComputePipeline,
  group: readonly ResidentTerm[],
  uniforms: GPUBuffer,
  uniformStarts: ReadonlyMap<ResidentTerm, number>,
): Chunk[] {
  const [{ term, kernel }] = group;
  return spansByChunk(group, runner.device.limits).map((spans) => {
    const pieces = term.columns.flatMap((_, column) =>
      spans.map(({ owner, first, rows }) => owner.term.columns[column].subarray(first, first + rows)),
    );
    let end = 0;
    const table = spans.flatMap(({ owner, rows }) => {
      end += rows;
      return [end - rows, end, uniformStarts.get(owner) as number];
    });
    const { STORAGE, COPY_SRC } = GPUBufferUsage;
    const records = runner.allocate(4 * spans.length * kernel.layout.length, STORAGE | COPY_SRC);
    // A buffer cannot be bound if it is empty.
    const data = runner.uploadColumns(pieces.length > 0 ? pieces : [[0]]);
    const bindings = runner.bind(pipeline, [data, uniforms, records, runner.upload(Uint32Array.from(table))]);
    return {
      pipeline,
      bindings,
      workgroups: [spans.length],
      records,
      owners: spans.map(({ owner }) => owner),
    };
  });
}
