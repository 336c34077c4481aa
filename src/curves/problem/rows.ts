import { type Scan, scan } from "../../backends/wasm/scan.ts";
import { InputError, type Warning } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
import type { Dataset, Numbers } from "../job.ts";

/** The rows of a dataset that take part in a fit. All values are finite. */
export interface Rows {
  readonly count: number;
  readonly x: readonly Float64Array[];
  readonly y: Float64Array;
  /** 1/σ, when the rows are weighted. */
  readonly weights?: Float64Array;
  /** The standard deviations of x, unless all are exact. The residuals are then distances from the curve. */
  readonly sigmaX?: Float64Array;
  /** Of complex data. It may have gaps. */
  readonly otherPart?: Float64Array;
  /** The position of each in the dataset as given, when some were left out. */
  readonly positions?: Int32Array;
  /** The sums that were taken to look for gaps. They hold only as long as `y` is the column that was scanned. */
  readonly scanned?: ScannedColumn;
  /** Likewise of the first input. */
  readonly scannedX?: ScannedInput;
}

interface ScannedInput extends Pick<Scan, "sum" | "leastStep"> {
  readonly column: Float64Array;
}

interface ScannedColumn extends Pick<Scan, "sum" | "squares"> {
  readonly column: Float64Array;
  readonly origin: number;
  /** The rows of the least and the greatest value, among every so many: enough to find a peak, but not a single outlier. */
  readonly low: number;
  readonly high: number;
}

const GLANCE = 16;

/** Sums about one of the values keep the digits that a large mean would cancel. */
export function scanOf({ y, scanned }: Pick<Rows, "y" | "scanned">): ScannedColumn {
  if (scanned?.column === y) return scanned;
  const origin = y[y.length >> 1];
  let low = 0;
  let high = 0;
  const { sum, squares } = scan(y, origin, (first, end) => {
    for (let row = first; row < end; row += GLANCE) {
      if (y[row] < y[low]) low = row;
      else if (y[row] > y[high]) high = row;
    }
  });
  return { column: y, origin, sum, squares, low, high };
}

/** The least rise of the first input from a row to the next. */
export const leastStepOf = ({ x: [x], scannedX }: Rows): number =>
  (scannedX?.column === x ? scannedX : scan(x)).leastStep;

/** The size that the scatter of a row follows where the curve is `fitted`. For one part of complex data it is the modulus. */
export const sizeAt = ({ otherPart }: Rows, row: number, fitted: number): number =>
  otherPart ? Math.hypot(fitted, otherPart[row] || 0) : Math.abs(fitted);

/** The columns of a term with these inputs. */
export function withData(
  inputs: readonly Float64Array[],
  { y, weights }: Pick<Rows, "y" | "weights">,
): Float64Array[] {
  // The usual case is spelled out, because a spread array takes ten times the room.
  if (inputs.length === 1) return weights ? [inputs[0], y, weights] : [inputs[0], y];
  return weights ? [...inputs, y, weights] : [...inputs, y];
}

/** "line 7 of a.csv" for the row at a position of the dataset as given. */
export function describeRow(dataset: Dataset, position: number): string {
  const row = dataset.lines ? `line ${dataset.lines[position]}` : `row ${position + 1}`;
  return dataset.name === undefined ? row : `${row} of ${dataset.name}`;
}

export function rowError(
  code: string,
  dataset: Dataset,
  position: number,
  before: string,
  after: string,
): InputError {
  const place = { file: dataset.name, row: position + 1, line: dataset.lines?.[position] };
  return new InputError(code, `${before} ${describeRow(dataset, position)}${after}`, place);
}

/** The column as doubles, without a copy where it already is. */
export function toDoubles(values: Numbers, label: string): Float64Array {
  if (values instanceof Float64Array) return values;
  const doubles = new Float64Array(values.length);
  for (let i = 0; i < doubles.length; i++) {
    const value = values[i] ?? NaN;
    if (typeof value !== "number") {
      throw new InputError("invalid", `Row ${i + 1} of ${label} is ${typeof value}, not a number.`, {
        row: i + 1,
      });
    }
    doubles[i] = value;
  }
  return doubles;
}

