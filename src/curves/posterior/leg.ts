/** A stretch of one chain, which any thread can run. */
import { type Control, checkpoint } from "../../base/control.ts";
import { colour, StepTuner } from "../../inference/sampling/adaptation.ts";
import { type LogDensity, NoUTurn } from "../../inference/sampling/nuts.ts";
import { Transform } from "../../inference/sampling/transform.ts";
import { Random } from "../../numerics/random.ts";
import { filled } from "../../numerics/vector.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import { type Density, type Recipe, withDensity } from "./density.ts";

/** What the chains have in common during a leg. */
export interface Course {
  readonly recipe: Recipe;
  /** Those that the coordinates remove. */
  readonly bounds: Bounds;
  /** The root of the metric. */
  readonly root: Float64Array;
  readonly stepSize: number;
  /** In a warm-up, the mean acceptance to tune the step size for. */
  readonly acceptance?: number;
  readonly draws: number;
  /** The transitions for each draw that is kept. */
  readonly thinning: number;
  /** The gradients between two looks at the signal. */
  readonly patience: number;
}

export interface Start {
  readonly coordinates: Float64Array;
  /** Of random numbers. */
  readonly stream: number;
}

export interface Leg {
  /** The coordinates of one draw after another. */
  readonly draws: Float64Array;
  readonly stepSize: number;
  readonly divergences: number;
  readonly gradients: number;
}

/** In coordinates that are 0 at the origin, and in which the metric is the identity. */
function whitened(density: Density, { bounds, root }: Course, origin: Float64Array): LogDensity {
  const size = origin.length;
  const transform = new Transform(bounds);
  const { slopes, pulls } = transform;
  const [coordinates, ofValues] = [new Float64Array(size), new Float64Array(size)];
  const values = filled(size, 0.5);
  return (position, gradient) => {
    colour(root, origin, position, coordinates);
    const logarithm = transform.constrain(coordinates, values) + density.at(values, ofValues);
    for (let i = 0; i < size; i++) ofValues[i] = ofValues[i] * slopes[i] + pulls[i];
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = i; j < size; j++) sum += root[i * size + j] * ofValues[j];
      gradient[i] = sum;
    }
    return logarithm;
  };
}

async function runLeg(
  density: Density,
  course: Course,
  { coordinates, stream }: Start,
  signal?: AbortSignal,
): Promise<Leg> {
  const { recipe, root, stepSize, acceptance, thinning, patience } = course;
  const size = coordinates.length;
  const sampler = new NoUTurn(
    whitened(density, course, coordinates),
    size,
    new Random(recipe.job.seed ?? 1, stream),
  );
  const tuner = acceptance === undefined ? undefined : new StepTuner(stepSize, acceptance);
  const draws = new Float64Array(course.draws * size);
  const draw = new Float64Array(size);
  let [divergences, gradients, lookedAt] = [0, 0, 0];
  for (let done = 1; done <= course.draws * thinning; done++) {
    sampler.transition(tuner?.current ?? stepSize);
    tuner?.update(sampler.acceptance);
    divergences += Number(sampler.diverged);
    gradients += sampler.steps;
    if (done % thinning === 0) {
      colour(root, coordinates, sampler.position, draw);
      draws.set(draw, (done / thinning - 1) * size);
    }
    if (gradients - lookedAt < patience) continue;
    lookedAt = gradients;
    await checkpoint(signal);
  }
  return { draws, stepSize: tuner?.settled ?? stepSize, divergences, gradients };
}

export interface Legs {
  readonly course: Course;
  readonly starts: readonly Start[];
}

export async function runLegs({ course, starts }: Legs, { signal }: Control): Promise<Leg[]> {
  const legs: Leg[] = [];
  for (const start of starts)
    legs.push(await withDensity(course.recipe, (density) => runLeg(density, course, start, signal)));
  return legs;
}
