/**
 * Inverse prediction: the x of a sample, from its replicate measurements of y and a standard curve.
 *
 * The interval holds every x at which the curve differs from the sample's mean by no more than the errors of both
 * allow. For a line this is Graybill's exact interval (Theory and Application of the Linear Model, 1976, 8.5), in
 * which the scatter of the standards and that of the sample's own replicates are pooled.
 */
import { InputError } from "../../base/errors.ts";
import { finiteOrNull } from "../../inference/criteria.ts";
import { chiSquareTail, fTail } from "../../numerics/distributions.ts";
import { findRoot } from "../../numerics/root.ts";
import { extent, meanOf } from "../../numerics/vector.ts";
import { datasetDof, roundedFactor } from "../noise/errors.ts";
import type { Unknown } from "../result.ts";
import { envelopeOf, gridFor } from "./bands.ts";
import { edgeOf } from "./inversion.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

const GRID_POINTS = 401;
/** Replicates disagree when the standards' scatter would give theirs less often than this. */
const DISAGREEMENT = 0.01;

export function readUnknowns(assessment: Assessment): Unknown[] {
  return givenProblem(assessment).series.flatMap(({ dataset: { unknowns }, rows }, dataset) => {
    if (unknowns === undefined) return [];
    if (rows.x.length > 1) throw new InputError("invalid", "Unknowns can be read only with one x column.");
    return unknowns.map(readerOf(assessment, dataset));
  });
}

/** From the lowest standard to the highest. One at zero anchors the curve, but shows nothing about what can be measured. */
function rangeOf(x: Float64Array): [number, number] {
  const [low, high] = extent(x);
  return low === 0 && high > 0 ? extent(x.filter((value) => value > 0)) : [low, high];
}

function readerOf(assessment: Assessment, dataset: number): (replicates: readonly number[]) => Unknown {
  const { point, noise, level, knownVariance, hasErrors } = assessment;
  const { rows, predictor } = givenProblem(assessment).series[dataset];
  const range = rangeOf(rows.x[0]);
  const grid = gridFor(rows.x[0], GRID_POINTS, range);
  const onGrid = predictor.values(point, [grid]);
  const curve = (x: number): number => predictor.values(point, [Float64Array.of(x)])[0];
  const envelope = envelopeOf(assessment, dataset);
  const dof = knownVariance ? Infinity : noise ? datasetDof(assessment, noise, dataset) : assessment.dof;
  const student = (degrees: number): number => roundedFactor(level, degrees);
  // Log-normal noise is even in the logarithm, so that is where means and errors are taken.
  const isLogarithmic = noise?.model.kind === "lognormal";
  const scaled = (y: number): number => (isLogarithmic ? Math.log(y) : y);

  function errorsAt(x: number): { y: number; stderr: number; half: number; scatter: number } {
    const { y, stderr, confidence, scatter } = envelope(Float64Array.of(x));
    const size = isLogarithmic ? y[0] : 1;
    const half = scaled(confidence.upper[0]) - scaled(y[0]);
    return { y: scaled(y[0]), stderr: stderr[0] / size, half, scatter: scatter[0] / size };
  }

  return (replicates) => {
    const values = replicates.map(scaled);
    const count = values.length;
    const mean = meanOf(values);
    const y = isLogarithmic ? Math.exp(mean) : mean;
    const none = { dataset, y: finiteOrNull(y), range, x: null, stderr: null, ci: null, disagrees: false };
    if (!Number.isFinite(mean)) return { ...none, place: "unread" };
    const place = placeOf(onGrid, y);
    if (typeof place === "string") return { ...none, place };
    const x = findRoot((at) => curve(at) - y, grid[place], grid[place + 1]);
    if (!hasErrors) return { ...none, place: "within", x };

    const here = errorsAt(x);
    const squares = values.reduce((sum, value) => sum + ((value - mean) / here.scatter) ** 2, 0);
    const ownDof = count - 1;
    const chance = knownVariance ? chiSquareTail(squares, ownDof) : fTail(squares / ownDof, ownDof, dof);
    const disagrees = ownDof > 0 && chance < DISAGREEMENT;
    // Variances as multiples of what the standards show. Replicates that disagree answer for their own scatter alone.
    const pooled = knownVariance ? 1 : (dof + squares) / (dof + ownDof);
    const [ofCurve, ofSample] = disagrees ? [1, squares / ownDof] : [pooled, pooled];
    const curveFactor = disagrees ? 1 : student(dof + ownDof) / student(dof);
    const sampleFactor = student(disagrees ? ownDof : dof + ownDof);
    const combined = (curveError: number, scatter: number): number =>
      Math.sqrt(ofCurve * curveError ** 2 + (ofSample * scatter ** 2) / count);
    const slack = (at: number): number => {
      const { y: expected, half, scatter } = errorsAt(at);
      const ofReplicates = sampleFactor * (disagrees ? here.scatter : scatter);
      return combined(curveFactor * half, ofReplicates) - Math.abs(mean - expected);
    };
    const step = 1e-3 * (grid[place + 1] - grid[place]);
    const slope = (scaled(curve(x + step)) - scaled(curve(x - step))) / (2 * step);
    const stderr = finiteOrNull(combined(here.stderr, here.scatter) / Math.abs(slope));
    if (stderr === null) return { ...none, place: "within", x };
    const width = range[1] - range[0];
    const reach = Math.min(stderr / 2, width / 100);
    const ci = [
      edgeOf(slack, x, -reach, width, range[0] > 0),
      edgeOf(slack, x, reach, width, false),
    ] as const;
    return { ...none, place: "within", x, stderr, ci, disagrees };
  };
}

/** The step of the grid in which the curve has the value, or why there is no one such step. */
function placeOf(curve: Float64Array, y: number): number | Unknown["place"] {
  const last = curve.length - 1;
  const steps = [...curve.keys()].filter((at) => at < last && curve[at] < y !== curve[at + 1] < y);
  if (steps.length > 0) return steps.length === 1 ? steps[0] : "ambiguous";
  const misses = curve.map((value) => Math.abs(value - y));
  // Past the turn of a curve that bends back, neither end is the nearest.
  if (Math.min(misses[0], misses[last]) > extent(misses)[0] * (1 + 1e-9)) return "unreached";
  return misses[0] < misses[last] ? "below" : "above";
}