/** Also false where the sum overflows, which only costs a closer look. */
export const allFinite = (values: Float64Array): boolean => Number.isFinite(scan(values).sum);

function gather(values: Float64Array, picks: Int32Array): Float64Array {
  const picked = new Float64Array(picks.length);
  for (let i = 0; i < picks.length; i++) picked[i] = values[picks[i]];
  return picked;
}

export function pickRows(rows: Rows, picks: Int32Array): Rows {
  const { positions } = rows;
  return {
    count: picks.length,
    x: rows.x.map((column) => gather(column, picks)),
    y: gather(rows.y, picks),
    weights: rows.weights && gather(rows.weights, picks),
    sigmaX: rows.sigmaX && gather(rows.sigmaX, picks),
    otherPart: rows.otherPart && gather(rows.otherPart, picks),
    positions: positions ? picks.map((pick) => positions[pick]) : picks,
    scanned: undefined,
    scannedX: undefined,
  };
}

function scanInput(column: Float64Array): ScannedInput {
  const { sum, leastStep } = scan(column);
  return { column, sum, leastStep };
}

/** Every row of the dataset, gaps included. `earlier` is that of another, which may have the same x. */
export function allRows(dataset: Dataset, earlier?: Rows): Rows {
  const count = dataset.y.length;
  const read = (values: Numbers, label: string): Float64Array => {
    if (values instanceof Float64Array && values.length === count) return values;
    const named = dataset.name === undefined ? label : `${label} of ${dataset.name}`;
    if (values.length === count) return toDoubles(values, named);
    throw new InputError("invalid", `${named} has ${counted(values.length, "value")}, but y has ${count}.`);
  };
  const y = read(dataset.y, "y");
  const x = dataset.x.map((column, index) => read(column, dataset.x.length === 1 ? "x" : `x${index + 1}`));
  const other = dataset.otherPart && read(dataset.otherPart, "the other part");
  const weights = weightsOf(dataset, y, dataset.sigma && read(dataset.sigma, "sigma"), other);
  const ofX = dataset.sigmaX && read(dataset.sigmaX, "the sigma of x");
  const sigmaX = ofX?.some((sigma) => sigma !== 0) ? ofX : undefined;
  const scannedX = earlier?.scannedX?.column === x[0] ? earlier.scannedX : scanInput(x[0]);
  return {
    count,
    x,
    y,
    weights,
    sigmaX,
    otherPart: other,
    positions: undefined,
    scanned: scanOf({ y }),
    scannedX,
  };
}

function weightsOf(
  { weighting = "none", weight = 1 }: Dataset,
  y: Float64Array,
  sigma?: Float64Array,
  otherPart?: Float64Array,
): Float64Array | undefined {
  const factor = Math.sqrt(weight);
  if (sigma !== undefined && weighting !== "none") {
    throw new InputError("invalid", `Give either a sigma or the weighting ${weighting}, not both.`);
  }
  if (sigma !== undefined) return sigma.map((value) => factor / value);
  if (weighting === "1/y") return y.map((value) => factor / Math.sqrt(Math.abs(value)));
  if (weighting === "1/y2") return y.map((value) => factor / Math.abs(value));
  if (weighting === "modulus")
    return y.map((value, row) => factor / Math.hypot(value, otherPart?.[row] ?? 0));
  return weight === 1 ? undefined : new Float64Array(y.length).fill(factor);
}

/** Leaves out the excluded rows and, with a warning, those with a missing value. */
export function usableRows(dataset: Dataset, warnings: Warning[]): Rows {
  const gaps: Gaps[] = [];
  const rows = rowsWithoutGaps(dataset, gaps);
  if (gaps.length > 0) warnings.push(skippedWarning(gaps));
  return rows;
}

