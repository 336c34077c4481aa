import type { Context } from "../../backends/context.ts";
import { checkpoint } from "../../base/control.ts";
import type { Warning } from "../../base/errors.ts";
import { isText, NUMBERS, readNpyHeader, writeNpy } from "../numpy/npy.ts";
import { FEW_ROWS, readArray, rowsAreColumns } from "../sources/array.ts";
import type { NamedOptions } from "../sources/text.ts";
import { MAX_COLUMNS } from "../text/cells.ts";
import type { ColumnChunk, LargeFile } from "./large-file.ts";
import type { ByteSource } from "./source.ts";

const HEAD_VALUES = 20_000;

/** A .npy file of numbers in one or two dimensions. Undefined for any other, which is read whole. */
export async function openLargeArray(
  source: ByteSource,
  start: Uint8Array,
  options: NamedOptions,
  pieceBytes: number,
): Promise<LargeFile | undefined> {
  if (/'descr': *\[/.test(new TextDecoder().decode(start.subarray(0, 64)))) return undefined;
  const header = readNpyHeader(start, options.name, source.size);
  const { shape, kind, width: cellBytes, offset, isFortran, isLittleEndian } = header;
  const isMatrix = shape.length === 2;
  const transpose = isMatrix && rowsAreColumns(shape, options);
  const [rows, width = 1] = transpose ? [shape[1], shape[0]] : shape;
  if (isText(header) || shape.length > 2 || !(rows * width > 0) || width > MAX_COLUMNS) return undefined;
  const readCell = NUMBERS[kind + cellBytes];

  async function readColumns(
    columns: readonly number[],
    first: number,
    count: number,
  ): Promise<Float64Array[]> {
    const cells = (from: number, length: number): Promise<Uint8Array> =>
      source.read(offset + from * cellBytes, offset + (from + length) * cellBytes);
    const byRows = isFortran === transpose ? await cells(first * width, count * width) : undefined;
    const read = async (column: number): Promise<Float64Array> => {
      const bytes = byRows?.subarray(column * cellBytes) ?? (await cells(column * rows + first, count));
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const stride = cellBytes * (byRows ? width : 1);
      const values = new Float64Array(count);
      for (let row = 0; row < count; row++) {
        const value = readCell(view, row * stride, isLittleEndian);
        values[row] = Number.isFinite(value) ? value : NaN;
      }
      return values;
    };
    return Promise.all(columns.map(read));
  }

  const headRows = Math.min(rows, Math.max(FEW_ROWS + 1, Math.ceil(HEAD_VALUES / width)));
  const top = await readColumns([...Array(width).keys()], 0, headRows);
  const values = Array.from({ length: headRows * width }, (_, at) =>
    transpose ? top[Math.floor(at / headRows)][at % headRows] : top[at % width][Math.floor(at / width)],
  );
  const headShape = transpose ? [width, headRows] : [headRows, width].slice(0, shape.length);
  const head = readArray(writeNpy({ shape: headShape, values }), options);

  async function* pass(
    chosen: readonly number[],
    { signal }: Context,
  ): AsyncGenerator<ColumnChunk, Warning[]> {
    const step = Math.ceil(pieceBytes / (8 * width));
    for (let first = 0; first < rows; first += step) {
      await checkpoint(signal);
      const lines = new Float64Array(Math.min(step, rows - first));
      for (let row = 0; row < lines.length; row++) lines[row] = first + row + 1;
      const read = await readColumns(isMatrix ? chosen : [0], first, lines.length);
      // An array of one dimension has its index for a first column.
      const columns = isMatrix
        ? read
        : chosen.map((column) => (column === 0 ? lines.map((line) => line - 1) : read[0]));
      yield { columns, lines, fraction: (first + lines.length) / rows };
    }
    return [...head.warnings];
  }
  return { head, rows, pass };
}
