import { Cache } from "../base/cache.ts";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { type Resolver, resolveInput } from "../formula/build.ts";
import { imaginaryPart, isComplex, realPart } from "../formula/complex/parts.ts";
import { Graph, reachable } from "../formula/graph.ts";
import type { Node } from "../formula/node.ts";
import { buildNumber } from "../formula/number.ts";
import { type Columns, type Inputs, readInputs } from "../formula/pasted/inputs.ts";
import { parseModel } from "../formula/pasted/model.ts";
import type { Expression, Formula } from "../formula/syntax.ts";
import type { CatalogueEntry } from "./catalogue/entry.ts";
import { ALL_ENTRIES, findEntry, findMechanism, findModel, termsOf } from "./catalogue/index.ts";
import { splineError } from "./catalogue/spline.ts";
import { type Circuit, isCircuit, parseCircuit } from "./complex/circuit.ts";
import type { ComplexPart } from "./complex/data.ts";
import { circuitEntry } from "./complex/impedance.ts";
import { derivedOf, type ModelQuantity } from "./derived.ts";

export interface Component {
  readonly label: string;
  readonly formula: Formula;
  readonly entry?: CatalogueEntry;
  /** From the names in the formula to the model's, which are numbered where components share one. */
  readonly names: ReadonlyMap<string, string>;
  readonly inputs: Inputs;
  /** The arguments, if the formula is written as a function. */
  readonly declared?: readonly string[];
  readonly usesInput: boolean;
  readonly isComplex: boolean;
  /** What it was typed as, if its formula is the impedance of one. */
  readonly circuit?: Circuit;
}

/** A sum of components. */
export interface Model {
  readonly key: string;
  readonly inputCount: number;
  readonly components: readonly Component[];
  readonly parameters: readonly string[];
  readonly derived: readonly ModelQuantity[];
  readonly usesInput: boolean;
  readonly isComplex: boolean;
  /** The part of a complex model that is computed, and the unit of x in hertz for its circuits. */
  readonly taken?: { readonly part: ComplexPart; readonly hertz: number };
}

const models = new Cache<Model>(256);

/**
 * A formula without `x` may call its input `xName` or `X`. It does not where `isParameter` says that the name has a
 * setting, since such a formula is a constant on purpose.
 */
export function readModel(
  model: string | readonly string[],
  inputCount: number,
  xName?: string,
  isParameter: (name: string) => boolean = (): boolean => false,
): Model {
  const text = typeof model === "string" ? `=${model}` : JSON.stringify(model);
  const hasSetting = (name: string): boolean =>
    isParameter(name) ||
    (typeof model !== "string" && model.some((_, at) => isParameter(`${name}_${at + 1}`)));
  const kept = [xName ?? "x", "X"].filter((name) => name !== "x" && text.includes(name) && hasSetting(name));
  const key = `${inputCount} ${xName === undefined && kept.length === 0 ? "" : JSON.stringify([xName, kept])}${text}`;
  return models.get(key, () => {
    const columns = {
      count: inputCount,
      heading: xName,
      isParameter: (name: string): boolean => kept.includes(name),
    };
    const components = (typeof model === "string" ? splitNames(model) : model).map((one) =>
      readComponent(one, columns),
    );
    const numbered = numberRepeats(components);
    const parameters = [...new Set(numbered.flatMap((component) => [...component.names.values()]))];
    const usesInput = components.some((component) => component.usesInput);
    const isComplex = components.some((component) => component.isComplex);
    const derived = derivedOf(numbered);
    return { key, inputCount, components: numbered, parameters, derived, usesInput, isComplex };
  });
}

/** One part of a complex model, as a real model. */
export function partOfModel(model: Model, part: ComplexPart, hertz: number): Model {
  const key = `${part} ${hertz} ${model.key}`;
  return models.get(key, () => ({ ...model, key, taken: { part, hertz } }));
}

/** "gaussian + gaussian + line" is three components. Beside anything else, such a word is a parameter. */
function splitNames(text: string): string[] {
  if (isCircuit(text)) return [text];
  const words = termsOf(text);
  const unknown = words.filter((word) => findEntry(word) === undefined);
  if (unknown.length === 0) return words;
  if (unknown.length < words.length && unknown.every((word) => /^spline\s*(\(.*\))?$/.test(word)))
    throw splineError(unknown[0]);
  if (words.every((word) => /^[a-z][\w-]{3,}$/i.test(word) && !/-x\d*$/.test(word))) {
    const advice = didYouMean(
      unknown[0],
      ALL_ENTRIES.map((entry) => entry.name),
    );
    if (advice !== "")
      throw new InputError("unknown-model", `The catalogue has no model "${unknown[0]}".${advice}`);
  }
  return [text];
}

