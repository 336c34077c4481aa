import { type Control, checkpoint } from "../../base/control.ts";
import { InputError, type Warning } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { joined } from "../../numerics/matrix.ts";
import { Random } from "../../numerics/random.ts";
import type { Dataset, Numbers } from "../job.ts";
import { type Rows, toDoubles, usableRows } from "../problem/rows.ts";
import { type Spread, spreadOf } from "../report/measures.ts";
import { checkCurveJob } from "../schema.ts";
import { DEFAULT_BUDGET, estimateMemory, type StreamJob } from "./job.ts";
import { NarrowRows } from "./narrow-rows.ts";

/** The sample has between this many rows and twice as many. */
const SAMPLE_ROWS = 100_000;

/** One pass over a job's rows, chunk by chunk. `skipped` counts the rows with a missing value. */
export async function* readRows(
  job: StreamJob,
  signal?: AbortSignal,
): AsyncGenerator<{ dataset: Dataset; rows: Rows; skipped: number }> {
  const { name, model, weighting, weight, excludeRanges } = job;
  let [first, width] = [1, ""];
  for await (const chunk of job.chunks(signal)) {
    await checkpoint(signal);
    const described = { name, model, weighting, weight, excludeRanges, ...chunk };
    checkCurveJob({ version: 1, kind: "curve", datasets: [described] });
    if ("sigmaX" in chunk || "response" in chunk)
      throw new InputError(
        "unsupported",
        "Errors in x and a response cannot be streamed. Fit the rows in memory.",
      );
    const columns = `${chunk.x.length} ${chunk.sigma !== undefined}`;
    width ||= columns;
    if (columns !== width)
      throw new InputError("invalid", `The chunk from row ${first} has other columns than the first.`, {
        row: first,
      });
    const dataset = { ...described, lines: chunk.lines ?? numbersFrom(first, chunk.y.length) };
    const warnings: Warning[] = [];
    const rows = usableRows(dataset, warnings);
    first += chunk.y.length;
    yield {
      dataset,
      rows,
      skipped:
        warnings.length > 0 ? chunk.y.length - usableRows({ ...dataset, excludeRanges: [] }, []).count : 0,
    };
  }
}

function numbersFrom(first: number, count: number): Float64Array {
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = first + i;
  return numbers;
}

/** What a first pass finds. */
export interface Survey {
  /** Every usable row if they fit in the budget, and otherwise an even sample with the rows around any narrow peaks. */
  readonly dataset: Dataset;
  readonly isWhole: boolean;
  readonly count: number;
  readonly spread: Spread;
}

/** Some rows as columns: y, the line numbers, each input and, where there is one, sigma. */
type Piece = readonly Float64Array[];
const LINES = 1;
const INPUTS = 2;

/** It may share its columns with the chunk, whose source may fill the same arrays again. */
function pieceOf({ lines = [], sigma }: Dataset, { x, y, positions }: Rows): Piece {
  const usable = (values: Numbers): Float64Array =>
    positions
      ? Float64Array.from(positions, (position) => values[position] ?? NaN)
      : toDoubles(values, "a column");
  return [y, usable(lines), ...x, ...(sigma ? [usable(sigma)] : [])];
}

function picked(piece: Piece, picks: readonly number[]): Piece {
  return piece.map((column) => {
    const values = new Float64Array(picks.length);
    for (let i = 0; i < picks.length; i++) values[i] = column[picks[i]];
    return values;
  });
}

const joinedPieces = (pieces: readonly Piece[]): Piece =>
  pieces[0].map((_, k) => joined(pieces.map((piece) => piece[k])));

/** A copy of each row with the chance `share`: the gaps between the rows kept are geometric. */
function thinned(piece: Piece, share: number, random: Random): Piece {
  if (share >= 1) return piece.map((column) => column.slice());
  const picks: number[] = [];
  const gap = (): number => Math.floor(Math.log(random.uniform()) / Math.log1p(-share));
  for (let row = gap(); row < piece[0].length; row += 1 + gap()) picks.push(row);
  return picked(piece, picks);
}

/** The sample, with each run of rows in place of what the sample has of those lines. */
function withRuns(sample: Piece, runs: readonly Piece[]): Piece {
  const part = (piece: Piece, first: number, end?: number): Piece =>
    piece.map((column) => column.subarray(first, end));
  const parts: Piece[] = [];
  let [row, lastLine] = [0, -Infinity];
  for (const run of runs.toSorted((a, b) => a[LINES][0] - b[LINES][0])) {
    const first = row;
    while (sample[LINES][row] < run[LINES][0]) row++;
    parts.push(part(sample, first, row));
    const fresh = run[LINES].findIndex((line) => line > lastLine);
    if (fresh >= 0) parts.push(part(run, fresh));
    lastLine = Math.max(lastLine, run[LINES].at(-1) as number);
    while (sample[LINES][row] <= lastLine) row++;
  }
  return joinedPieces([...parts, part(sample, row)]);
}

/** Chan, Golub and LeVeque's update. */
function merged(a: Spread, b: Spread): Spread {
  const total = a.total + b.total;
  const shift = b.mean - a.mean;
  return {
    total,
    mean: a.mean + (shift * b.total) / total,
    squares: a.squares + b.squares + (shift * shift * a.total * b.total) / total,
  };
}

export async function survey(
  job: StreamJob,
  check: (dataset: Dataset, rows: Rows) => void,
  warnings: Warning[],
  { signal, onProgress }: Control,
): Promise<Survey> {
  const random = new Random(job.seed ?? 1);
  let pieces: Piece[] = [];
  let spread: Spread = { total: 0, mean: 0, squares: 0 };
  let narrow: NarrowRows | undefined;
  let [count, skipped, share, inputs] = [0, 0, 1, 0];
  for await (const { dataset, rows, skipped: gaps } of readRows(job, signal)) {
    skipped += gaps;
    if (rows.count === 0) continue;
    check(dataset, rows);
    count += rows.count;
    spread = merged(spread, spreadOf(rows));
    const isWhole =
      share === 1 &&
      estimateMemory(count, rows.x.length + (rows.weights ? 3 : 2)) <= (job.memoryBudget ?? DEFAULT_BUDGET);
    if (!isWhole && share * count > 2 * SAMPLE_ROWS) {
      const kept = SAMPLE_ROWS / (share * count);
      if (narrow === undefined) {
        narrow = new NarrowRows();
        for (const piece of pieces) narrow.add(piece);
      }
      pieces = pieces.map((piece) => thinned(piece, kept, random));
      share *= kept;
    }
    const piece = pieceOf(dataset, rows);
    narrow?.add(piece);
    pieces.push(thinned(piece, share, random));
    inputs = rows.x.length;
    onProgress?.({ stage: `Reading: ${counted(count, "row")}` });
  }
  const { name, model, weighting, weight } = job;
  if (count === 0)
    throw new InputError("too-few-points", `There are no usable points in ${name ?? "the data"}.`, {
      file: name,
    });
  if (skipped > 0)
    warnings.push({
      code: "rows-skipped",
      message: `Skipped ${counted(skipped, "row")} with a missing or non-finite value.`,
    });
  const kept = withRuns(joinedPieces(pieces), narrow?.finish() ?? []);
  const [y, lines] = kept;
  const columns = { x: kept.slice(INPUTS, INPUTS + inputs), y, sigma: kept.at(INPUTS + inputs), lines };
  return { dataset: { name, model, weighting, weight, ...columns }, isWhole: share === 1, count, spread };
}
