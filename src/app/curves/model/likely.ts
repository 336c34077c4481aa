import { FORMULA_GROUPS, findModel } from "../../../curves/catalogue/index.ts";
import type { Dataset } from "../../../curves/job.ts";
import type { RankedModel, Ranking, RankRequest } from "../../../curves/rank.ts";
import { simulateCurve } from "../../../curves/simulate.ts";
import { Random } from "../../../numerics/random.ts";
import { type CurveDocument, type DatasetChoice, EMPTY_DOCUMENT } from "../../../session/document.ts";
import { pointsOf } from "../../../session/points.ts";
import { pick } from "../../plot/thin.ts";
import { suitsLogAxis } from "../log-axis.ts";
import { MOST_NAMED, spanOf } from "../views/fit/scene.ts";

export type Fitted = Pick<RankedModel, "model" | "result">;

const MOST_ROWS = 200;
const MOST_OFFERED = 3;
/** Signs that a model has more parameters than the data support, or is imitating another. */
const OVERFITTING_SIGNS = ["unidentifiable", "ill-conditioned", "at-bound"];

/** A BIC this far above the least is commonly taken as decisive. */
const WORST_BIC = 10;
/** How far a curve must go up and down, in units of its height: a flank alone can imitate any rise or fall. */
const LEAST_VARIATION: Readonly<Record<string, number>> = { Peaks: 1.25, Oscillations: 2.5 };
/** Refinements that take most of the time to try. Whoever needs one knows it, and the full ranking has them. */
const LEFT_OUT = [
  "quintic",
  "triple_exponential",
  "gaussian_area",
  "voigt",
  "pearson7",
  "fano",
  "dose_response_5pl",
  "dose_response_biphasic",
  "erf_step",
  "two_site_binding",
  "tight_binding",
  "gaussian_damped_sine",
  "two_sines",
  "richards",
  "emg + constant",
  "lognormal + constant",
];

const CANDIDATES = Object.entries(FORMULA_GROUPS).flatMap(([group, entries]) =>
  entries
    .flatMap(({ name }) => (group === "Peaks" ? [name, `${name} + constant`] : [name]))
    .filter((model) => !LEFT_OUT.some((name) => model.startsWith(name)))
    .map((model) => ({ model, group })),
);

/** Of many datasets, the one whose y spans most: the first well of a plate is often a blank. */
export function widestRangeOf(
  document: Pick<CurveDocument, "tables" | "datasets" | "normalise">,
): DatasetChoice | undefined {
  const { datasets } = document;
  if (datasets.length <= MOST_NAMED) return undefined;
  const spans = datasets.map((choice) => spanOf(pointsOf({ ...EMPTY_DOCUMENT, ...document }, choice).y));
  return datasets[spans.indexOf(Math.max(...spans))];
}

/** One row from each equal stretch, at random: an even stride would alias an oscillation. */
function someRows(count: number): number[] {
  if (count <= MOST_ROWS) return Array.from({ length: count }, (_, row) => row);
  const random = new Random(1);
  const edge = (at: number): number => Math.floor((at * count) / MOST_ROWS);
  return Array.from(
    { length: MOST_ROWS },
    (_, at) => edge(at) + Math.floor(random.uniform() * (edge(at + 1) - edge(at))),
  );
}

/** A ranking that takes the same short time for any dataset with one input. */
export function quickRanking({ x, y, sigma, weighting, exclude, excludeRanges }: Dataset): RankRequest {
  const excluded = new Set(exclude);
  const across = x[0] as Float64Array;
  const rows = someRows(y.length)
    .filter((row) => !excluded.has(row) && Number.isFinite(across[row]))
    .sort((a, b) => across[a] - across[b]);
  const dataset = {
    x: [pick(across, rows)],
    y: pick(y as Float64Array, rows),
    sigma: sigma && pick(sigma as Float64Array, rows),
    weighting,
    excludeRanges,
  };
  return { dataset, models: CANDIDATES.map(({ model }) => model), starts: 2 };
}

function totalVariationOf(y: Float64Array): number {
  let variation = 0;
  for (let at = 1; at < y.length; at++) variation += Math.abs(y[at] - y[at - 1]);
  return variation / (Math.max(...y) - Math.min(...y));
}

const groupOf = ({ model }: Fitted): string => CANDIDATES.find((one) => one.model === model)?.group ?? "";

/** What the look of the data adds to the BIC, which leans to simple models. `x` ascends. */
function shapePenaltyOf(one: Fitted, x: Float64Array): number {
  const { model, result } = one;
  if (result.warnings.some(({ code }) => OVERFITTING_SIGNS.includes(code))) return Infinity;
  const values = Object.entries(result.parameters).map(([name, { value }]) => [name, value]);
  const y = simulateCurve({ model, x, parameters: Object.fromEntries(values) });
  const [group, variation] = [groupOf(one), totalVariationOf(y)];
  if (variation < LEAST_VARIATION[model === "resonance" ? "Peaks" : group]) return Infinity;
  const opposite = y[y.length - 1] > y[0] ? "Decays" : "Growth";
  const isMisnamed = group === opposite && variation < LEAST_VARIATION.Peaks;
  const suitsSpacing = findModel(model)?.logarithmic === true && suitsLogAxis(x);
  return (WORST_BIC / 2) * (Number(isMisnamed) - Number(suitsSpacing));
}

/**
 * The few worth offering. Each group's best comes before any group's second: one curve goes by different names in
 * different fields, and the data cannot tell which is meant.
 */
export function likeliest({ dataset }: RankRequest, { ranked }: Ranking): Fitted[] {
  const scored = ranked
    // Equivalent fits take one BIC, or its rounding would choose among their names.
    .flatMap((first) =>
      [first, ...first.equivalent].map((one: Fitted) => ({
        one,
        score: (first.result.statistics.bic ?? Infinity) + shapePenaltyOf(one, dataset.x[0] as Float64Array),
      })),
    )
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score);
  const close = scored.filter(({ score }) => score <= scored[0].score + WORST_BIC).map(({ one }) => one);
  const groups = close.map(groupOf);
  const leaders = close.filter((_, at) => groups.indexOf(groups[at]) === at);
  return [...new Set([...leaders, ...close])].slice(0, MOST_OFFERED);
}
