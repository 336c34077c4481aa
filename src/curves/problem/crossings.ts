import { mapRows } from "../../backends/wasm/map-rows.ts";
import { interpret } from "../../formula/interpreter.ts";
import { joined } from "../../numerics/matrix.ts";
import { slotValues } from "../../parameters/expressions.ts";
import type { Problem } from "./problem.ts";
import { type Switch, switchesOf } from "./switches.ts";

/** Where a switch's argument is not affine in the parameter, so many of the nearest crossings are solved for. */
const MOST_SOLVED = 48;

/**
 * The values of a parameter at which a row passes to the other side of a switch, in ascending order and each once.
 * Far ones are those of the argument's tangent.
 */
export function crossingsOf({ series }: Problem, point: readonly number[], column: number): Float64Array {
  const parts = series.flatMap(({ predictor, rows }) => {
    const { formula } = predictor.underlying ?? predictor;
    if (formula === undefined) return [];
    return switchesOf(formula.kernel).flatMap((one) => {
      const slot = one.slots.find((used) => formula.slots[used].index === column);
      return slot === undefined ? [] : crossingsOfSwitch(one, slot, slotValues(formula.slots, point), rows.x);
    });
  });
  const all = joined(parts).filter(Number.isFinite).sort();
  return all.filter((value, k) => !(value - all[k - 1] <= 16 * Number.EPSILON * Math.abs(value)));
}

function crossingsOfSwitch(
  one: Switch,
  slot: number,
  values: Float64Array,
  x: readonly Float64Array[],
): Float64Array[] {
  const output = one.slots.indexOf(slot) + 1;
  const outputs = mapRows(one.program, values, x, x[0].length);
  const [argument, slope] = [outputs[0], outputs[output]];
  const levels = one.repeats
    ? [0, 1].map((above) => argument.map((value) => Math.floor(value) + above))
    : [argument.map(() => 0)];
  return levels.map((level) => {
    const steps = argument.map((value, row) => (level[row] - value) / slope[row]);
    const reach = one.isAffine ? -1 : reachOf(steps);
    return steps.map((step, row) => {
      if (!(Math.abs(step) < reach)) return values[slot] + step;
      const inputs = x.map((input) => input[row]);
      return solveNewton((value) => {
        const there = interpret(one.program, values.with(slot, value), inputs);
        return [there[0] - level[row], there[output]];
      }, values[slot]);
    });
  });
}

function reachOf(steps: Float64Array): number {
  const sizes = steps.map(Math.abs).sort();
  return sizes.filter((size, k) => size > (sizes[k - 1] ?? -1))[MOST_SOLVED] ?? Infinity;
}

const MOST_STEPS = 40;

/** A root of a function that gives its value and slope, by Newton's steps, halved until they help. NaN if none is found. */
function solveNewton(f: (at: number) => [number, number], start: number): number {
  let at = start;
  let [value, slope] = f(at);
  for (let count = 0, step = -value / slope; count < MOST_STEPS; count++) {
    if (Math.abs(value / slope) <= 1e-9 * Math.abs(at - start) + Number.EPSILON * Math.abs(at))
      return at - value / slope;
    const next = f(at + step);
    if (Math.abs(next[0]) < Math.abs(value)) {
      at += step;
      [value, slope] = next;
      step = -value / slope;
    } else step /= 2;
  }
  return NaN;
}
