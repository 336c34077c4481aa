import type { DistanceDistribution, TraceSummary } from "../../../deer/result.ts";
import { formatNumber, toPlaces } from "../../../formats/rounding.ts";
import type { Outcome } from "./outcome.ts";

export const MOMENTS: readonly {
  key: keyof DistanceDistribution["moments"];
  label: string;
  meaning: string;
}[] = [
  {
    key: "mean",
    label: "Mean",
    meaning:
      "The average distance over the whole grid. A small false peak at long distance moves it: compare the median.",
  },
  { key: "median", label: "Median", meaning: "Half of the pairs are closer than this." },
  { key: "mode", label: "Mode", meaning: "The distance at the highest point of P(r)." },
  {
    key: "width",
    label: "Width",
    meaning:
      "The standard deviation of P(r) over the whole grid. For one Gaussian, the full width at half maximum is 2.35 times this.",
  },
];

export interface Statistic {
  readonly label: string;
  readonly meaning: string;
  readonly value: number | null;
  /** Rounded. */
  readonly text: string;
}

/** Rounded to `places` decimals, or without them to three significant digits. */
function statistic(label: string, value: number | null, meaning: string, places?: number): Statistic {
  const text = value === null ? "–" : places === undefined ? formatNumber(value, 3) : toPlaces(value, places);
  return { label, value, meaning, text };
}

function traceStatistics({ modulationDepth, signalToNoise }: TraceSummary, suffix: string): Statistic[] {
  return [
    statistic(
      `Depth${suffix}`,
      modulationDepth,
      "The modulation depth: the share of the signal that the dipolar coupling modulates, over all pathways.",
      3,
    ),
    statistic(
      `S/N${suffix}`,
      signalToNoise,
      "Signal to noise: the modulation depth over the deviation of the noise. Below about 20, do not trust the shape of P(r).",
    ),
  ];
}

export function statisticsOf({ traces, regparam, statistics }: Outcome): Statistic[] {
  return [
    ...traces.flatMap((trace, index) => traceStatistics(trace, traces.length > 1 ? ` ${index + 1}` : "")),
    statistic("α", regparam || null, "The regularisation parameter. A larger one gives a smoother P(r)."),
    statistic(
      "χ²/dof",
      statistics.reducedChiSquare,
      "Reduced chi-square, with each trace's noise. Near 1 the fit leaves only noise; well above, the model misses something.",
    ),
    statistic(
      "RMSD",
      statistics.rmsd,
      "The root mean square of the residuals, as a share of the trace's largest value.",
    ),
    statistic(
      "R²",
      statistics.rSquared,
      "The share of the trace's variance that the model explains. A wrong model can come near 1 too.",
      4,
    ),
    statistic(
      "dof",
      statistics.dof,
      "Degrees of freedom: the points fitted, less the effective number of parameters, which smoothing makes fractional.",
      1,
    ),
    statistic(
      "AIC",
      statistics.aic,
      "Akaike's criterion weighs the fit against the number of parameters. Lower is better, on the same points.",
      1,
    ),
    statistic(
      "AICc",
      statistics.aicc,
      "AIC, corrected for few points. Lower by 10 is clearly better, and by 2 hardly.",
      1,
    ),
    statistic(
      "BIC",
      statistics.bic,
      "The Bayesian criterion. It is read like AIC, but charges more for each parameter.",
      1,
    ),
  ];
}
