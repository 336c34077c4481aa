/** Complex data are two datasets, the real and the imaginary part, that have all their parameters in common. */

import { InputError } from "../../base/errors.ts";
import type { Dataset, Numbers } from "../job.ts";

export type ComplexPart = NonNullable<Dataset["part"]>;

/** What two columns hold: the parts, or a magnitude and a phase in some unit. */
export const COLUMN_FORMS = ["parts", "degrees", "radians", "decibels"] as const;
export type ColumnForm = (typeof COLUMN_FORMS)[number];

/** The real and imaginary parts. A magnitude in decibels goes with a phase in degrees. */
export function partsFrom<Column extends Numbers>(
  first: Column,
  second: Column,
  form: ColumnForm,
): (Column | Float64Array)[] {
  if (form === "parts") return [first, second];
  const radians = form === "radians" ? 1 : Math.PI / 180;
  const along = (project: (angle: number) => number): Float64Array =>
    Float64Array.from(first, (value, row) => {
      const magnitude = form === "decibels" ? 10 ** ((value ?? NaN) / 20) : (value ?? NaN);
      return magnitude * project(radians * (second[row] ?? NaN));
    });
  return [along(Math.cos), along(Math.sin)];
}

/** What makes a dataset complex, beside its y. */
export interface SecondColumn {
  /** The imaginary part, with y as the real one. */
  readonly yImag?: Numbers;
  /** The phase, with y as the magnitude. */
  readonly yPhase?: Numbers;
  /** Of the phase: degrees by default. "decibels" says that y is 20·log10 of the magnitude, beside degrees. */
  readonly polar?: "degrees" | "radians" | "decibels";
}

function checkLengths(y: Numbers, second: Numbers, label: string): void {
  if (typeof second?.length === "number" && second.length === y?.length) return;
  throw new InputError("invalid", `${label} must be a column with as many values as y.`);
}

/** The datasets, with each complex one as its two parts. */
export function withParts(datasets: readonly (Dataset & SecondColumn)[]): readonly Dataset[] {
  if (!datasets.some((one) => "yImag" in one || "yPhase" in one || "polar" in one)) return datasets;
  return datasets.flatMap(({ yImag, yPhase, polar = "degrees", ...dataset }, index): Dataset[] => {
    const second = yImag ?? yPhase;
    if (second === undefined) return [dataset];
    if (yImag && yPhase) throw new InputError("invalid", "Give an imaginary part or a phase, not both.");
    if (!COLUMN_FORMS.includes(polar))
      throw new InputError("invalid", 'Bad setting polar: expected "degrees", "radians" or "decibels".');
    checkLengths(dataset.y, second, yImag ? "yImag" : "yPhase");
    const [re, im] = partsFrom(dataset.y, second, yImag ? "parts" : polar);
    const { name = datasets.length > 1 ? `dataset ${index + 1}` : "y" } = dataset;
    return [
      { ...dataset, name: `${name} [real]`, experiment: index, part: "real", y: re, otherPart: im },
      { ...dataset, name: `${name} [imaginary]`, experiment: index, part: "imaginary", y: im, otherPart: re },
    ];
  });
}

/** For each dataset, the position of the first one of its spectrum. The nth real part of an experiment goes with the nth imaginary one. */
export function pairUp(datasets: readonly Pick<Dataset, "part" | "experiment" | "groupName">[]): number[] {
  const waiting = new Map<string, number[]>();
  return datasets.map(({ part, experiment, groupName }, index) => {
    if (part === undefined) return index;
    const keyOf = (isReal: boolean): string => JSON.stringify([experiment, groupName, isReal]);
    const first = waiting.get(keyOf(part !== "real"))?.shift();
    const own = keyOf(part === "real");
    if (first === undefined) waiting.set(own, [...(waiting.get(own) ?? []), index]);
    return first ?? index;
  });
}

const HERTZ: Readonly<Record<string, number>> = {
  mHz: 1e-3,
  kHz: 1e3,
  KHz: 1e3,
  MHz: 1e6,
  GHz: 1e9,
  THz: 1e12,
};

/** The unit of x in hertz, as its heading states it. */
export function hertzOf({ xUnit, xName }: Pick<Dataset, "xUnit" | "xName">): number {
  const text = xUnit ?? xName ?? "";
  if (/(?<![a-z])rad\s*(?:\/\s*s|[ ·_]s)/i.test(text)) return 1 / (2 * Math.PI);
  return HERTZ[/(?<![a-zA-Z])[mkKMGT]Hz(?![a-zA-Z])/.exec(text)?.[0] ?? ""] ?? 1;
}

/** Refuses complex data under a real model, and the reverse. */
export function checkParts({ name, part, otherPart, weighting, sigmaX }: Dataset, isComplex: boolean): void {
  const refuse = (message: string): never => {
    throw new InputError("complex", message, { file: name });
  };
  if (isComplex && part === undefined)
    refuse(
      `The model is complex, but ${name ?? "y"} has no imaginary part. Name the column of that part or of the phase, or fit real(), imag(), abs() or arg() of a formula.`,
    );
  if (!isComplex && part !== undefined)
    refuse(
      "The data are complex, but the model is real. Write the imaginary unit as 1i, since i and j are parameters, or a circuit such as R0-p(R1,C1).",
    );
  if (part && sigmaX)
    refuse("Errors in x are for real data, since the two parts of a row would each move x their own way.");
  if (weighting === "modulus" && otherPart === undefined)
    refuse(`Weighting by the modulus needs both parts of complex data, and ${name ?? "y"} has one.`);
}
