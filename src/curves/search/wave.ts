import { absorbRow } from "../../numerics/triangle.ts";
import { extent, linspace } from "../../numerics/vector.ts";
import type { Angle } from "../../solve/model-structure.ts";
import type { Subexpression } from "../../solve/subexpression.ts";

/**
 * Finds what the parameters of an angle do by trying them, so that it works however the angle is written. A
 * parameter θ sets a frequency if the angle is carrier(x) + h(θ)·g(x), for any h and g. Angles are in turns.
 */

type Point = readonly number[];

/** A carrier that stays within this many turns is none. */
const FLAT = 1e-3;
/** A parameter sets a phase if it moves the angle equally at every row, to within this share. */
const NEARLY_CONSTANT = 0.02;
/** An angle that turns by less over the data makes no wave. */
const LEAST_TURNS = 0.15;
/** An angle is fitted to a target at so many rows, in so many steps. */
const FOLLOWED = { rows: 12, steps: 10 };

export class AngleProbe {
  readonly angle: Angle;
  readonly turns: Subexpression;
  /** The parameters in it that the search may vary. */
  readonly columns: readonly number[];
  readonly middleRow: number;
  private readonly rows: readonly number[];

  constructor(angle: Angle, turns: Subexpression, sought: readonly number[], count: number) {
    this.angle = angle;
    this.turns = turns;
    this.columns = turns.columns.filter((column) => sought.includes(column));
    this.middleRow = count >> 1;
    this.rows = [0, 0.21, 0.48, 0.83, 1].map((share) => Math.round(share * (count - 1)));
  }

  /** The turns that it makes over the data. */
  span(point: Point): number {
    const [low, high] = extent(this.rows.map((row) => this.turns.at(point, row)));
    return high - low;
  }

  isWave(point: Point): boolean {
    return this.span(point) > LEAST_TURNS;
  }

  phaseColumns(point: Point): number[] {
    return this.columns.filter((column) => {
      const [low, high] = extent(this.rows.map((row) => this.turns.slope(point, row, column)));
      return high - low < NEARLY_CONSTANT * Math.abs(high) && !this.setsFrequency(point, column);
    });
  }

  /** All but the phases. */
  shapeColumns(point: Point): number[] {
    const phases = this.phaseColumns(point);
    return this.columns.filter((column) => !phases.includes(column));
  }

  frequencyColumns(point: Point): number[] {
    return this.columns.filter((column) => this.setsFrequency(point, column));
  }

  /** The point with the angle at a row moved on by some turns, through one parameter. */
  slipped(point: Point, column: number, slip: number, row: number = this.middleRow): Point | undefined {
    return solveFor((trial) => this.turns.at(trial, row), point, column, this.turns.at(point, row) + slip);
  }

  /** The point with its phase, if it has one, set so that the angle at the middle row is that of `other` but for whole turns. */
  inStepWith(point: Point, other: Point): Point {
    const [phase] = this.phaseColumns(point);
    const lag = this.turns.at(other, this.middleRow) - this.turns.at(point, this.middleRow);
    return phase === undefined ? point : (this.slipped(point, phase, lag - Math.round(lag)) ?? point);
  }

  /** The point at which the angle is nearest to `target` of each row, up to a constant, by Gauss-Newton steps. */
  following(start: Point, target: (row: number) => number): Point | undefined {
    const columns = this.shapeColumns(start);
    const rows = Array.from(linspace(0, 2 * this.middleRow - 1, FOLLOWED.rows), Math.floor);
    const point = [...start];
    for (let step = 0; step < FOLLOWED.steps; step++) {
      const size = columns.length + 2;
      const factor = new Float64Array(size * size);
      for (const row of rows) {
        const slopes = columns.map((column) => this.turns.slope(point, row, column));
        absorbRow(factor, size, Float64Array.of(1, ...slopes, target(row) - this.turns.at(point, row)));
      }
      const change: number[] = [];
      for (let i = columns.length; i > 0; i--) {
        let rest = factor[(i + 1) * size - 1];
        for (let j = i + 1; j <= columns.length; j++) rest -= factor[i * size + j] * change[j];
        change[i] = rest / factor[i * (size + 1)];
        point[columns[i - 1]] += change[i];
      }
    }
    return point.every(Number.isFinite) ? point : undefined;
  }

