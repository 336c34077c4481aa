import { Cache } from "../base/cache.ts";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { type Resolver, resolveInput } from "../formula/build.ts";
import { Graph, reachable } from "../formula/graph.ts";
import type { Node } from "../formula/node.ts";
import { buildNumber } from "../formula/number.ts";
import { type Columns, type Inputs, readInputs } from "../formula/pasted/inputs.ts";
import { parseModel } from "../formula/pasted/model.ts";
import type { Expression, Formula } from "../formula/syntax.ts";
import type { CatalogueEntry } from "./catalogue/entry.ts";
import { ALL_ENTRIES, findEntry, findMechanism, findModel, termsOf } from "./catalogue/index.ts";
import { splineError } from "./catalogue/spline.ts";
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
}

/** A sum of components. */
export interface Model {
  readonly key: string;
  readonly inputCount: number;
  readonly components: readonly Component[];
  readonly parameters: readonly string[];
  readonly derived: readonly ModelQuantity[];
  readonly usesInput: boolean;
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
    return { key, inputCount, components: numbered, parameters, derived: derivedOf(numbered), usesInput };
  });
}

/** "gaussian + gaussian + line" is three components. Beside anything else, such a word is a parameter. */
function splitNames(text: string): string[] {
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
  const entry = findModel(text.trim());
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
  const { formula, inputs } = readInputs(written, columns);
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
  const usesInput = reachable([root]).some(({ kind }) => kind === "input");
  return {
    label: entry?.name.replace(/\(.*/, "") ?? text.trim(),
    formula,
    entry,
    names,
    inputs,
    declared: written.arguments,
    usesInput,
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
  return model.components.map(({ label, formula, names, inputs }) => ({
    label,
    node: buildNumber(
      graph,
      formula,
      withInputs(graph, inputs, model.inputCount, (name) => resolve(names.get(name) as string)),
    ),
  }));
}

/** The components or, for one typed formula, the terms of its outermost sum. Empty when there is only one piece. */
export function buildParts(graph: Graph, model: Model, resolve: Resolver): Part[] {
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
