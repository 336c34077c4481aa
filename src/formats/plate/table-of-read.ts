import type { Column, Table } from "../table.ts";
import { type PlateRead, rowName, wellName } from "./plate.ts";

const hasNumbers = ({ values }: Column): boolean => values.some((value) => !Number.isNaN(value));

/** A run has a column for each well that was read. An endpoint keeps the shape of its plate. */
export function columnsOfRead(read: PlateRead): Pick<Table, "columns" | "rowCount"> {
  const { rows, columns: width, values, axis } = read;
  const column = (name: string, length: number, at: (row: number) => number): Column => ({
    name,
    kind: "number",
    values: Float64Array.from({ length }, (_, row) => at(row)),
  });
  if (axis !== undefined) {
    const rowCount = axis.values.length;
    const wells = Array.from({ length: rows * width }, (_, well) =>
      column(wellName(well, read), rowCount, (frame) => values[frame * rows * width + well]),
    );
    return { rowCount, columns: [{ ...axis, kind: "number" }, ...wells.filter(hasNumbers)] };
  }
  const labels = Array.from({ length: rows }, (_, row) => rowName(row));
  const letters: Column = { ...column("Row", rows, () => NaN), kind: "text", labels };
  const numbered = Array.from({ length: width }, (_, at) =>
    column(`${at + 1}`, rows, (row) => values[row * width + at]),
  );
  // A single strip needs something to be drawn against.
  const counter =
    numbered.filter(hasNumbers).length < 2 ? [column("Row number", rows, (row) => row + 1)] : [];
  return { rowCount: rows, columns: [letters, ...counter, ...numbered] };
}