  /** Whether small and large changes of a parameter bend the angle into the same shape, and by more than rounding. */
  private setsFrequency(point: Point, column: number): boolean {
    const before = this.rows.map((row) => this.turns.at(point, row));
    const [small, large] = [1.1, 1.6].map((factor) => {
      const scaled = point.with(column, point[column] * factor);
      const changes = this.rows.map((row, k) => this.turns.at(scaled, row) - before[k]);
      return { shift: changes[0], bend: changes.map((change) => change - changes[0]) };
    });
    const [smallSize, largeSize] = [Math.hypot(...small.bend), Math.hypot(...large.bend)];
    const rounding = 1e-11 * (Math.hypot(...before) + 1) + 1e-9 * Math.abs(small.shift);
    const isSameShape = small.bend.every(
      (value, k) => Math.abs(value / smallSize - large.bend[k] / largeSize) < 1e-5,
    );
    return smallSize > rounding && isSameShape;
  }
}

/** An angle at one point, split into `cycles` · `positions` + `carrier` + a constant by a parameter that sets its frequency. */
export class Wave {
  readonly probe: AngleProbe;
  readonly point: Point;
  readonly column: number;
  /** The function g of each row, mapped onto −½ to ½. */
  readonly positions: Float64Array;
  readonly cycles: number;
  readonly carrier?: Float64Array;
  /** The rows where the positions begin and end. */
  private readonly ends: readonly number[];

  constructor(probe: AngleProbe, point: Point, column: number) {
    this.probe = probe;
    this.point = point;
    this.column = column;
    const turns = probe.turns.values(point);
    const changes = probe.turns
      .values(point.with(column, 1.1 * point[column]))
      .map((value, row) => value - turns[row]);
    const [low, high] = extent(changes);
    const scale = (changes[changes.length - 1] < changes[0] ? -1 : 1) / (high - low);
    const positions = changes.map((change) => (change - (low + high) / 2) * scale);
    const cycles = slopeOf(positions, turns);
    const carrier = turns.map((value, row) => value - turns[0] - cycles * (positions[row] - positions[0]));
    this.positions = positions;
    this.cycles = cycles;
    this.carrier = carrier.every((value) => Math.abs(value) < FLAT) ? undefined : carrier;
    this.ends = extent(positions).map((end) => positions.indexOf(end));
  }

  /** The point with another frequency, and whatever phase that leaves. */
  withCycles(cycles: number): Point | undefined {
    return solveFor(
      (trial) => this.span(trial),
      this.point,
      this.column,
      this.span(this.point) + cycles - this.cycles,
    );
  }

  /** The cycles that are due to the parameter itself: b·θᵖ, where all of them are a + b·θᵖ. */
  get ownCycles(): number {
    const { point, column } = this;
    const [halved, doubled] = [0.5, 2].map(
      (factor) => this.span(point.with(column, factor * point[column])) - this.span(point),
    );
    return doubled / (-doubled / halved - 1);
  }

  private span(point: Point): number {
    return this.probe.turns.at(point, this.ends[1]) - this.probe.turns.at(point, this.ends[0]);
  }
}

/** Of the least-squares line. */
function slopeOf(x: Float64Array, y: Float64Array): number {
  const mean = x.reduce((sum, value) => sum + value, 0) / x.length;
  let [products, squares] = [0, 0];
  for (let row = 0; row < x.length; row++) {
    products += (x[row] - mean) * (y[row] - y[0]);
    squares += (x[row] - mean) ** 2;
  }
  return products / squares;
}

const PROBE_FACTOR = 1.01;
const TURNS_TOLERANCE = 1e-4;

/** The point with one parameter changed so that `measure` has a value. Each step is exact for a + b·θᵖ. */
function solveFor(
  measure: (point: Point) => number,
  start: Point,
  column: number,
  target: number,
): Point | undefined {
  const point = [...start];
  const at = (value: number): number => {
    point[column] = value;
    return measure(point);
  };
  for (let value = start[column] || 1e-6, round = 0; round < 8 && Number.isFinite(value); round++) {
    const [below, above, here] = [at(value / PROBE_FACTOR), at(value * PROBE_FACTOR), at(value)];
    if (Math.abs(target - here) < TURNS_TOLERANCE) return point;
    const measured = Math.log((above - here) / (here - below)) / Math.log(PROBE_FACTOR);
    // A whole power lets θ change its sign, and a small one stands in for a logarithm.
    const power = Math.abs(measured - Math.round(measured)) < 0.01 ? Math.round(measured) || 0.01 : measured;
    value *= (1 + ((target - here) * (PROBE_FACTOR ** power - 1)) / (above - here)) ** (1 / power);
  }
  return undefined;
}
