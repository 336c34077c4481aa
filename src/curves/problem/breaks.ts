import { mapRows } from "../../backends/wasm/map-rows.ts";
import { interpret } from "../../formula/interpreter.ts";
import { findRoot } from "../../numerics/root.ts";
import { extent } from "../../numerics/vector.ts";
import { slotValues } from "../../parameters/expressions.ts";
import { type Bounds, holding } from "../../solve/evaluator.ts";
import type { Kernel } from "./kernel.ts";
import type { BoundFormula } from "./predictor.ts";
import type { Problem, Series } from "./problem.ts";
import { type Switch, switchesOf } from "./switches.ts";

/** A free parameter that places a step in the curve, or a kink, among the rows. */
export interface Break {
  readonly column: number;
  readonly isStep: boolean;
  /** The greatest height of its steps, in units of the sigma there. */
  readonly height: number;
  /** The other parameters that move the same steps, as a box's width does beside its centre. */
  readonly partners: readonly number[];
  /** It does nothing but move steps in proportion, so the cost is constant from one row to the next. */
  readonly isPure: boolean;
}

const NONE: ReadonlyMap<number, Break> = new Map();
/** Several parts of a report ask about the same point. */
const examined = new WeakMap<object, { series: Problem["series"]; breaks: ReadonlyMap<number, Break> }>();

/**
 * The breaks of a fit, by column. The graph says where a model may break and its values say whether it does: a
 * `where` often joins two forms of one smooth function.
 */
export function breaksAt({ series }: Problem, point: readonly number[]): ReadonlyMap<number, Break> {
  const known = examined.get(point);
  if (known?.series === series) return known.breaks;
  let breaks: Map<number, Break> | undefined;
  for (const { predictor, rows } of series) {
    const { formula } = predictor.underlying ?? predictor;
    if (formula === undefined) continue;
    for (const one of switchesOf(formula.kernel)) {
      breaks ??= new Map();
      for (const found of examine(formula, one, rows, point)) {
        const earlier = breaks.get(found.column);
        breaks.set(found.column, earlier ? merged(earlier, found) : found);
      }
    }
  }
  if (breaks !== undefined) examined.set(point, { series, breaks });
  return breaks ?? NONE;
}

/** The columns whose derivatives say nothing of how well they are known. */
export function stepColumns(problem: Problem, point: readonly number[]): number[] {
  const breaks = breaksAt(problem, point);
  return breaks.size === 0
    ? []
    : [...breaks.values()].filter(({ isStep }) => isStep).map(({ column }) => column);
}

const merged = (a: Break, b: Break): Break => ({
  column: a.column,
  isStep: a.isStep || b.isStep,
  height: Math.max(a.height, b.height),
  partners: [...new Set([...a.partners, ...b.partners])],
  isPure: a.isPure && b.isPure,
});

/** Of the places where a switch changes branch, so many are looked at. */
const MOST_EXAMINED = 3;
/** A smaller break than this share of the range of y, or of the slope, is rounding or the tail of a peak. */
const NEGLIGIBLE = 1e-4;

function examine(
  formula: BoundFormula,
  one: Switch,
  rows: Series["rows"],
  point: readonly number[],
): Break[] {
  const { kernel, slots } = formula;
  const values = slotValues(slots, point);
  const [argument] = mapRows(one.program, values, rows.x, rows.count);
  const changes: number[] = [];
  for (let row = 1; row < rows.count; row++) {
    const [before, after] = [argument[row - 1], argument[row]];
    if (one.repeats ? Math.floor(before) !== Math.floor(after) : before * after <= 0 && before !== after)
      changes.push(row);
  }
  const { instructions, outputs } = kernel.program("slopes");
  const columns = one.slots.map((slot) => slots[slot].index);
  const stride = Math.ceil(changes.length / MOST_EXAMINED);
  return changes
    .filter((_, position) => position % stride === 0)
    .flatMap((row) => {
      const level = one.repeats ? Math.floor(Math.max(argument[row - 1], argument[row])) : 0;
      const ends = [row - 1, row].map((at) => rows.x.map((column) => column[at]));
      const { jumps, sizes } = jumpsBetween(kernel, one, values, ends, level);
      const [least, most] = jumps[0] > 0 ? extent(rows.y) : [0, 0];
      return one.slots.flatMap((slot, position): Break[] => {
        const output = kernel.free.indexOf(slot) + 1;
        const hasSlope = instructions[outputs[output]].kind !== "constant";
        const isStep = jumps[0] > (hasSlope ? NEGLIGIBLE * (most - least) : 0);
        if (!isStep && !(jumps[output] > NEGLIGIBLE * sizes[output])) return [];
        const partners = isStep ? columns.toSpliced(position, 1) : [];
        const height = jumps[0] * (rows.weights?.[row] ?? 1);
        const isPure = !hasSlope && one.isAffine && partners.length === 0;
        return [{ column: columns[position], isStep, height, partners, isPure }];
      });
    });
}

/** A break is looked at from this share of the way between two rows, and from a thousand times as far. */
const NEAR = 1e-6;

/**
 * How far the model and each of its slopes jump where a switch passes `level`, on the line between two rows, and
 * how large they are there. A difference that shrinks as its two sides come closer is no jump.
 */
function jumpsBetween(
  kernel: Kernel,
  { program }: Switch,
  values: Float64Array,
  [from, to]: readonly (readonly number[])[],
  level: number,
): { jumps: number[]; sizes: number[] } {
  const inputsAt = (share: number): number[] => from.map((value, k) => value + share * (to[k] - value));
  const place = findRoot((share) => interpret(program, values, inputsAt(share))[0] - level, 0, 1);
  const resolution = Math.min(
    ...from.map((value, k) => Math.abs((Number.EPSILON * value) / (to[k] - value))),
  );
  const near = Math.max(NEAR, 8 * resolution || 0);
  const far = Math.min(1e3 * near, 0.5);
  const [left, right, farLeft, farRight] = [-near, near, -far, far].map((offset) =>
    interpret(kernel.program("slopes"), values, inputsAt(place + offset)),
  );
  const sizes = left.map((value, k) => Math.max(Math.abs(value), Math.abs(right[k])));
  const jumps = left.map((value, k) => {
    const difference = Math.abs(right[k] - value);
    const persists = difference > 0.5 * Math.abs(farRight[k] - farLeft[k]);
    return persists && difference > 1e-12 * sizes[k] ? difference : 0;
  });
  return { jumps, sizes };
}

/** The bounds with each step held at its place, for a descent by derivatives, which would stall against a row. */
export function boundsHoldingSteps(problem: Problem, point: readonly number[]): Bounds {
  const steps = new Set(stepColumns(problem, point));
  if (steps.size === 0) return problem.bounds;
  return holding(problem.bounds, (column) => (steps.has(column) ? point[column] : undefined));
}
