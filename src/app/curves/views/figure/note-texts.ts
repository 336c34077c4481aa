import { InputError } from "../../../../base/errors.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";
import { formatNumber, roundToError, toPlaces } from "../../../../formats/rounding.ts";
import { type CurveDocument, modelOf } from "../../../../session/document.ts";
import type { Note } from "../../../../session/figure-style.ts";
import { readModelFor } from "../../../../session/layout.ts";
import { orInputError } from "../../../../session/refusal.ts";
import { escapeLabel } from "../../../plot/escape.ts";
import { richLabel, richNumber } from "../../../plot/markup.ts";
import { equationLines, richName } from "./equation.ts";

/** A dataset that is drawn, with its fit if that is an answer. */
export interface Subject {
  readonly index: number;
  /** In plotly's markup. */
  readonly label: string;
  readonly fit?: { readonly result: CurveResult; readonly index: number };
}

const MOST_LINES = 12;
const R_SQUARED = "R²";

/** A dataset's parameters by the names in its model, then the derived quantities. */
function estimatesOf({ fit }: Subject): Map<string, Estimate> {
  if (fit === undefined) return new Map();
  const { parameters, datasets } = fit.result;
  const own = Object.entries(datasets[fit.index].parameters).map(
    ([name, key]) => [name, parameters[key]] as const,
  );
  const derived = Object.entries(parameters).flatMap(([key, estimate]) => {
    const [name, number = fit.index + 1] = key.split("@");
    return estimate.role === "derived" && Number(number) === fit.index + 1 ? [[name, estimate] as const] : [];
  });
  // Where the logarithm of a dose is fitted, the dose is what readers look for.
  const doses = own.flatMap(([name, { companion }]) =>
    companion?.logScale ? [[`10^${name}`, companion] as const] : [],
  );
  return new Map([...own, ...doses, ...derived]);
}

/**
 * Errors of correlated parameters cancel in the curve, and errors of rounding do not. So each tenfold of the condition
 * number adds a digit, and the equation as written still gives the curve.
 */
function coefficient({ value, stderr }: Estimate, condition: number | null): string {
  const isExact = stderr === null || stderr < 1e-9 * Math.abs(value);
  return isExact
    ? formatNumber(value, 8)
    : roundToError(value, stderr * Math.min(1, 10 / (condition ?? 1))).value;
}

function equationOf(document: CurveDocument, subject: Subject, withNumbers: boolean): string[] {
  const choice = document.datasets[subject.index];
  const model = orInputError(() => readModelFor(document, choice, modelOf(document, choice)));
  if (model instanceof InputError || model.components.length === 0) return [];
  const estimates = withNumbers ? estimatesOf(subject) : undefined;
  return equationLines(model, (name) => {
    const estimate = estimates?.get(name);
    return estimate && coefficient(estimate, subject.fit?.result.statistics.condition ?? null);
  });
}

function equationsOf(document: CurveDocument, subjects: readonly Subject[], withNumbers: boolean): string[] {
  const equations = subjects.map((subject) => equationOf(document, subject, withNumbers));
  if (new Set(equations.map(String)).size === 1) return equations[0];
  return equations.flatMap(([first, ...rest], at) =>
    first ? [`${subjects[at].label}: ${first}`, ...rest] : [],
  );
}

function numberText({ value, stderr }: Estimate): string {
  const rounded = roundToError(value, stderr);
  if (rounded.error === null) return richNumber(rounded.value);
  const [[digits, power], [error, errorPower]] = [rounded.value.split("e"), rounded.error.split("e")];
  if (power === undefined || power !== errorPower)
    return `${richNumber(rounded.value)} ± ${richNumber(rounded.error)}`;
  return richNumber(`(${digits} ± ${error})e${power}`);
}

function valueText(name: string, estimate: Estimate): string {
  const { label = name, unit, stderr, role, atBound } = estimate;
  const remark = atBound ? "at a bound" : role === "fixed" ? "fixed" : "not determined";
  const parts = [numberText(estimate), unit && escapeLabel(unit), stderr === null && `(${remark})`];
  return `${richName(label)} = ${parts.filter(Boolean).join(" ")}`;
}

/** The names of the values that can be shown. */
export function valueNames(subjects: readonly Subject[]): string[] {
  return [...new Set(subjects.flatMap((subject) => [...estimatesOf(subject).keys()])), R_SQUARED];
}

/** Until the user chooses, a comparison of dose-response curves shows only their half-way doses. */
export function omittedFrom({ omit }: Note, subjects: readonly Subject[]): readonly string[] {
  if (omit !== undefined || subjects.length < 2) return omit ?? [];
  const doses = subjects.flatMap((subject) =>
    [...estimatesOf(subject)].filter(([, { logScale }]) => logScale),
  );
  return doses.length === 0
    ? []
    : valueNames(subjects).filter((name) => !doses.some(([dose]) => dose === name));
}

function valuesOf(subjects: readonly Subject[], omit: readonly string[]): string[] {
  const rows = subjects.map((subject) => {
    const row = new Map<string, { source: object; text: string }>();
    for (const [name, estimate] of estimatesOf(subject))
      row.set(name, { source: estimate, text: valueText(name, estimate) });
    const statistics = subject.fit?.result.statistics;
    if (typeof statistics?.rSquared === "number")
      row.set(R_SQUARED, {
        source: statistics,
        text: `${R_SQUARED} = ${richNumber(toPlaces(statistics.rSquared, 4))}`,
      });
    return row;
  });
  const names = valueNames(subjects).filter((name) => !omit.includes(name));
  return names.flatMap((name) => {
    const cells = rows.map((row) => row.get(name));
    const isCommon = cells.every((cell) => cell?.source === cells[0]?.source);
    return (isCommon ? cells.slice(0, 1) : cells).flatMap((cell, at) =>
      cell ? [`${isCommon ? "" : `${subjects[at].label}: `}${cell.text}`] : [],
    );
  });
}

/** The lines of each note. The equation holds the numbers, unless there are several fits or the values stand beside it. */
export function noteLines(
  document: CurveDocument,
  subjects: readonly Subject[],
  notes: readonly Note[],
): string[][] {
  const withNumbers = subjects.length === 1 && !notes.some(({ kind }) => kind === "values");
  return notes.map((note) => {
    const { kind, text = "" } = note;
    if (kind === "text") return text.trim() === "" ? [] : text.split("\n").map(richLabel);
    const lines =
      kind === "values"
        ? valuesOf(subjects, omittedFrom(note, subjects))
        : equationsOf(document, subjects, withNumbers);
    if (lines.length <= MOST_LINES) return lines;
    return [...lines.slice(0, MOST_LINES - 1), `… and ${lines.length - MOST_LINES + 1} more lines`];
  });
}

/** A dataset's name is plain text. What the user typed for the legend is not. */
export function legendLabel(
  typed: Readonly<Record<string, string>> | undefined,
  name: string,
): string | undefined {
  return typed && Object.hasOwn(typed, name) && typed[name] !== "" ? richLabel(typed[name]) : undefined;
}

export function subjectLabel({ view }: CurveDocument, name: string): string {
  return legendLabel(view.labels?.datasets, name) ?? escapeLabel(name);
}
