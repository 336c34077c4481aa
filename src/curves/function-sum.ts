import { InputError } from "../base/errors.ts";
import { inputNames } from "../formula/build.ts";
import { Graph } from "../formula/graph.ts";
import { interpret } from "../formula/interpreter.ts";
import { compile } from "../formula/program.ts";
import type { ModelFunction, ModelInput } from "./job.ts";
import { buildComponents, type Model, readModel } from "./model.ts";

/**
 * As `ModelInput`, and the components of a list may also be functions. The second one sees `c_2` as `c`, so one
 * function can serve several times. Such a sum runs as a function: every parameter needs a `start` or a `fix`, and
 * the catalogue's bounds do not apply. In a global fit a plain name belongs to every dataset whose model is or has a
 * function, so write `c@2` for one that only the second has.
 */
export type ModelOption = ModelInput | readonly (string | ModelFunction)[];

type Values = Readonly<Record<string, number>>;

interface Term {
  readonly label: string;
  /** The term as a function of x alone. */
  readonly at: (values: Values) => (x: number | number[]) => number;
}

const termsOfSums = new WeakMap<object, readonly Term[]>();

/** A list that holds a function becomes one function. Any other model stays as it is. */
export function toModel(model: ModelOption, inputCount: number, xName?: string): ModelInput {
  if (!Array.isArray(model) || !model.some((part) => typeof part === "function")) return model as ModelInput;
  const terms = termsOf(model, inputCount, xName);
  let bound: { values: Values; terms: ReturnType<Term["at"]>[] } | undefined;
  const sum: ModelFunction = (x, values) => {
    // All the rows of a pass come with one object of values.
    if (bound?.values !== values) bound = { values, terms: terms.map((term) => term.at(values)) };
    return bound.terms.reduce((total, term) => total + term(x), 0);
  };
  termsOfSums.set(sum, terms);
  return sum;
}

function termsOf(parts: readonly (string | ModelFunction)[], inputCount: number, xName?: string): Term[] {
  const odd = parts.findIndex((part) => typeof part !== "string" && typeof part !== "function");
  if (odd >= 0)
    throw new InputError("invalid", `Component ${odd + 1} of the model is no formula, name or function.`);
  // A 0 holds each function's place, so that the formulas keep their numbers.
  const texts = parts.map((part) => (typeof part === "string" ? part : "0"));
  const formulas = readModel(texts, inputCount, xName);
  return parts.map((part, index) => {
    if (typeof part !== "string") return functionTerm(part, index + 1);
    const term = formulaTerm(formulas, index);
    const [input] = formulas.components[index].inputs.keys();
    if (input === undefined) return term;
    // A name that is given a value is a parameter, even if it could be the input.
    const constant = formulaTerm(
      readModel(texts, inputCount, xName, (name) => name === input),
      index,
    );
    return {
      ...term,
      at: (values) => (Object.hasOwn(seenBy(index + 1, values), input) ? constant : term).at(values),
    };
  });
}

/** Component 2 sees `center_2` as `center`, so one function can serve for several components. */
function seenBy(number: number, values: Values): Values {
  const suffix = `_${number}`;
  const own = Object.entries(values).filter(([name]) => name.endsWith(suffix));
  return {
    ...values,
    ...Object.fromEntries(own.map(([name, value]) => [name.slice(0, -suffix.length), value])),
  };
}

function functionTerm(part: ModelFunction, number: number): Term {
  const at: Term["at"] = (values) => {
    const seen = seenBy(number, values);
    return (x) => {
      const value = part(x, seen);
      if (typeof value === "number") return value;
      const advice = "It is called for one row at a time.";
      throw new InputError(
        "invalid",
        `Component ${number} returned ${typeof value}, not a number. ${advice}`,
      );
    };
  };
  return { label: `${part.name || "function"} ${number}`, at };
}

function formulaTerm(model: Model, index: number): Term {
  const component = model.components[index];
  const names = [...component.names.values()];
  const graph = new Graph();
  const [{ node }] = buildComponents(graph, { ...model, components: [component] }, (name) =>
    graph.parameter(name),
  );
  const program = compile([node], names, inputNames(model.inputCount));
  const at: Term["at"] = (values) => {
    const seen = seenBy(index + 1, values);
    const missing = names.find((name) => !Object.hasOwn(seen, name));
    if (missing !== undefined) {
      const message = `Give a value for ${missing}. In a sum with a function, every parameter needs one.`;
      throw new InputError("invalid", message, { parameter: missing });
    }
    const slots = names.map((name) => seen[name]);
    return (x) => interpret(program, slots, typeof x === "number" ? [x] : x)[0];
  };
  return { label: component.label, at };
}

/** The fit sees such a sum as one function, but its terms are drawn one by one. */
export function termsOfSum(model: ModelFunction): readonly Term[] {
  const terms = termsOfSums.get(model) ?? [];
  return terms.length < 2 ? [] : terms;
}
