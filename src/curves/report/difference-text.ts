import { brief } from "../../base/words.ts";
import type { FTest } from "../../inference/criteria.ts";
import type { Contrast, Difference, Test } from "../differences.ts";

const SMALLEST_P = 1e-4;

export const pText = (pValue: number): string => (pValue < SMALLEST_P ? `< ${SMALLEST_P}` : brief(pValue, 2));

function testText({ statistic, pValue }: Test): string {
  const p = `p ${pValue < SMALLEST_P ? "" : "= "}${pText(pValue)}`;
  if (statistic === undefined) return `Wald test, ${p}`;
  return `${statistic.dof.length > 1 ? "F" : "χ²"}(${statistic.dof.join(", ")}) = ${brief(statistic.value, 3)}, ${p}`;
}

export const fTestText = ({ f, numeratorDof, denominatorDof, pValue }: FTest): string =>
  testText({ statistic: { value: f, dof: [numeratorDof, denominatorDof] }, pValue });

/** Three digits, or as many as it takes to tell a ratio from 1. */
export function contrastText(value: number | null, { ci: [low, high] }: Contrast): string {
  if (value === null) return "no limit";
  const width = (high ?? Infinity) - (low ?? -Infinity);
  return brief(value, Math.min(Math.max(3, Math.ceil(Math.log10(Math.abs(value) / width)) + 2 || 0), 10));
}

export const intervalOf = (contrast: Contrast): string =>
  contrast.ci.map((end) => contrastText(end, contrast)).join(" to ");

export interface Subject {
  readonly label: string;
  readonly unit?: string;
  /** Of all datasets. */
  readonly names: readonly string[];
}

/** The answer in one sentence, and a second if it is in doubt. */
export function differenceSentence(difference: Difference, { label, unit, names }: Subject): string {
  const { scale, level, datasets, test, contrasts, doubt } = difference;
  const widest = contrasts.reduce((best, contrast) => (contrast.value > best.value ? contrast : best));
  const [greater, lesser] = [names[widest.greater], names[widest.lesser]];
  const among =
    datasets.length > 2 ? `the ${datasets.length} datasets` : datasets.map((at) => names[at]).join(" and ");
  const differs = doubt === undefined ? "differs" : "seems to differ";
  const finding =
    test.pValue < 1 - level
      ? `${label} ${differs} between ${among}`
      : `The data do not show that ${label} differs between ${among}`;
  const size = contrastText(widest.value, widest);
  const gap =
    scale === "ratio"
      ? `for ${greater} it is ${size} times that for ${lesser}`
      : `for ${greater} it is ${size}${unit ? ` ${unit}` : ""} above that for ${lesser}`;
  const interval = `${brief(100 * level)}% interval ${intervalOf(widest)}`;
  const isUndetermined = widest.ci.includes(null) && (widest.pValue ?? 1) >= 1 - level;
  const extent = isUndetermined
    ? `the ${scale} of ${greater} and ${lesser} is not determined`
    : `${gap} (${interval})${contrasts.length > 1 ? ", the widest gap" : ""}`;
  const sentence = `${finding} (${testText(test)}): ${extent}.`;
  return doubt === undefined ? sentence : `${sentence} The fit is doubtful: ${doubt}`;
}

/** For the methods of a paper. */
export function differenceMethod({ method, contrasts }: Difference, label: string): string {
  const test = {
    f: "the extra sum-of-squares F test against a fit with one common value, with profile-likelihood intervals",
    "likelihood-ratio":
      "the likelihood-ratio test against a fit with one common value, with profile-likelihood intervals",
    wald: "Wald tests and intervals from the covariance of one fit to all of them",
  }[method];
  const correction =
    contrasts.length > 1 ? `, and Bonferroni's correction for ${contrasts.length} pairs` : "";
  return `${label} was compared between datasets by ${test}${correction}.`;
}
