/**
 * With errors in x, a row's residual is its distance from the curve, in units of its two sigmas. Each row's nearest
 * point is found by itself, so the solver sees no further parameters and the cost is linear in the rows. The distance
 * is least there, so its slope in a parameter is that of the curve at that point, shrunk by the curve's tilt. That
 * gives the same minimum and covariance as ODRPACK (Boggs, Byrd and Schnabel 1987).
 */
import type { Predictor } from "../problem/predictor.ts";
import type { Rows } from "../problem/rows.ts";

/** The points of the curve that are nearest to the rows. */
export interface Feet {
  readonly x: Float64Array;
  /** The signed distances, which are positive above the curve. */
  readonly residuals: Float64Array;
  /** σy over the effective deviation √(σy² + (f′σx)²). */
  readonly shrinks: Float64Array;
}

/** Of central differences, in units of σx. */
const STEP = 1e-3;
/** As a share of the distance, whose error is then its square. */
const SETTLED = 1e-7;
const MOST_STEPS = 60;
/** Where another part of the curve is looked for, as shares of the distance that has been found. */
const PROBES = [-1, -0.5, -0.1, 0, 0.1, 0.5, 1];
const SCAN = Array.from({ length: 65 }, (_, k) => ((k - 32) / 32) * Math.abs((k - 32) / 32));
const BLOCK_ROWS = 8192;

/** A point at which a row's distance has been taken. `shift` is in units of σx and `miss` of σy. */
interface Foot {
  readonly row: number;
  shift: number;
  miss: number;
  /** The slope of `miss` in `shift`. */
  tilt: number;
  /** To be tried next. */
  step: number;
}

const squareOf = ({ shift, miss }: Foot): number => shift * shift + miss * miss;

class Projection {
  private readonly curve: (x: Float64Array) => Float64Array;
  private readonly rows: Rows;
  private readonly sigmaX: Float64Array;

  constructor(curve: (x: Float64Array) => Float64Array, rows: Rows) {
    [this.curve, this.rows, this.sigmaX] = [curve, rows, rows.sigmaX as Float64Array];
  }

  nearest(first: number, end: number): Foot[] {
    const feet = this.descend(Array.from({ length: end - first }, (_, at) => [first + at, 0]));
    // A row beside a steep flank may be much nearer to that than to the plateau beneath it.
    const movable = feet.filter((foot) => this.sigmaX[foot.row] > 0 && squareOf(foot) > 0);
    const doubtful = this.nearerStarts(movable, PROBES, 0.8).map(([row]) => feet[row - first]);
    for (const foot of this.descend(this.nearerStarts(doubtful, SCAN, 0.999)))
      if (squareOf(foot) < squareOf(feet[foot.row - first])) feet[foot.row - first] = foot;
    return feet;
  }

  /** `each` shifts for each of the feet, and the misses there. The shifts are made those that x can hold. */
  private missesAt(feet: readonly Foot[], each: number, shifts: Float64Array): Float64Array {
    const { x, y, weights } = this.rows;
    const places = new Float64Array(shifts.length);
    for (let i = 0; i < shifts.length; i++) {
      const { row } = feet[Math.floor(i / each)];
      places[i] = x[0][row] + shifts[i] * this.sigmaX[row];
      if (this.sigmaX[row] > 0) shifts[i] = (places[i] - x[0][row]) / this.sigmaX[row];
    }
    const misses = places.length > 0 ? this.curve(places) : places;
    for (let i = 0; i < shifts.length; i++) {
      const { row } = feet[Math.floor(i / each)];
      misses[i] = (y[row] - misses[i]) * (weights?.[row] ?? 1);
    }
    return misses;
  }

  /** Newton's method from each [row, shift], with steps that are shortened until they gain. */
  private descend(starts: readonly (readonly number[])[]): Foot[] {
    const feet = starts.map(([row, shift]): Foot => ({ row, shift, miss: NaN, tilt: 0, step: 0 }));
    let open = feet;
    for (let turn = 0; turn < MOST_STEPS && open.length > 0; turn++) {
      const shifts = new Float64Array(3 * open.length);
      for (let i = 0; i < shifts.length; i++) {
        const { shift, step } = open[Math.floor(i / 3)];
        shifts[i] = shift + step + ((i % 3) - 1) * STEP;
      }
      const misses = this.missesAt(open, 3, shifts);
      open = open.filter((foot, at) => {
        const square = shifts[3 * at + 1] ** 2 + misses[3 * at + 1] ** 2;
        if (turn === 0 || square <= squareOf(foot)) moveTo(foot, shifts, misses, 3 * at);
        else foot.step /= 3;
        return Math.abs(foot.step) > (SETTLED * Math.sqrt(squareOf(foot))) / Math.hypot(1, foot.tilt);
      });
    }
    return feet;
  }

