import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { trapezoidWeights } from "../../numerics/quadrature.ts";
import type { Distances } from "../job.ts";

export const LEAST_DISTANCES = 5;
const MOST_DISTANCES = 2000;
export const DEFAULT_GRID = [1.5, 8, 0.05] as const;
/** In nm. Two distances that differ only by rounding would swamp the roughness of all others. */
const LEAST_GAP = 1e-6;

export interface Grid {
  readonly r: Float64Array;
  /** Of the trapezoidal rule. */
  readonly weights: Float64Array;
  /** The mean one. */
  readonly step: number;
}

/** A grid has more than three points, so a list is never taken for a range. */
export function spacingOf(distances: Distances): "even" | "log" | "list" {
  if (distances[3] === "log") return "log";
  return distances.length === 3 ? "even" : "list";
}

const rangeOf = (distances: Distances): readonly number[] => [distances[0], distances[1], distances[2]];

export function describeDistances(distances: Distances): string {
  const [first, last, third] = rangeOf(distances);
  const spacing = spacingOf(distances);
  if (spacing === "even") return `${first} to ${last} nm in steps of ${third}`;
  if (spacing === "log") return `${first} to ${last} nm at ${third} logarithmically spaced points`;
  return `${first} to ${distances.at(-1)} nm at ${counted(distances.length, "listed point")}`;
}

function countOf(distances: Distances): number {
  const [first, last, third] = rangeOf(distances);
  const spacing = spacingOf(distances);
  // The last distance is included when a whole number of steps reaches it.
  const count = { even: Math.floor((last - first) / third + 1e-6) + 1, log: third, list: distances.length }[
    spacing
  ];
  const subject = `The distances from ${describeDistances(distances)}`;
  if (count > MOST_DISTANCES)
    throw new InputError("limit", `${subject} are ${counted(count, "point")}; the limit is 2,000.`);
  if (count >= LEAST_DISTANCES) return count;
  const advice = spacing === "even" ? " Give the first, the last and the step." : "";
  throw new InputError("invalid", `${subject} are fewer than ${LEAST_DISTANCES} points.${advice}`);
}

function pointsOf(distances: Distances): Float64Array {
  const count = countOf(distances);
  const spacing = spacingOf(distances);
  if (spacing === "list") return Float64Array.from(distances as ArrayLike<number>);
  const [first, last, step] = rangeOf(distances);
  const at = (j: number): number =>
    spacing === "even" ? first + j * step : first * (last / first) ** (j / (count - 1));
  return new Float64Array(count).map((_, j) => Number(at(j).toPrecision(14)));
}

export function gridOf(distances: Distances = DEFAULT_GRID): Grid {
  const r = pointsOf(distances);
  const bad = r.findIndex((distance, j) => !(distance - (r[j - 1] ?? 0) >= LEAST_GAP && distance < Infinity));
  if (bad >= 0) {
    const after = bad > 0 ? ` after ${r[bad - 1]}` : "";
    const message = `The distances must be positive and ascend, but number ${bad + 1} is ${r[bad]}${after}.`;
    throw new InputError("invalid", message);
  }
  return { r, weights: trapezoidWeights(r), step: (r[r.length - 1] - r[0]) / (r.length - 1) };
}

/** The same range in at most so many steps, which are short where the grid's own are. */
export function coarsened({ r }: Grid, mostSteps: number): Float64Array {
  const steps = Math.min(mostSteps, r.length - 1);
  return new Float64Array(steps + 1).map((_, k) => {
    const position = (k * (r.length - 1)) / steps;
    const j = Math.min(Math.floor(position), r.length - 2);
    return Number((r[j] + (position - j) * (r[j + 1] - r[j])).toPrecision(14));
  });
}
