import { counted } from "../base/words.ts";
import { fTestText } from "../curves/report/difference-text.ts";
import type { CurveResult, Estimate } from "../curves/result.ts";
import { formatNumber, roundToError } from "../formats/rounding.ts";
import { criterionText, estimateCells, intervalText, numberText } from "./estimate-text.ts";

export type Rows = string[][];

export const percent = (level: number): string => `${formatNumber(100 * level)}%`;

function noteOn({ role, atBound, stderr }: Estimate): string {
  if (role === "tied" || role === "derived") return role;
  return atBound !== undefined && stderr !== null ? `at ${atBound} bound` : "";
}

export function statusRow({
  status,
  stop,
}: {
  status: CurveResult["status"];
  stop: { message: string };
}): string[] {
  return ["Status", `${status === "converged" ? "Converged." : "NOT CONVERGED."} ${stop.message}`];
}

export function lastValueRows(parameters: Readonly<Record<string, Estimate>>): Rows {
  const values = Object.entries(parameters).map(([name, { value }]) => [name, formatNumber(value)]);
  return [["Parameter", "Last value (not a fit)"], ...values];
}

export function goodnessRows({
  rSquared,
  aic,
  aicc,
  bic,
}: Record<"rSquared" | "aic" | "aicc" | "bic", number | null>): Rows {
  return [
    ["R²", numberText(rSquared)],
    ["AIC", criterionText(aic)],
    ["AICc", criterionText(aicc)],
    ["BIC", criterionText(bic)],
  ];
}

export function parameterRows({ status, parameters, level }: CurveResult): Rows {
  if (status !== "converged") return lastValueRows(parameters);
  const entries = Object.entries(parameters);
  const methods = (["profile", "bootstrap"] as const).filter((method) =>
    entries.some(([, estimate]) => estimate[method]),
  );
  const intervals = ["interval", ...methods].map((kind) => `${percent(level)} ${kind}`);
  const rows = entries.map(([name, estimate]) => [
    name,
    ...estimateCells(estimate),
    intervalText(estimate.ci, estimate.stderr),
    ...methods.map((method) => intervalText(estimate[method]?.ci, estimate.stderr)),
    noteOn(estimate),
  ]);
  return [["Parameter", "Value", "Std. error", ...intervals], ...rows];
}

export function posteriorRows({ posterior, parameters, level }: CurveResult): Rows {
  if (posterior === undefined) return [];
  const rows = Object.entries(parameters).flatMap(([name, { posterior: one }]) => {
    if (one === undefined) return [];
    const { value, error } = roundToError(one.median, one.sd);
    return [
      [name, value, error ?? "", intervalText(one.ci, one.sd), one.rhat.toFixed(3), one.ess.toFixed(0)],
    ];
  });
  const title = posterior.trusted ? "Posterior" : "Posterior (DOUBTFUL)";
  return [[title, "Median", "SD", `${percent(level)} credible`, "R-hat", "Effective draws"], ...rows];
}

export function statisticRows({ statistics, loss, noise, lackOfFit }: CurveResult, weighted: boolean): Rows {
  const { points, dof, chiSquare, rmsd, reducedChiSquare, pValue, cost } = statistics;
  const isChiSquare = weighted || noise !== undefined || loss === "poisson" || pValue !== null;
  return [
    ["Points", `${points} (${counted(dof, "degree")} of freedom)`],
    [`Cost (${loss} loss)`, loss === "linear" ? "" : numberText(cost)],
    [isChiSquare ? "Chi-square" : "Residual sum of squares", numberText(chiSquare)],
    ["Reduced chi-square", isChiSquare ? numberText(reducedChiSquare, 4) : ""],
    ["Chance of so large a chi-square", numberText(pValue, 3)],
    ["Lack of fit", lackOfFit ? fTestText(lackOfFit) : ""],
    ["RMS deviation", numberText(rmsd, 4)],
    ...goodnessRows(statistics),
  ].filter(([, value]) => value !== "");
}

export function datasetRows({ datasets }: CurveResult, weighted: boolean): Rows {
  if (datasets.length < 2) return [];
  return [
    ["Dataset", "Points", weighted ? "Weighted sum of squares" : "Sum of squares"],
    ...datasets.map(({ name, points, rss }, index) => [
      `${index + 1}: ${name}`,
      `${points}`,
      numberText(rss),
    ]),
  ];
}

/** The lower triangle. */
export function correlationRows({ covariance }: CurveResult): Rows {
  if (covariance === null) return [["This fit has no correlation matrix."]];
  const { names, correlation } = covariance;
  const entry = (value: number | null): string => (value?.toFixed(3) ?? "?").padStart(6);
  return [
    ["Correlation", ...names.map((name) => name.padStart(6))],
    ...names.map((name, row) => [name, ...correlation[row].slice(0, row + 1).map(entry)]),
  ];
}

export function inversionRows({ inversions = [], datasets, level }: CurveResult): Rows {
  if (inversions.length === 0) return [];
  const rows = inversions.map(({ dataset, y, x, stderr, ci, prediction }) => {
    const given = [`${dataset + 1}`, formatNumber(y)];
    if (x === null) return [...given, "not reached"];
    const { value, error } = roundToError(x, stderr);
    return [
      ...given,
      value,
      error === null ? "" : `± ${error}`,
      intervalText(ci, stderr),
      intervalText(prediction, stderr),
    ];
  });
  const heading = [
    "Dataset",
    "At y",
    "x",
    "Std. error",
    `${percent(level)}, y exact`,
    `${percent(level)}, y measured once`,
  ];
  return [heading, ...rows].map((row) => (datasets.length > 1 ? row : row.slice(1)));
}

/** A column for each minimum, beside the reported one. */
export function minimumRows({ minima, parameters, statistics }: CurveResult): Rows {
  if (minima.length === 0) return [];
  return [
    ["Other minima", "Reported", ...minima.map((_, index) => `Other ${index + 1}`)],
    ["Cost", ...[statistics, ...minima].map(({ cost }) => numberText(cost))],
    ...Object.keys(minima[0].parameters).map((name) => [
      name,
      numberText(parameters[name]?.value ?? null),
      ...minima.map((minimum) => numberText(minimum.parameters[name])),
    ]),
  ];
}