  /** The feet for which the polygon through some other points of the curve comes nearer, and where. */
  private nearerStarts(feet: readonly Foot[], shares: readonly number[], gain: number): number[][] {
    const each = shares.length;
    const shifts = new Float64Array(feet.length * each).map(
      (_, i) => shares[i % each] * Math.sqrt(squareOf(feet[Math.floor(i / each)])),
    );
    const misses = this.missesAt(feet, each, shifts);
    const starts: number[][] = [];
    for (const [at, foot] of feet.entries()) {
      let [least, start] = [gain * squareOf(foot), NaN];
      for (let i = at * each; i < (at + 1) * each - 1; i++) {
        const run = shifts[i + 1] - shifts[i];
        const rise = misses[i + 1] - misses[i];
        const share = Math.min(
          1,
          Math.max(0, -(shifts[i] * run + misses[i] * rise) / (run * run + rise * rise)),
        );
        const square = (shifts[i] + share * run) ** 2 + (misses[i] + share * rise) ** 2;
        if (square < least) [least, start] = [square, shifts[i] + share * run];
      }
      if (!Number.isNaN(start)) starts.push([foot.row, start]);
    }
    return starts;
  }
}

/** Takes the middle one of three points, and plans the next step. */
function moveTo(foot: Foot, shifts: Float64Array, misses: Float64Array, at: number): void {
  const [shift, miss] = [shifts[at + 1], misses[at + 1]];
  const before = (miss - misses[at]) / (shift - shifts[at]);
  const after = (misses[at + 2] - miss) / (shifts[at + 2] - shift);
  // At the edge of the model's domain only one side has a value.
  const isInside = Number.isFinite(before + after);
  const tilt = isInside ? (before + after) / 2 : ([before, after].find(Number.isFinite) ?? 0);
  const plain = 1 + tilt * tilt;
  const curvature = plain + (isInside ? (miss * (after - before)) / STEP : 0);
  const downhill = -(shift + miss * tilt);
  const reach = Math.hypot(shift, miss);
  foot.shift = shift;
  foot.miss = miss;
  foot.tilt = tilt;
  // Under the top of a peak the distance is greatest, and falls to either side.
  foot.step =
    curvature > 0
      ? Math.max(-reach, Math.min(reach, downhill / curvature))
      : (Math.sign(downhill) || 1) * (reach / Math.sqrt(plain));
}

export function feetOf(predictor: Predictor, rows: Rows, point: readonly number[]): Feet {
  const projection = new Projection((x) => predictor.values(point, [x]), rows);
  const [x, residuals, shrinks] = [0, 0, 0].map(() => new Float64Array(rows.count));
  for (let first = 0; first < rows.count; first += BLOCK_ROWS) {
    for (const { row, shift, miss, tilt } of projection.nearest(
      first,
      Math.min(rows.count, first + BLOCK_ROWS),
    )) {
      const distance = Math.hypot(shift, miss);
      const isNormal = Math.abs(shift + miss * tilt) <= 1e-3 * distance * Math.hypot(1, tilt);
      x[row] = rows.x[0][row] + shift * (rows.sigmaX as Float64Array)[row];
      // Where the curve is steep the miss is all rounding, and the shift tells the side.
      residuals[row] = (isNormal ? miss - shift * tilt : miss) < 0 ? -distance : distance;
      // A corner of the curve, or its end, has no tangent.
      shrinks[row] = isNormal ? 1 / Math.hypot(1, tilt) : Math.abs(miss) / distance;
    }
  }
  return { x, residuals, shrinks };
}

/** Values and slopes in place of the predictor's, whose weighted residuals in y are the distances. */
export function orthogonalSlopes(
  predictor: Predictor,
  rows: Rows,
  point: readonly number[],
  wanted?: readonly number[],
): Float64Array[] {
  const { x, residuals, shrinks } = feetOf(predictor, rows, point);
  const [, ...slopes] = predictor.slopes(point, [x], wanted);
  return [
    rows.y.map((y, i) => y - residuals[i] / (rows.weights?.[i] ?? 1)),
    ...slopes.map((column) => column.map((slope, i) => slope * shrinks[i])),
  ];
}
