import { describePlaces, type Placed } from "../backends/places.ts";
import { counted } from "../base/words.ts";
import type { Dataset } from "../curves/job.ts";
import { NOISE_LAWS } from "../curves/noise/kinds.ts";
import type { CurveResult } from "../curves/result.ts";
import { formatNumber } from "../formats/rounding.ts";
import type { Selection } from "./datasets.ts";
import { modelText } from "./estimate-text.ts";
import {
  correlationRows,
  datasetRows,
  inversionRows,
  minimumRows,
  parameterRows,
  posteriorRows,
  type Rows,
  statisticRows,
  statusRow,
} from "./fit-tables.ts";
import { alignColumns, joinSections, warningLines } from "./terminal.ts";
import { verdictRows } from "./verdict-text.ts";

const BACKENDS = { wasm: "WebAssembly", webgpu: "WebGPU" } as const;

function describeData({ table, x, y, sigma, pair, sigmaX, response }: Selection): string {
  const role = (label: string, index: number): string => {
    const { name, unit, kind } = table.columns[index];
    const measure = kind === "date" ? "s since 1970" : unit;
    return `${label} = "${name}"${measure === undefined ? "" : ` (${measure})`}`;
  };
  const roles = x.map((column, index) => role(x.length > 1 ? `x${index + 1}` : "x", column));
  const [first, second] =
    pair?.form === "parts"
      ? ["real", "imaginary"]
      : pair?.form === "decibels"
        ? ["magnitude in dB", "phase in degrees"]
        : ["magnitude", `phase in ${pair?.form}`];
  if (pair) roles.push(role(first, y), role(`${pair.isNegated ? "minus " : ""}${second}`, pair.second));
  else roles.push(role("y", y));
  roles.push(...(sigma === undefined ? [] : [role("sigma", sigma)]));
  if (sigmaX !== undefined) roles.push(role("sigma of x", sigmaX));
  if (response !== undefined)
    roles.push(typeof response === "number" ? role("response", response) : `response from ${response.file}`);
  return `${table.name}, lines ${table.lines[0]} to ${table.lines.at(-1)}: ${roles.join(", ")}`;
}

type Work = Pick<CurveResult["execution"], "threads" | "iterations" | "milliseconds"> & {
  readonly stages?: readonly Placed[];
};

export function backendRow(backend: CurveResult["backend"], method: string, work: Work): string[] {
  const time = `${counted(work.iterations, "iteration")} in ${formatNumber(work.milliseconds, 3)} ms`;
  return [
    "Back end",
    `${describePlaces(work.stages) ?? BACKENDS[backend]}, ${method}, ${counted(work.threads, "thread")}: ${time}`,
  ];
}

export const samplesText = (bootstrap?: { samples: number; failed: number }): string =>
  bootstrap ? `; ${counted(bootstrap.samples - bootstrap.failed, "bootstrap sample")}` : "";

function describeNoise({ noise, loss, lossScale }: CurveResult): Rows {
  return [
    ...(noise ? [["Noise", `${noise}: ${NOISE_LAWS[noise].description}`]] : []),
    ...(lossScale === undefined ? [] : [["Loss", `${loss}, with the scale ${formatNumber(lossScale, 4)}`]]),
  ];
}

function describeErrors({ errors: { method, variance }, bootstrap }: CurveResult): string {
  if (method === "none") return "None";
  const scale =
    variance === "known" ? "the variance taken as known" : "the variance estimated from the residuals";
  return `From the ${method}, with ${scale}${samplesText(bootstrap)}`;
}

const numbered = (label: string, texts: readonly string[]): Rows =>
  texts.map((text, index) => [texts.length > 1 ? `${label} ${index + 1}` : label, text]);

export function formatFit(
  result: CurveResult,
  datasets: readonly Dataset[],
  selections: readonly Selection[],
  withCorrelation: boolean,
  notes: Rows = [],
): string {
  const converged = result.status === "converged";
  const weighted = datasets.some(
    ({ sigma, weighting = "none", weight = 1 }) => sigma || weighting !== "none" || weight !== 1,
  );
  const given = {
    absoluteSigma: result.errors.variance === "known" && result.loss === "linear" && !result.noise,
    weighting: datasets.some(({ weighting = "none" }) => weighting !== "none"),
  };
  const models = datasets.map(({ model }) => modelText(model));
  const tables = [
    [
      ...verdictRows(result.verdict, given),
      statusRow(result),
      ...numbered("Model", new Set(models).size > 1 ? models : [models[0]]),
      ...numbered("Data", selections.map(describeData)),
      ...describeNoise(result),
      ["Errors", describeErrors(result)],
      backendRow(result.backend, result.execution.precision, result.execution),
      ...notes,
    ],
    parameterRows(result),
    posteriorRows(result),
    statisticRows(result, weighted),
    datasetRows(result, weighted),
    withCorrelation ? correlationRows(result) : [],
    inversionRows(result),
    minimumRows(result),
  ];
  return joinSections([
    ...tables.map(alignColumns),
    warningLines(result.warnings),
    converged
      ? []
      : ["The fit did NOT converge: do not use these values. Try other starting values with --start."],
  ]);
}