export function rowsWithoutGaps(dataset: Dataset, skipped: Gaps[], earlier?: Rows): Rows {
  let rows = allRows(dataset, earlier);
  const { weights, sigmaX } = rows;
  const excludes = dataset.exclude?.length || dataset.excludeRanges?.length;
  let isWhole =
    !excludes && Number.isFinite(scanOf(rows).sum) && (weights === undefined || allFinite(weights));
  isWhole &&= sigmaX === undefined || allFinite(sigmaX);
  isWhole &&= rows.x.every((column, input) =>
    input === 0 ? Number.isFinite(rows.scannedX?.sum) : allFinite(column),
  );
  if (!isWhole) {
    const columns = [...rows.x, rows.y];
    const excluded = exclusionMask(dataset, rows);
    const kept = new Int32Array(rows.count);
    const gaps: number[] = [];
    let count = 0;
    for (let i = 0; i < rows.count; i++) {
      if (excluded[i]) continue;
      const hasSigmas = !Number.isNaN(weights?.[i]) && !Number.isNaN(sigmaX?.[i]);
      if (columns.every((column) => Number.isFinite(column[i])) && hasSigmas) kept[count++] = i;
      else gaps.push(dataset.lines?.[i] ?? i + 1);
    }
    if (gaps.length > 0) skipped.push({ dataset, rows: gaps });
    rows = pickRows(rows, kept.subarray(0, count));
  }
  checkWeights(dataset, rows);
  return rows;
}

function exclusionMask({ exclude = [], excludeRanges = [] }: Dataset, rows: Rows): Uint8Array {
  const mask = new Uint8Array(rows.count);
  for (const position of exclude) {
    if (position >= rows.count) {
      throw new InputError(
        "invalid",
        `Cannot exclude row ${position + 1}: there are ${counted(rows.count, "row")}.`,
      );
    }
    mask[position] = 1;
  }
  for (const [from, to] of excludeRanges) {
    const [low, high] = [from ?? -Infinity, to ?? Infinity];
    if (low > high) throw new InputError("invalid", `The excluded range ${low} to ${high} runs backwards.`);
    rows.x[0].forEach((value, i) => {
      if (value >= low && value <= high) mask[i] = 1;
    });
  }
  return mask;
}

/** The lines, or else the row numbers, at which a dataset has a missing value. */
export interface Gaps {
  readonly dataset: Dataset;
  readonly rows: readonly number[];
}

const MOST_DATASETS_NAMED = 3;

/** One warning, however many datasets have gaps. */
export function skippedWarning(gaps: readonly Gaps[]): Warning {
  const count = counted(
    gaps.reduce((sum, { rows }) => sum + rows.length, 0),
    "row",
  );
  const of = ({ dataset }: Gaps): string => (dataset.name === undefined ? "" : ` of ${dataset.name}`);
  const where = ({ dataset, rows }: Gaps): string =>
    `${dataset.lines ? "line" : "row"}${rows.length > 1 ? "s" : ""} ${listed(rows)}`;
  const places = gaps
    .slice(0, MOST_DATASETS_NAMED)
    .map((one) => where(one) + (gaps.length > 1 ? of(one) : ""));
  if (gaps.length > MOST_DATASETS_NAMED) places.push("and more");
  const whose = gaps.length > 1 ? ` of ${counted(gaps.length, "dataset")}` : of(gaps[0]);
  return {
    code: "rows-skipped",
    message: `Skipped ${count}${whose} with a missing or non-finite value: ${places.join("; ")}.`,
  };
}

function checkWeights(dataset: Dataset, { weights, positions }: Rows): void {
  const bad = weights?.findIndex((weight) => !(weight > 0 && weight < Infinity)) ?? -1;
  if (bad < 0) return;
  const position = positions?.[bad] ?? bad;
  if (dataset.sigma === undefined) {
    const advice = `, so the weighting ${dataset.weighting} is infinite. Exclude the row or weight otherwise.`;
    throw rowError("bad-weight", dataset, position, "y is 0 in", advice);
  }
  const advice = ". Every sigma must be positive and finite: correct it or exclude the row.";
  throw rowError("bad-sigma", dataset, position, `Sigma is ${dataset.sigma[position]} in`, advice);
}
