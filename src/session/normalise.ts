import { isNumeric } from "../formats/columns.ts";
import { replicateGroups } from "../formats/replicates.ts";
import type { Table } from "../formats/table.ts";
import type { DatasetChoice, Level, Normalisation, Points } from "./document.ts";

/** A level's value at each row of the table, or the reason that it has none. */
type Reading = ((row: number) => number) | string;

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The columns of the group with this name, or else the one column. */
export function columnsCalled(table: Table, name: string): readonly number[] {
  const group = replicateGroups(table).find((other) => other.name === name);
  const column = table.columns.findIndex((other) => other.name === name && isNumeric(other));
  return group?.columns ?? (column < 0 ? [] : [column]);
}

/**
 * The mean at the lowest or highest x, without the points that were excluded one by one. A range that is left out
 * of the fit still counts, so that controls can set the scale without being fitted.
 */
function meanAtEnd({ x: [x], y }: Points, { exclude }: DatasetChoice, sign: 1 | -1): number {
  let end = -Infinity;
  for (let at = 0; at < y.length; at++) if (Number.isFinite(y[at]) && sign * x[at] > end) end = sign * x[at];
  const excluded = new Set(exclude);
  return mean([
    ...y.filter((value, at) => sign * x[at] === end && Number.isFinite(value) && !excluded.has(at)),
  ]);
}

function read(level: Level, points: Points, table: Table, choice: DatasetChoice): Reading {
  if (level.from === "value") return () => level.value;
  if (level.from === "lowest-x" || level.from === "highest-x") {
    const value = meanAtEnd(points, choice, level.from === "lowest-x" ? -1 : 1);
    const end = level.from === "lowest-x" ? "lowest" : "highest";
    return Number.isNaN(value) ? `no point is left at its ${end} x` : () => value;
  }
  const columns = columnsCalled(table, level.name).map((column) => table.columns[column].values);
  if (columns.length === 0) return `${table.name} has no numbers under "${level.name}"`;
  if (level.from === "rows")
    return (row) => mean(columns.map((values) => values[row]).filter(Number.isFinite));
  const value = mean(columns.flatMap((values) => [...values.filter(Number.isFinite)]));
  return () => value;
}

/** Below this share of their size, two levels differ only by rounding. */
const SAME_LEVEL = 1e-12;

function compute(points: Points, { zero, full }: Normalisation, table: Table, choice: DatasetChoice): Points {
  const failed = (cause: string): Points => ({
    ...points,
    y: points.y.map(() => NaN),
    fault: `${choice.name} cannot be normalised: ${cause}.`,
  });
  if (table.sampleOf !== undefined) return failed("its file is over the memory budget");
  const low = read(zero ?? { from: "value", value: 0 }, points, table, choice);
  const high = full && read(full, points, table, choice);
  if (typeof low === "string") return failed(low);
  if (typeof high === "string") return failed(high);
  const rowOf = (point: number): number => Math.floor((point * table.rowCount) / points.y.length);
  const spanAt = (row: number): number => (high === undefined ? 1 : (high(row) - low(row)) / 100);
  for (let row = 0; high !== undefined && row < table.rowCount; row++) {
    if (Math.abs(spanAt(row)) <= SAME_LEVEL * Math.abs(low(row)))
      return failed("0% and 100% are the same value");
  }
  return {
    ...points,
    y: points.y.map((value, at) => (value - low(rowOf(at))) / spanAt(rowOf(at))),
    sigma: points.sigma?.map((value, at) => value / Math.abs(spanAt(rowOf(at)))),
  };
}

const results = new WeakMap<Points, WeakMap<Normalisation, Map<string, Points>>>();

/** y − zero, or 100·(y − zero)/(full − zero). The same arguments give the same arrays. */
export function normalised(
  points: Points,
  normalisation: Normalisation,
  table: Table,
  choice: DatasetChoice,
): Points {
  const ofPoints = results.get(points) ?? new WeakMap<Normalisation, Map<string, Points>>();
  const known = ofPoints.get(normalisation) ?? new Map<string, Points>();
  const key = `${choice.exclude}`;
  const result = known.get(key) ?? compute(points, normalisation, table, choice);
  results.set(points, ofPoints.set(normalisation, known.set(key, result)));
  return result;
}
