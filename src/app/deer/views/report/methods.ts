import { listed } from "../../../../base/words.ts";
import { DEFAULT_GRID, describeDistances, spacingOf } from "../../../../deer/model/grid.ts";
import { EXPERIMENTS } from "../../../../deer/physics/experiments.ts";
import { formatNumber } from "../../../../formats/rounding.ts";
import { CRITERION_TITLES } from "../../../../solve/linear/criterion-names.ts";
import { statesOf, variantsOf } from "../outcome.ts";
import type { Fitted } from "./settings.ts";

const list = (items: readonly (string | number)[]): string => listed(items, Infinity);
const short = (value: number): string => formatNumber(value, 3);

const BACKGROUNDS = new Map([
  ["none", "no background"],
  ["hom3d", "a homogeneous three-dimensional background"],
  ["hom3dex", "a homogeneous three-dimensional background with an excluded volume"],
  ["homstretched", "a homogeneous background with a fitted stretching exponent"],
  ["homcurved", "a homogeneous background with a quadratic term in its exponent"],
  ["prodstrexp", "a background that is a product of two stretched exponentials"],
  ["homfractal", "a homogeneous background of fractal dimension"],
  ["exp", "an exponential background"],
  ["strexp", "a stretched-exponential background"],
]);

function modelOf({ settings, traceSettings }: Fitted, index: number): string {
  const {
    experiment,
    harmonics = [1],
    background = settings.background ?? "hom3d",
  } = traceSettings[index] ?? {};
  const pathways = experiment?.pathways ?? [1];
  const signal = experiment
    ? `${EXPERIMENTS[experiment.name].title} (delays ${list(experiment.delays.map((delay) => formatNumber(delay, 4)))} µs) with dipolar pathway${pathways.length > 1 ? "s" : ""} ${list(pathways)}`
    : harmonics.length > 1
      ? `${harmonics.length} dipolar pathways with free refocusing times`
      : "one dipolar pathway with a free refocusing time";
  return `${signal} and ${BACKGROUNDS.get(background) ?? `the background “${background}”`}`;
}

function preparation({ result: { traces }, traceSettings }: Fitted): string {
  const masked = traces.reduce((sum, trace) => sum + trace.masked, 0);
  const points = traces.reduce((sum, trace) => sum + trace.points, masked);
  const phased = traces.some(({ phase }) => phase !== 0) ? "phase-corrected and " : "";
  const ghosts = traceSettings.some(({ suppressGhosts = 2 }) => suppressGhosts > 2)
    ? " Ghost peaks were suppressed by raising the data to the power 1/(N − 1) for N spins."
    : "";
  return `The data were ${phased}scaled to a maximum of 1${masked > 0 ? `, and ${masked} of ${points} points were masked` : ""}.${ghosts}`;
}

function distribution({ settings }: Fitted): string {
  const grid = `from ${describeDistances(settings.r ?? DEFAULT_GRID)}`;
  if ((settings.spins ?? 2) > 2)
    return `The distances between ${settings.spins} spins followed a multivariate Gaussian.`;
  const forms = [settings.distribution ?? "nonparametric"]
    .flat()
    .map((name) => (name === "nonparametric" ? "non-parametric and non-negative" : `of the form “${name}”`));
  const form = forms.length > 1 ? `a mixture of ${forms.length} states (${forms.join("; ")})` : forms[0];
  return `The distance distribution was ${form}, on a grid ${grid}, and was fitted by least squares together with the background.`;
}

function regularisation({
  result,
  settings: { regparam = "aic", operator = 2, r = DEFAULT_GRID },
}: Fitted): string {
  if (result.regparam === 0) return "";
  const differences =
    spacingOf(r) === "even"
      ? `differences of order ${operator}`
      : `divided differences of order ${operator}, scaled to the mean step,`;
  const penalised = typeof operator === "number" ? differences : "a custom operator";
  const choice = typeof regparam === "number" ? "" : ` (chosen by: ${CRITERION_TITLES[regparam]})`;
  return `Tikhonov regularisation used ${penalised} and α = ${short(result.regparam)}${choice}.`;
}

function penalties({ result, settings }: Fitted): string {
  const terms = (settings.penalties ?? []).map(
    ({ term }, index) =>
      `${typeof term === "string" ? term : "a custom term"} (weight ${short(result.penaltyWeights[index])})`,
  );
  return terms.length === 0 ? "" : `The cost included a penalty for ${list(terms)}.`;
}

function uncertainty({
  result: { errors, bootstrap, regparam },
  settings: { bandSmoothing = 1 },
}: Fitted): string {
  if (errors.method === "none") return "No uncertainties were estimated.";
  const cautious =
    regparam > 0 && bandSmoothing < 1 ? `, computed with ${short(bandSmoothing)} times that α` : "";
  const band =
    regparam > 0
      ? " The band of P(r) is the scatter of non-negative solutions under perturbed data and smoothing."
      : "";
  if (errors.method === "covariance" || !bootstrap)
    return `Uncertainties were propagated from the covariance matrix${cautious}.${band}`;
  const failed = bootstrap.failed > 0 ? ` (${bootstrap.failed} failed)` : "";
  const widened = regparam > 0 ? ", widened to allow for smoothing" : "";
  return `Uncertainties come from ${bootstrap.samples} bootstrap samples${failed}${widened}.`;
}

function validation({ result }: Fitted): string {
  const variants = variantsOf(result);
  if (variants.length === 0) return "";
  const topics = list([...new Set(variants.map(({ topic }) => topic.toLowerCase()))]);
  return `The fit was repeated with ${variants.length} other choices of ${topics}, and the largest change was added in quadrature to the band and to the intervals of the distances.`;
}

function introduction({ result }: Fitted, product: string): string {
  const count = result.traces.length;
  if (count > 1) return `${count} traces were fitted globally with ${product}.`;
  if (!("verdict" in result)) return `The trace was analysed with ${product}.`;
  const subject = result.experiment === "ridme" ? "RIDME trace" : "trace";
  return `The ${subject} was analysed automatically with ${product}.`;
}

export function methodsParagraph(fitted: Fitted, product: string): string {
  const { result } = fitted;
  const models = [...new Set(result.traces.map((_, index) => modelOf(fitted, index)))];
  return [
    introduction(fitted, product),
    preparation(fitted),
    `The signal was modelled as ${models.join("; or as ")}.`,
    ...(statesOf(result).length > 0
      ? [
          distribution(fitted),
          regularisation(fitted),
          penalties(fitted),
          uncertainty(fitted),
          validation(fitted),
        ]
      : ["No dipolar modulation was found, so no distances are reported."]),
    result.status === "converged" ? "" : "The fit did not converge.",
  ]
    .filter(Boolean)
    .join(" ");
}
