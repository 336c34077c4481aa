import type { Node } from "../../formula/node.ts";
import { Random } from "../../numerics/random.ts";
import { clamp } from "../../numerics/vector.ts";
import { logUniform } from "../../solve/data-scales.ts";
import { drawParameters } from "../../solve/draw.ts";
import type { Candidate } from "../../solve/separation.ts";
import type { CurveLandscape } from "./landscape.ts";

/** A point in which the parameters still to be drawn are undefined. */
export type Draft = (number | undefined)[];

/** Draws what the draft leaves open, guided by the residuals of `from` if given. */
export function complete(landscape: CurveLandscape, open: Draft, random: Random, from?: Candidate): number[] {
  const { problem, linear, phases, models } = landscape;
  const { lower, upper } = problem.bounds;
  const draft = open.map((value, i) => (lower[i] === upper[i] ? lower[i] : value));
  // The datasets of a global fit tend to be alike, so they get the same random numbers.
  const seed = random.below(2 ** 32);
  for (const model of models) {
    if (model.series.predictor.columns.every((column) => linear[column] || draft[column] !== undefined))
      continue;
    const stream = new Random(seed);
    const values = {
      get: (node: Node): number | undefined => {
        const { index, value } = model.parameterOf(node);
        return index < 0 ? value : draft[index];
      },
      set: (node: Node, value: number): void => {
        const { index } = model.parameterOf(node);
        draft[index] = intoBounds(value, lower[index], upper[index], stream);
      },
      markPhase: (node: Node): void => void phases.add(model.parameterOf(node).index),
    };
    drawParameters(model.structure, model.scales(from), values, stream);
  }
  for (const { predictor } of problem.series) {
    const isOpen = (column: number): boolean => !linear[column] && draft[column] === undefined;
    if (predictor.draw === undefined || !predictor.columns.some(isOpen)) continue;
    const stream = new Random(seed);
    for (const [position, value] of predictor.draw(draft, stream).entries()) {
      const column = predictor.columns[position];
      if (value !== undefined && isOpen(column))
        draft[column] = intoBounds(value, lower[column], upper[column], stream);
    }
  }
  return draft.map((value, i) => {
    if (value !== undefined) return value;
    if (linear[i]) return clamp(0, lower[i], upper[i]);
    const near =
      (problem.free[i].value || 1) * logUniform(random, 0.01, 100) * (random.uniform() < 0.85 ? 1 : -1);
    return intoBounds(near, lower[i], upper[i], random);
  });
}

/** The best of a few ways to complete a draft. */
export async function bestCompletion(
  landscape: CurveLandscape,
  draft: Draft,
  draws: number,
  random: Random,
  from?: Candidate,
): Promise<Candidate> {
  return landscape.best(Array.from({ length: draws }, () => complete(landscape, draft, random, from)));
}

/** A value outside its bounds is mirrored inside or, between two bounds, drawn anew. */
function intoBounds(value: number, lower: number, upper: number, random: Random): number {
  const inside = (candidate: number): boolean => candidate > lower && candidate < upper;
  if (inside(value)) return value;
  if (inside(-value)) return -value;
  if (Number.isFinite(upper - lower)) {
    return lower > 0 && random.uniform() < 0.5
      ? logUniform(random, lower, upper)
      : lower + (upper - lower) * random.uniform();
  }
  const edge = Number.isFinite(lower) ? lower : upper;
  return edge + (edge - value) * logUniform(random, 0.03, 3);
}

export const opened = (point: Readonly<Draft>, columns: readonly number[]): Draft =>
  point.map((value, i) => (columns.includes(i) ? undefined : value));
