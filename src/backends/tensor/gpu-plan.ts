import { GpuFailure } from "../webgpu/device.ts";
import { type KernelName, TILES } from "./gpu-kernels.ts";
import type { Slot, Step, Tape } from "./tape.ts";

/** Products in one dispatch. A dispatch that runs for seconds can lose the device. */
const DISPATCH_WORK = 2 ** 28;
const MOST_DISPATCHES = 4096;
/** Partial sums keep the GPU busy and f32 sums short, but all of them are read back. */
const MOST_PARTIAL_SUMS = 2 ** 18;
const MOST_PARTS = 256;
const MOST_CHUNK_ROWS = 2 ** 16;
/** Of a `Checked`. */
export const VALUE_BYTES = 8;

export interface Dispatch {
  readonly kernel: KernelName;
  /** The elements of its result, or the tiles of them. */
  readonly size: number;
  /** A `Task` of shaders/tensor.wgsl. */
  readonly task: readonly number[];
}

/** A tape as dispatches on one buffer: the common numbers, the partial sums, and then the rows of a chunk. */
export interface Plan {
  readonly tape: Tape;
  readonly chunkRows: number;
  /** The partial sums of each total. */
  readonly parts: number;
  readonly valueCount: number;
  readonly dispatches: readonly Dispatch[];
  /** Of all the gathers, end to end. */
  readonly positions: Int32Array<ArrayBuffer>;
}

const workOf = (step: Step): number => step.result.size * ("depth" in step ? step.depth : 1);

export function planFor(tape: Tape, rows: number, bindingBytes: number): Plan {
  const parts = Math.max(1, Math.min(MOST_PARTS, rows, Math.floor(MOST_PARTIAL_SUMS / tape.totalCount)));
  const rowStart = tape.commonSize + parts * tape.totalCount;
  const heaviest = tape.rows.reduce((most, step) => Math.max(most, workOf(step)), 1);
  const fitting = (bindingBytes / VALUE_BYTES - rowStart) / tape.rowSize;
  const chunkRows = Math.floor(Math.min(rows, MOST_CHUNK_ROWS, fitting, DISPATCH_WORK / heaviest));
  if (chunkRows < 1) throw new GpuFailure("One row of this formula is too large for the GPU.");

  const words = ({ offset, size, varying }: Slot): number[] =>
    varying ? [rowStart + offset * chunkRows, size, chunkRows, 1] : [offset, size, 1, 0];
  const partialSums = ({ offset, size }: Slot): number[] => [
    tape.commonSize + (offset - tape.parameterCount) * parts,
    size,
    parts,
    0,
  ];
  const dispatches: Dispatch[] = [];
  const positions: number[] = [];
  function add(
    kernel: KernelName,
    result: Slot,
    [a = result, b = a, c = a]: readonly Slot[],
    rest: readonly number[] = [],
    size: number = result.size,
  ): void {
    const target = kernel === "total" ? partialSums(result) : words(result);
    dispatches.push({ kernel, size, task: [...target, ...[a, b, c].flatMap(words), ...rest] });
  }

  add("load", { offset: 0, size: tape.columnCount + 1, varying: true }, []);
  for (const step of tape.rows) {
    const { result, args } = step;
    if (step.kind === "map") add(step.op, result, args);
    else if (step.kind === "gather") {
      add("gather", result, args, [0, 0, 0, 0, 0, 0, 0, positions.length]);
      for (const position of step.positions) positions.push(position);
    } else if (step.kind === "join") {
      let { offset } = result;
      for (const arg of args) {
        add("copy", { offset, size: arg.size, varying: true }, [arg]);
        offset += arg.size;
      }
    } else if (step.kind !== "constant") {
      const { kind, strides, width } = step;
      const [[a, b], [down, left, right, across]] = [args, strides];
      const shape = [step.depth, width, Number(step.chained)];
      const layers = Math.ceil(result.size / TILES.layer);
      if (kind === "total") {
        const tiles = Math.ceil(result.size / width / TILES.total) * Math.ceil(width / TILES.total);
        add(kind, result, args, [...strides, ...shape], tiles);
      } else if (result.size > 1 && width === 1 && !a.varying)
        add("layer", result, [a, b], [down, left, right, 0, ...shape], layers);
      else if (result.size > 1 && width === result.size && !b.varying)
        add("layer", result, [b, a], [across, right, left, 0, ...shape], layers);
      else add(kind, result, args, [...strides, ...shape]);
    }
  }
  if (dispatches.length > MOST_DISPATCHES)
    throw new GpuFailure(
      `The formula is too large for the GPU: over ${MOST_DISPATCHES} operations on tensors.`,
    );
  const valueCount = rowStart + chunkRows * tape.rowSize;
  // A buffer cannot be bound if it is empty.
  return { tape, chunkRows, parts, valueCount, dispatches, positions: Int32Array.from([...positions, 0]) };
}
