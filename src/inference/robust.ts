import { mapRows } from "../backends/wasm/map-rows.ts";
import { Cache } from "../base/cache.ts";
import { Graph } from "../formula/graph.ts";
import { compile, type Program } from "../formula/program.ts";
import { normalQuantile } from "../numerics/distributions.ts";
import { findRoot } from "../numerics/root.ts";
import { dot, extent, median, quantile, sumOf } from "../numerics/vector.ts";
import { influence, type RobustLoss } from "../solve/losses.ts";

/** How the scatter of the residuals carries over to the parameters. */
export interface Scatter {
  /** The covariance is this times (JᵀJ)⁻¹, with the Jacobian of plain least squares. */
  readonly covarianceScale: number;
  /** A rise of the cost by this much is one unit of chi-square. */
  readonly dispersion: number;
}

/** The MAD of a normal distribution is its deviation over this. */
export const MAD_TO_DEVIATION = 1.482602;

/** The deviation of residuals about zero from their median size, which outliers hardly move. */
export const madDeviation = (residuals: Float64Array): number =>
  MAD_TO_DEVIATION * median(residuals.map(Math.abs));

/** Tukey's bisquare reaches 1 at this many deviations when its mean over normal noise is one half. */
const BISQUARE_REACH = 1.547645;

/**
 * The deviation of residuals of which up to half may be outliers (Yohai's M-scale). Unlike the MAD it is smooth in
 * them, so that it settles when it is found in turn with the fit.
 */
export function robustDeviation(residuals: Float64Array, fitted: number): number {
  const [, largest] = extent(residuals.map(Math.abs));
  const excess = (logarithm: number): number => {
    const reach = BISQUARE_REACH * largest * Math.exp(logarithm);
    let sum = 0;
    for (const residual of residuals) sum += 1 - Math.max(0, 1 - (residual / reach) ** 2) ** 3;
    return sum - Math.max(1, residuals.length - fitted) / 2;
  };
  const [low, high] = [-80, Math.log(2 * residuals.length)];
  return excess(low) > 0 ? largest * Math.exp(findRoot(excess, low, high)) : 0;
}

const programs = new Cache<Program>(8);

/** The asymptotic errors of an M-estimate, with Huber's correction for small samples (Robust Statistics, 7.6). */
export function robustScatter(
  loss: RobustLoss,
  scale: number,
  residuals: Float64Array,
  fitted: number,
): Scatter {
  if (loss === "l1") return medianScatter(residuals, fitted);
  const program = programs.get(loss, () => {
    const graph = new Graph();
    const error = graph.input("error");
    const { secant, tangent } = influence(graph, loss, error, graph.parameter("scale"));
    return compile([graph.mul(secant, error), tangent], ["scale"], ["error"]);
  });
  const count = residuals.length;
  const [pull, stiffness] = mapRows(program, [scale], [residuals], count);
  const mean = sumOf(stiffness) / count;
  if (!(mean > 0)) return { covarianceScale: NaN, dispersion: NaN };
  const correction = 1 + (fitted / count) * (dot(stiffness, stiffness) / count / mean ** 2 - 1);
  const variance = (correction ** 2 * dot(pull, pull)) / (count - fitted);
  return { covarianceScale: variance / mean ** 2, dispersion: variance / mean };
}

/**
 * Least absolute residuals have the variance τ² = 1/(2f(0))², with f the density of the errors. It is read from
 * the quantiles around the median, as McKean and Schrader do, without the residuals that the fit forces to zero.
 */
function medianScatter(residuals: Float64Array, fitted: number): Scatter {
  const informative = residuals
    .toSorted((a, b) => Math.abs(a) - Math.abs(b))
    .slice(fitted)
    .sort();
  const count = informative.length;
  if (count < 4) return { covarianceScale: NaN, dispersion: NaN };
  const reach = Math.min(0.45, (normalQuantile(0.975) / 2) * count ** (-1 / 3));
  const spread = quantile(informative, 0.5 + reach) - quantile(informative, 0.5 - reach);
  // The density falls off within so wide a window. This allows for it as a normal density would need.
  const tau = (Math.sqrt(Math.PI / 2) * spread) / (2 * normalQuantile(0.5 + reach));
  return { covarianceScale: tau * tau, dispersion: tau / 2 };
}
