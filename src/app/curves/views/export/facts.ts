import { fTestText } from "../../../../curves/report/difference-text.ts";
import type { CurveResult } from "../../../../curves/result.ts";
import { formatNumber, toPlaces } from "../../../../formats/rounding.ts";
import type { CurveDocument } from "../../../../session/document.ts";
import { yColumnsOf } from "../../../../session/points.ts";
import type { Fact } from "../../../report/parts.tsx";
import { columnLabel } from "../../columns.ts";
import { STATISTICS } from "../StatisticsPanel.tsx";
import { modelText, weightText } from "./methods.ts";
import { answersOf, plotsOf, type Run } from "./run.ts";

const MOST_ROWS_LISTED = 20;

function exclusions({
  exclude,
  excludeRanges,
  replicates = [],
}: CurveDocument["datasets"][number]): string[] {
  const width = replicates.length + 1;
  const place = (point: number): string =>
    `${Math.floor(point / width) + 1}${width > 1 ? ` (replicate ${(point % width) + 1})` : ""}`;
  const rows =
    exclude.length > MOST_ROWS_LISTED ? `${exclude.length} rows` : `rows ${exclude.map(place).join(", ")}`;
  return [
    ...(exclude.length > 0 ? [rows] : []),
    ...excludeRanges.map(([from, to]) => `x from ${from ?? "−∞"} to ${to ?? "∞"}`),
  ];
}

export function dataFacts(run: Run, { tables }: CurveDocument): Fact[] {
  const plots = plotsOf(run);
  return run.job.datasets.map((choice, index) => {
    const { name, columns, rowCount, sampleOf } = tables[choice.table];
    const label = (column: number): string => columnLabel(columns[column]);
    const used = plots[index]?.residuals.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0);
    const width = yColumnsOf(choice).length;
    const excluded = exclusions(choice);
    const parts = [
      `${yColumnsOf(choice).map(label).join(", ")} against ${choice.x.map(label).join(", ")} in ${name}`,
      choice.sigma !== null && `σ from ${label(choice.sigma)}`,
      choice.sigmaX !== undefined && `σ of x from ${label(choice.sigmaX)}`,
      run.job.job.datasets[index].response &&
        choice.response !== undefined &&
        `response from ${label(choice.response)}`,
      sampleOf === undefined
        ? used !== undefined && `${used} of ${rowCount * width} ${width > 1 ? "values" : "rows"} fitted`
        : `${answersOf(run)[0].statistics.points} of ${sampleOf} rows fitted, and a sample of them drawn`,
      run.job.job.loss !== "poisson" && !run.job.job.noise && weightText(run.job.job.datasets[index]),
      excluded.length > 0 && `excluded: ${excluded.join(", ")}`,
    ];
    return [
      plots.length > 1 ? `${index + 1}. ${choice.name}` : choice.name,
      parts.filter(Boolean).join("; "),
    ];
  });
}

export function statisticsFacts({ statistics, lackOfFit }: CurveResult): Fact[] {
  const facts = STATISTICS.map(({ key, label, places }): Fact => {
    const value = statistics[key];
    if (value === null) return [label, "–"];
    return [label, places === undefined ? formatNumber(value, 4) : toPlaces(value, places)];
  });
  return lackOfFit ? [...facts, ["Lack of fit", fTestText(lackOfFit)]] : facts;
}

function written<Value>(
  settings: Readonly<Record<string, Value>> = {},
  write: (value: Value) => string,
): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} ${write(value)}`)
    .join(", ");
}

export function settingsFacts(run: Run): Fact[] {
  const { job, mode } = run.job;
  const models = job.datasets.map(modelText);
  const equals = (value: unknown): string => `= ${value}`;
  const [{ execution, backend }] = answersOf(run);
  const limits = (["xtol", "ftol", "gtol", "maxEvaluations", "starts"] as const)
    .filter((key) => job[key] !== undefined)
    .map((key) => `${key} ${job[key]}`);
  const facts: Fact[] = [
    ...(new Set(models).size === 1
      ? [["Model", models[0]] as const]
      : models.map((model, index): Fact => [`Model ${index + 1}`, model])),
    ["Starts", written(job.start, equals) || "automatic"],
    ["Fixed", written(job.fix, equals)],
    ["Bounds", written(job.bounds, ([low, high]) => `from ${low ?? "−∞"} to ${high ?? "∞"}`)],
    ["Ties", written(job.tie, equals)],
    ["Shared", mode === "global" && models.length > 1 ? (job.share ?? []).join(", ") : ""],
    ["Links", written(job.link, (members) => `= ${members.join(" = ")}`)],
    ["Derived", written(job.derive, equals)],
    ["Noise", job.noise ?? ""],
    ["Priors", written(job.priors, (prior) => `~ ${prior}`)],
    ["Penalties", (job.penalties ?? []).join(", ")],
    [
      "Solver",
      [
        `${job.loss ?? "linear"} loss`,
        ...limits,
        `seed ${job.seed ?? 1}`,
        `${backend}, ${execution.precision}`,
      ].join("; "),
    ],
  ];
  return facts.filter(([, text]) => text !== "");
}