function readComponent(text: string, columns: Columns): Component {
  const circuit = isCircuit(text) ? parseCircuit(text) : undefined;
  const entry = circuit ? circuitEntry(text.trim(), circuit) : findModel(text.trim());
  if (findMechanism(text))
    throw new InputError(
      "unknown-model",
      `${text} stands alone. Add to its line for y, in a copy of its text.`,
    );
  if (entry === undefined && /^\s*spline\s*\([^()]*\)\s*$/.test(text)) throw splineError(text.trim());
  if (entry !== undefined && columns.count > 1) {
    throw new InputError(
      "inputs",
      `The model ${entry.name} takes one x column, but ${columns.count} are chosen.`,
    );
  }
  const written = parseModel(entry?.formula ?? text);
  const { formula: read, inputs } = readInputs(written, columns);
  const formula: Formula = { ...read, mayBeComplex: true };
  const names = new Map(Object.keys(entry?.parameters ?? {}).map((name) => [name, name]));
  const graph = new Graph();
  const root = buildNumber(
    graph,
    formula,
    withInputs(graph, inputs, columns.count, (name) => {
      if (name === "y") throw new InputError("formula", 'The fitted value "y" is used in its own model.');
      if (name.includes("@"))
        throw new InputError("formula", `"${name}" names another dataset. Use a tie for that.`);
      names.set(name, name);
      return graph.parameter(name);
    }),
  );
  if (written.dialect === "r" && written.arguments === undefined && names.size === 0)
    throw new InputError(
      "formula",
      "R's shorthand for linear models is not read. Write the coefficients: y ~ a + b*x.",
    );
  const usesInput = reachable([root]).some((node) => node.kind === "input" && !isComplex(graph, node));
  return {
    label: (circuit ? undefined : entry?.name.replace(/\(.*/, "")) ?? text.trim(),
    formula,
    entry,
    names,
    inputs,
    declared: written.arguments,
    usesInput,
    isComplex: circuit !== undefined || isComplex(graph, root),
    circuit,
  };
}

function numberRepeats(components: readonly Component[]): Component[] {
  const isRepeated = (has: (component: Component) => boolean): boolean => components.filter(has).length > 1;
  return components.map((component, index) => ({
    ...component,
    label: isRepeated(({ label }) => label === component.label)
      ? `${component.label} ${index + 1}`
      : component.label,
    names: new Map(
      [...component.names.keys()].map((name) => {
        if (!isRepeated(({ names }) => names.has(name))) return [name, name];
        const numbered = `${name}_${index + 1}`;
        if (components.some(({ names }) => names.has(numbered))) {
          throw new InputError(
            "formula",
            `Component ${index + 1}'s ${name} would become ${numbered}, which is taken.`,
          );
        }
        return [name, numbered];
      }),
    ),
  }));
}

const withInputs =
  (graph: Graph, inputs: Inputs, inputCount: number, resolve: Resolver): Resolver =>
  (name) =>
    resolveInput(graph, inputs.get(name) ?? name, inputCount) ?? resolve(name);

/** One piece of a model that is drawn by itself. */
export interface Part {
  readonly label: string;
  readonly node: Node;
}

/** The nodes of the model's components, for its parameters as `resolve` gives them. */
export function buildComponents(graph: Graph, model: Model, resolve: Resolver): Part[] {
  const { inputCount, taken } = model;
  if (model.isComplex && taken === undefined)
    throw new InputError(
      "complex",
      "Only a real model will do here. Take real(), imag(), abs() or arg() of it.",
    );
  return model.components.map(({ label, formula, names, inputs, circuit }) => {
    const named = withInputs(graph, inputs, inputCount, (name) => resolve(names.get(name) as string));
    const node = buildNumber(graph, formula, (name) =>
      circuit && taken && name === "x" ? graph.mul(taken.hertz, named(name)) : named(name),
    );
    return { label, node: taken ? (taken.part === "real" ? realPart : imaginaryPart)(graph, node) : node };
  });
}

/** The components or, for one typed formula, the terms of its outermost sum. Empty when there is only one piece. */
export function buildParts(graph: Graph, model: Model, resolve: Resolver): Part[] {
  if (model.isComplex) return [];
  if (model.components.length > 1) return buildComponents(graph, model, resolve);
  const [component] = model.components;
  const { source, result } = component.formula;
  if (result.type !== "chain" || !"+-".includes(result.links[0].operator) || result.links.length > 24)
    return [];
  const starts = [
    result.start,
    ...result.links.map((link) => (link.operator === "-" ? link.start : link.end)),
  ];
  const ends = [...result.links.map((link) => link.start), result.end];
  const terms = result.links.map(
    ({ operator, operand }): Expression =>
      operator === "-" ? { type: "negate", operand, start: operand.start, end: operand.end } : operand,
  );
  const components = [result.first, ...terms].map((term, index) => ({
    ...component,
    label: source.slice(starts[index], ends[index]).trim(),
    formula: { ...component.formula, result: term },
  }));
  return buildComponents(graph, { ...model, components }, resolve);
}
