import type { Choice, DeerAnalysis } from "../../deer/automatic/analysis.ts";
import type { DeerResult, DistanceDistribution } from "../../deer/result.ts";
import { formatNumber } from "../../formats/rounding.ts";
import type { Estimate } from "../../inference/estimate.ts";
import { criterionText, estimateCells, intervalText, numberText } from "../estimate-text.ts";
import { backendRow, samplesText } from "../fit-report.ts";
import { goodnessRows, lastValueRows, percent, type Rows, statusRow } from "../fit-tables.ts";
import { alignColumns, joinSections, warningLines, warningsCell } from "../terminal.ts";

/** What the command gives: a fit, perhaps with the decisions or the comparison that led to it. */
export type Findings = DeerResult &
  Partial<Pick<DeerAnalysis, "verdict" | "decisions" | "validation">> & {
    readonly choice?: Omit<Choice, "result">;
  };

export const hasDistances = ({ status, verdict }: Findings): boolean =>
  status === "converged" && verdict?.code !== "no-modulation";

function headRows({ status, stop, verdict, backend, errors, bootstrap, execution }: Findings): Rows {
  return [
    statusRow({ status, stop }),
    ...(verdict
      ? [["Verdict", verdict.code === "doubtful" ? `DOUBTFUL. ${verdict.message}` : verdict.message]]
      : []),
    ["Errors", errors.method === "none" ? "None" : `From the ${errors.method}${samplesText(bootstrap)}`],
    backendRow(backend, `${execution.solver} least squares`, execution),
  ];
}

function traceRows({ traces }: Findings): Rows {
  return [
    ["Trace", "Points", "Masked", "Unit", "tmin (µs)", "Phase", "Noise", "RMSD", "Depth", "Depth/noise"],
    ...traces.map((trace, index) => [
      traces.length > 1 ? `${index + 1}: ${trace.name}` : (trace.name ?? ""),
      `${trace.points}`,
      `${trace.masked}`,
      trace.timeUnit.replace("u", "µ"),
      formatNumber(trace.tmin, 4),
      `${trace.phase.toFixed(1)}°`,
      ...[trace.noise, trace.rmsd, trace.modulationDepth, trace.signalToNoise].map((size) =>
        numberText(size, 3),
      ),
    ]),
  ];
}

function choiceRows({ choice }: Findings): Rows {
  if (!choice) return [];
  return [
    ["Model", choice.criterion.toUpperCase(), "Weight", "RMSD"],
    ...choice.candidates.map(({ label, criterion, weight, rmsd }, index) => [
      label,
      criterion === null ? "not converged" : criterionText(criterion),
      weight?.toFixed(3) ?? "",
      formatNumber(rmsd, 4),
      index === choice.best ? "chosen" : "",
    ]),
  ];
}

function estimateRows(
  heading: string,
  estimates: Readonly<Record<string, Estimate & { unit?: string }>>,
  level: number,
): Rows {
  return [
    [heading, "Value", "Std. error", `${percent(level)} interval`],
    ...Object.entries(estimates).map(([name, estimate]) => [
      estimate.unit ? `${name} (${estimate.unit})` : name,
      ...estimateCells(estimate),
      intervalText(estimate.ci, estimate.stderr),
    ]),
  ];
}

function peakRows({ peaks, states }: Findings): Rows {
  if (states || peaks.length === 0) return [];
  const isValidated = peaks.some(({ survives }) => survives !== undefined);
  return [
    ["Peak", "Position (nm)", "Width (nm)", "Share", isValidated ? "Survives every choice" : ""],
    ...peaks.map(({ position, width, share, survives }, index) => [
      `${index + 1}`,
      ...[position, width, share].map((estimate) => estimateCells(estimate).join(" ")),
      isValidated ? (survives ? "yes" : "no") : "",
    ]),
  ];
}

function variantRows({ validation }: Findings): Rows {
  if (!validation) return [];
  return [
    ["Other choice (included in the intervals)", "Mean (nm)", "Width (nm)", "Overlap"],
    ...validation.variants.map(({ topic, choice, mean, width, overlap }) => [
      `${topic}: ${choice}`,
      ...[mean, width, overlap].map((value) => value.toFixed(2)),
    ]),
  ];
}

function fitTables(findings: Findings): Rows[] {
  const { status, parameters, level, distribution, states, statistics, regparam, penaltyWeights } = findings;
  if (status !== "converged") return [lastValueRows(parameters)];
  if (!hasDistances(findings)) return [];
  const moments = (state: DistanceDistribution, index: number): Rows =>
    estimateRows(
      states ? `State ${String.fromCharCode(65 + index)} (nm)` : "Distance (nm)",
      state.moments,
      level,
    );
  const { r } = distribution;
  const { shape, width, mean } = findings.reliability;
  const figures = [
    ["Distances", `${r[0]} to ${r.at(-1)} nm, ${r.length} points`],
    [
      "Reliable up to",
      `${shape.toFixed(1)} nm for the shape, ${width.toFixed(1)} for the width, ${mean.toFixed(1)} for the mean`,
    ],
    ["Regularisation α", regparam > 0 ? formatNumber(regparam, 4) : ""],
    ["Penalty weights", penaltyWeights.map((weight) => formatNumber(weight, 3)).join(", ")],
    ["Degrees of freedom", formatNumber(statistics.dof, 4)],
    ["Reduced chi-square", numberText(statistics.reducedChiSquare, 4)],
    ...goodnessRows(statistics),
  ];
  return [
    estimateRows("Parameter", parameters, level),
    ...(states ?? [distribution]).map(moments),
    peakRows(findings),
    variantRows(findings),
    figures.filter(([, value]) => value !== ""),
  ];
}

export function formatDeer(findings: Findings): string {
  const decisions = findings.decisions?.map(({ topic, choice, reason }) => [topic, `${choice}. ${reason}`]);
  const tables = [
    headRows(findings),
    decisions ?? [],
    choiceRows(findings),
    traceRows(findings),
    ...fitTables(findings),
  ];
  return joinSections([
    ...tables.map(alignColumns),
    warningLines(findings.warnings),
    findings.status === "converged" ? [] : ["The fit did NOT converge: do not use these values."],
  ]);
}

/** The cells of a trace's line in a table of several, each readable by itself. */
export function summaryCells(findings: Findings): string[] {
  const { status, verdict, distribution, states, traces, warnings } = findings;
  if (status !== "converged") return ["NOT CONVERGED"];
  const head = verdict?.code ?? status;
  if (!hasDistances(findings)) return [head];
  const of = states ? "_A" : "";
  return [
    head,
    ...(["mean", "width"] as const).map(
      (name) => `${name}${of} = ${estimateCells(distribution.moments[name]).join(" ")} nm`,
    ),
    `depth = ${formatNumber(traces[0].modulationDepth, 3)}`,
    `rmsd = ${formatNumber(traces[0].rmsd, 3)}`,
    `noise = ${formatNumber(traces[0].noise, 3)}`,
    warningsCell(warnings),
  ];
}
