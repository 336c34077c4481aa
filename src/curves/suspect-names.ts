import type { Repair, Warning } from "../base/errors.ts";
import { inputRepairs, renamed } from "../formula/pasted/input-repairs.ts";
import { type Edit, edited } from "../formula/repair.ts";
import { type Expression, type Formula, partsOf } from "../formula/syntax.ts";
import { findModel } from "./catalogue/index.ts";
import { readModels } from "./kinds/index.ts";
import type { Component, Model } from "./model.ts";
import type { Problem } from "./problem/problem.ts";

/** A parameter that was probably meant as something else. */
export interface Suspect {
  /** As the model names it. */
  readonly name: string;
  readonly message: string;
  /** For the component's formula. */
  readonly repair?: Repair;
  readonly source: string;
}

type Doubt = Pick<Suspect, "repair"> & { readonly advice: string };
type Power = Extract<Expression, { type: "power" }>;

/** An energy may well be squared, so a capital E is doubted only under an exponent that is more than a number. */
function asExponential(name: string, formula: Formula): Doubt | undefined {
  const powers = partsOf(formula).filter(
    (part): part is Power =>
      part.type === "power" &&
      part.base.type === "name" &&
      part.base.name === name &&
      (name !== "E" || part.exponent.type !== "number"),
  );
  if (powers.length === 0) return undefined;
  const { source } = formula;
  const edits = powers.flatMap(({ start, end, base, exponent }): Edit[] => {
    const [sign] = /^[\s)]*(?:\.?\^|\*\*)\s*/.exec(source.slice(base.end, end)) ?? [];
    if (sign === undefined) return [];
    const head = { start, end: base.end + sign.length };
    const isBracketed = source[head.end] === "(" && exponent.end < end;
    return isBracketed
      ? [{ ...head, text: "exp" }]
      : [
          { ...head, text: "exp(" },
          { start: end, end, text: ")" },
        ];
  });
  const repair =
    edits.length > 0 ? { label: `Write exp(…) for ${name}^`, formula: edited(source, edits) } : undefined;
  return { advice: "For the exponential, write exp(…).", repair };
}

/** An earlier name that differs only in case. Single letters such as `A` and `a` are often meant to differ. */
function twinOf(name: string, { formula, names }: Component): string | undefined {
  const all = [...formula.definitions.map((line) => line.name), ...names.keys()];
  const first = name.length > 1 ? all.find((other) => other.toLowerCase() === name.toLowerCase()) : name;
  return first === name ? undefined : first;
}

function doubtAbout(
  name: string,
  component: Component,
  model: Model,
  xName: string | undefined,
): Doubt | undefined {
  const { formula, inputs, declared } = component;
  const { source } = formula;
  if (["e", "E", "exp"].includes(name)) {
    const doubt = asExponential(name, formula);
    if (doubt !== undefined) return doubt;
  }
  if (name === "Pi" || name === "PI")
    return {
      advice: "For 3.14159…, write pi.",
      repair: { label: `Read ${name} as π`, formula: renamed(source, name, "pi") },
    };
  if (findModel(name) && source.split("+").some((term) => term.trim() === name))
    return { advice: "To add the catalogue model, make it a component." };
  const twin = inputs.has("X") ? twinOf(name, component) : undefined;
  if (twin !== undefined) {
    const repair = { label: `Write ${twin} for ${name}`, formula: renamed(source, name, twin) };
    return { advice: `In Prism it would be ${twin}, but here case matters.`, repair };
  }
  const [input = "x"] = inputs.keys();
  // The text or the data point to one input, and the rules have chosen another.
  const isRival =
    declared === undefined
      ? name === "X" && inputs.size > 0
      : inputs.size > 0
        ? name === xName
        : declared.length === 1 && name === declared[0];
  if (isRival) return { advice: `The input is ${input}.` };
  const isBare = source.trim() === name;
  if (model.usesInput || isBare || model.inputCount > 1) return undefined;
  const [repair] = inputRepairs(source, [name], xName);
  return repair && { advice: "The formula has no input, so it is a flat line.", repair };
}

/** An unknown name is a parameter, which is not what was meant by `e^x`, `2*Pi`, or `gaussian + b*x`. */
export function suspectsOf(model: Model, xName: string | undefined): Suspect[] {
  return model.components
    .filter(({ entry }) => entry === undefined)
    .flatMap((component) =>
      [...component.names].flatMap(([own, name]) => {
        const { advice, repair } = doubtAbout(own, component, model, xName) ?? {};
        const { source } = component.formula;
        return advice
          ? [{ name, message: `${own} is fitted as a parameter. ${advice}`, repair, source }]
          : [];
      }),
    );
}

/** A model is read once and fitted many times. It is read for one `xName`. */
const suspects = new WeakMap<Model, Suspect[]>();

export function suspectNames({ job, parameters }: Problem): Warning[] {
  const messages = new Set<string>();
  for (const [dataset, { written: model }] of readModels(job).entries()) {
    if (model === undefined) continue;
    const known = suspects.get(model) ?? suspectsOf(model, job.datasets[dataset].xName);
    suspects.set(model, known);
    for (const { name, message } of known)
      if (parameters.locals[dataset].get(name)?.role === "free") messages.add(message);
  }
  return [...messages].map((message) => ({ code: "suspect-name", message }));
}
