/**
 * Joint confidence regions of two parameters, with the others refitted. Each is traced as slices across the first
 * parameter, which follows a thin or curved valley that a grid would miss.
 */
import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { clamp } from "../../numerics/vector.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { columnNorms } from "../../solve/evaluator.ts";
import { stepColumns } from "../problem/breaks.ts";
import type { Problem } from "../problem/problem.ts";
import type { Contour, JointRegions } from "../result.ts";
import { Refitter } from "./refitter.ts";
import type { Assessment } from "./uncertainty.ts";

const ONE_SIGMA = 0.683;
const SLICES = 24;
/** In first guesses of its distance. A region that goes on beyond this is cut off, and called open. */
const FURTHEST = 16;
/** Of the root of the rise in chi-square at an edge. */
const TOLERANCE = 1e-3;

export function contourParameters({ job, free }: Problem): Parameter[] {
  const pair = (job.contour ?? []).map((key) => {
    const found = free.find(({ name }) => name === key);
    if (found) return found;
    const advice = didYouMean(
      key,
      free.map(({ name }) => name),
    );
    const message = `There is no free parameter "${key}" of the curve to draw a contour of.${advice}`;
    throw new InputError("unknown-parameter", message, { parameter: key });
  });
  if (pair[0] === pair[1]) throw new InputError("invalid", "A contour needs two different parameters.");
  return pair;
}

/** A point, and the root of the rise in chi-square there. */
interface Place {
  readonly point: readonly number[];
  readonly height: number;
}

/** From a place inside, along one parameter to where the height is `edge`, or to its bound. `step` has the direction. */
async function edgeFrom(
  start: Place,
  { index, lower, upper }: Parameter,
  step: number,
  edge: number,
  refit: (guess: readonly number[]) => Promise<Place>,
): Promise<Place & { isOpen?: boolean }> {
  if (!(start.height < edge - TOLERANCE)) return start;
  // Around a minimum this grows in proportion to the distance, so that the secant is nearly exact.
  const rise = ({ height }: Place): number => Math.sqrt(Math.max(0, height ** 2 - start.height ** 2));
  const wanted = rise({ ...start, height: edge });
  const moved = (from: Place, to: number): Promise<Place> =>
    refit(from.point.with(index, clamp(to, lower, upper)));
  let inside = start;
  let outside = await moved(start, start.point[index] + step * wanted);
  for (let reach = 2; outside.height < edge - TOLERANCE; reach *= 2) {
    inside = outside;
    if (inside.point[index] === (step > 0 ? upper : lower)) return inside;
    if (reach > FURTHEST) return { ...inside, isOpen: true };
    outside = await moved(inside, start.point[index] + reach * step * wanted);
  }
  let latest = outside;
  for (let round = 0; round < 30 && !(Math.abs(latest.height - edge) <= TOLERANCE); round++) {
    const secant = (wanted - rise(inside)) / (rise(outside) - rise(inside));
    const share = round % 3 === 2 || !(secant > 0) ? 0.5 : secant;
    latest = await moved(inside, inside.point[index] + share * (outside.point[index] - inside.point[index]));
    if (latest.height < edge) inside = latest;
    else outside = latest;
  }
  return latest;
}

export async function jointRegions(
  assessment: Assessment,
  { signal, onProgress }: Control,
): Promise<JointRegions | undefined> {
  const { problem, point, descent, dispersion, covariance, knownVariance, dof } = assessment;
  const [first, second] = contourParameters(problem);
  const norms = columnNorms(descent.evaluation);
  const errorOf = ({ index }: Parameter): number =>
    covariance.deviation(index) || Math.sqrt(dispersion) / norms[index];
  if (![first, second].every((one) => errorOf(one) > 0 && errorOf(one) < Infinity)) return undefined;
  const [[varianceOfFirst, shared]] = covariance.matrix([first.index, second.index]);
  const across =
    Math.sqrt(Math.max(errorOf(second) ** 2 - (shared ** 2 / varianceOfFirst || 0), 0)) || errorOf(second);
  const steps = stepColumns(problem, point);
  const placeBy =
    (refitter: Refitter) =>
    async (guess: readonly number[]): Promise<Place> => {
      const refit = await refitter.refit(guess);
      return {
        point: refit.point,
        height: Math.sqrt(Math.max(0, refit.cost - descent.evaluation.cost) / dispersion),
      };
    };
  const levels = [...new Set([ONE_SIGMA, assessment.level])].sort((a, b) => a - b);

  async function trace(level: number, along: Refitter, both: Refitter): Promise<Contour> {
    // The quantile of chi-square with two degrees of freedom, or twice that of F.
    const edge = Math.sqrt(knownVariance ? -2 * Math.log1p(-level) : dof * ((1 - level) ** (-2 / dof) - 1));
    const best = { point, height: 0 };
    let isOpen = false;
    const halves: Place[][] = [];
    for (const side of [1, -1]) {
      const end = await edgeFrom(best, first, side * errorOf(first), edge, placeBy(along));
      const [below, above]: Place[][] = [[], []];
      let valley: Place = best;
      for (let slice = 0; slice <= SLICES; slice++) {
        const done = 2 * levels.indexOf(level) + halves.length + slice / SLICES;
        onProgress?.({ stage: "Tracing contours", fraction: done / (2 * levels.length) });
        const shift =
          Math.sin((Math.PI * slice) / (2 * SLICES)) * (end.point[first.index] - point[first.index]);
        valley = await placeBy(along)(valley.point.with(first.index, point[first.index] + shift));
        const low = await edgeFrom(valley, second, -across, edge, placeBy(both));
        const high = await edgeFrom(valley, second, across, edge, placeBy(both));
        below.push(low);
        above.push(high);
        isOpen ||= Boolean(end.isOpen || low.isOpen || high.isOpen);
      }
      halves.push([...below, ...above.reverse()]);
    }
    const outline = [...halves[0], ...halves[1].reverse()];
    const valuesOf = ({ index }: Parameter): number[] => outline.map((place) => place.point[index]);
    return { level, x: valuesOf(first), y: valuesOf(second), isOpen };
  }

  const contours: Contour[] = [];
  await new Refitter(problem, [first.index, ...steps], signal).serve((along) =>
    new Refitter(problem, [first.index, second.index, ...steps], signal).serve(async (both) => {
      for (const level of levels) contours.push(await trace(level, along, both));
    }),
  );
  return { names: [first.name, second.name], contours };
}
