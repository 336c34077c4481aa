import { meanOf, median, sumOf } from "../../numerics/vector.ts";

/** A function of many cells. It is given those that are not empty, in the order of the rows, and at least one. */
export interface Aggregate {
  readonly about: string;
  /** One number for all the cells, or one for each. */
  readonly of: (cells: Float64Array) => number | Float64Array;
  /** Gives a number for each cell, and so takes a single column. */
  readonly isRunning?: true;
}

function variance(cells: Float64Array): number {
  const mean = meanOf(cells);
  return cells.reduce((sum, cell) => sum + (cell - mean) ** 2, 0) / (cells.length - 1);
}

function cumulativeSum(cells: Float64Array): Float64Array {
  let sum = 0;
  return cells.map((cell) => (sum += cell));
}

export const AGGREGATES: ReadonlyMap<string, Aggregate> = new Map(
  Object.entries<Aggregate>({
    mean: { about: "mean", of: meanOf },
    median: { about: "median", of: median },
    sd: { about: "standard deviation (n − 1)", of: (cells) => Math.sqrt(variance(cells)) },
    sem: { about: "standard error of the mean", of: (cells) => Math.sqrt(variance(cells) / cells.length) },
    var: { about: "variance (n − 1)", of: variance },
    geomean: { about: "geometric mean", of: (cells) => Math.exp(meanOf(cells.map(Math.log))) },
    sum: { about: "sum", of: sumOf },
    count: { about: "count", of: (cells) => cells.length },
    min: { about: "smallest value", of: (cells) => cells.reduce((a, b) => Math.min(a, b)) },
    max: { about: "largest value", of: (cells) => cells.reduce((a, b) => Math.max(a, b)) },
    first: { about: "first value", of: (cells) => cells[0] },
    last: { about: "last value", of: (cells) => cells[cells.length - 1] },
    cumsum: { about: "running sum", isRunning: true, of: cumulativeSum },
    diff: {
      about: "change from the value before",
      isRunning: true,
      of: (cells) => cells.map((cell, at) => cell - cells[at - 1]),
    },
    previous: { about: "value before", isRunning: true, of: (cells) => cells.map((_, at) => cells[at - 1]) },
  }),
);

const SPELLINGS: Readonly<Record<string, string>> = {
  mean: "average avg np.mean np.nanmean",
  median: "np.median np.nanmedian",
  sd: "std stdev stddev stdev.s",
  sem: "se stderr",
  var: "variance var.s",
  sum: "total np.sum np.nansum",
  count: "len length",
  min: "minimum np.min np.nanmin",
  max: "maximum np.max np.nanmax",
  cumsum: "np.cumsum",
  previous: "lag",
};

const SYNONYMS = new Map(
  Object.entries(SPELLINGS).flatMap(([name, others]) => others.split(" ").map((other) => [other, name])),
);

/** The aggregate's main name. NumPy's `std` and `var` divide by n, so they are left unknown. */
export function aggregateNamed(written: string): string | undefined {
  const key = written.toLowerCase();
  return AGGREGATES.has(key) ? key : SYNONYMS.get(key);
}

/** The rows of each combination of keys. A row with an empty key is in no group. */
function groupsOf(rowCount: number, keys: readonly Float64Array[]): Int32Array[] {
  let groups = [new Int32Array(rowCount).map((_, row) => row)];
  for (const key of keys) {
    groups = groups.flatMap((rows) => {
      const parts = new Map<number, number[]>();
      for (const row of rows) {
        if (Number.isNaN(key[row])) continue;
        if (!parts.has(key[row])) parts.set(key[row], []);
        parts.get(key[row])?.push(row);
      }
      return Array.from(parts.values(), (part) => Int32Array.from(part));
    });
  }
  return groups;
}

const ofNothing = (aggregate: Aggregate): number => (aggregate === AGGREGATES.get("count") ? 0 : Number.NaN);

/** Pools the columns' cells in the rows that meet every condition, and gives each row the result of its group. */
export function downColumns(
  aggregate: Aggregate,
  columns: readonly Float64Array[],
  conditions: readonly Float64Array[],
  keys: readonly Float64Array[],
): Float64Array {
  const results = new Float64Array(columns[0].length).fill(Number.NaN);
  const pool = new Float64Array(results.length * columns.length);
  for (const rows of groupsOf(results.length, keys)) {
    // An empty condition is NaN, which is not met.
    const chosen = conditions.reduce((kept, condition) => kept.filter((row) => condition[row]), rows);
    let count = 0;
    for (const row of chosen) {
      for (const column of columns) if (!Number.isNaN(column[row])) pool[count++] = column[row];
    }
    const result = count === 0 ? ofNothing(aggregate) : aggregate.of(pool.subarray(0, count));
    if (typeof result === "number") for (const row of rows) results[row] = result;
    else {
      const filled = chosen.filter((row) => !Number.isNaN(columns[0][row]));
      for (const [at, row] of filled.entries()) results[row] = result[at];
    }
  }
  return results;
}

/** For each row, the aggregate of its cells in these columns. */
export function acrossColumns(aggregate: Aggregate, columns: readonly Float64Array[]): Float64Array {
  const pool = new Float64Array(columns.length);
  return columns[0].map((_, row) => {
    let count = 0;
    for (const column of columns) if (!Number.isNaN(column[row])) pool[count++] = column[row];
    return count === 0 ? ofNothing(aggregate) : (aggregate.of(pool.subarray(0, count)) as number);
  });
}
