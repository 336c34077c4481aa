import { Cache } from "../base/cache.ts";
import { InputError } from "../base/errors.ts";
import { MAX_DEPTH } from "../formula/cursor.ts";
import { gradient } from "../formula/derivative.ts";
import { Graph } from "../formula/graph.ts";
import { interpret } from "../formula/interpreter.ts";
import type { Node } from "../formula/node.ts";
import { buildNumber } from "../formula/number.ts";
import { parse } from "../formula/parser.ts";
import { compile, type Program } from "../formula/program.ts";
import type { Formula } from "../formula/syntax.ts";
import type { ParameterSettings } from "./job.ts";
import type { BuiltIn } from "./parameter.ts";
import { checkName, type Parameter, type Parameters } from "./parameters.ts";

/** Formulas of the parameters alone: ties, derived quantities and penalties. */

interface Parsed {
  readonly formula: Formula;
  readonly names: readonly string[];
}

const parsed = new Cache<Parsed>(256);

/** `owner` says in an error which formula is meant. */
function read(source: string, owner: string): Parsed {
  try {
    return parsed.get(source, () => {
      const formula = parse(source);
      const names: string[] = [];
      const graph = new Graph();
      buildNumber(graph, formula, (name) => graph.parameter(names[names.push(name) - 1]));
      return { formula, names: [...new Set(names)] };
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, `In ${owner}: ${error.message}`, error.place);
  }
}

/** In the order that they first appear. */
export const namesInFormula = (source: string): readonly string[] => read(source, "a formula").names;

/** A new name in a tie must have a start or a fixed value, so that a slip of the pen is not fitted in silence. */
export function addTieParameters(
  parameters: Parameters,
  { tie, start = {}, fix = {} }: ParameterSettings,
): void {
  for (const [key, source] of Object.entries(tie ?? {})) {
    for (const name of read(source, `the tie of ${key}`).names) {
      if (parameters.matching(name).length > 0) continue;
      if (name.includes("@") || !(Object.hasOwn(start, name) || Object.hasOwn(fix, name))) {
        throw parameters.unknown(
          name,
          `for the tie of ${key}`,
          " To make it a new parameter, give it a start.",
        );
      }
      parameters.add(name);
    }
  }
}

/** [undefined] when the names mean one parameter each; otherwise every dataset in which they do. */
export function scopesOf(parameters: Parameters, source: string, owner: string): (number | undefined)[] {
  const { names } = read(source, owner);
  const fits = (scope?: number): boolean => names.every((name) => parameters.find(name, scope) !== undefined);
  if (fits()) return [undefined];
  const scopes = parameters.scopes().filter(fits);
  if (scopes.length > 0) return scopes;
  const unknown = names.find((name) => parameters.matching(name).length === 0);
  if (unknown !== undefined) throw parameters.unknown(unknown, `for ${owner}`);
  throw new InputError("invalid", `No dataset has all the parameters of ${owner}. Write them as in a@1.`);
}

function circular(path: readonly string[]): InputError {
  return new InputError("circular", `These formulas are circular: ${path.join(" → ")}.`, {
    parameter: path[0],
  });
}

/** Adds each quantity after those it uses, whatever the order they were given in. */
export function addDerived(parameters: Parameters, derive: Readonly<Record<string, string>>): void {
  const done = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    if (done.has(name)) return;
    if (path.includes(name)) throw circular([...path.slice(path.indexOf(name)), name]);
    if (path.length > MAX_DEPTH) throw tooDeep(name);
    checkName(name, "a derived quantity");
    if (parameters.matching(name).length > 0) {
      throw new InputError("invalid", `${name} is a parameter, so it cannot be derived. Tie it instead.`, {
        parameter: name,
      });
    }
    const owner = `the formula of ${name}`;
    for (const used of read(derive[name], owner).names) {
      const [plain] = used.split("@");
      if (Object.hasOwn(derive, plain)) visit(plain, [...path, name]);
    }
    for (const scope of scopesOf(parameters, derive[name], owner)) {
      const quantity = parameters.add(scope === undefined ? name : parameters.qualify(name, scope), scope);
      Object.assign(quantity, { role: "derived", formula: derive[name] });
    }
    done.add(name);
  };
  for (const name of Object.keys(derive)) visit(name, []);
}

const tooDeep = (name: string): InputError =>
  new InputError("limit", `${name} ends a chain of more than ${MAX_DEPTH} formulas, the limit.`, {
    parameter: name,
  });

/** Puts parameters into a graph. Free and fixed ones become numbered slots, and the others their formulas. */
export class Binder {
  readonly graph = new Graph();
  readonly slots: Parameter[] = [];
  private readonly nodes = new Map<Parameter, Node>();
  private readonly path: string[] = [];
  private readonly parameters: Parameters;

  constructor(parameters: Parameters) {
    this.parameters = parameters;
  }

  node(parameter: Parameter): Node {
    let node = this.nodes.get(parameter);
    if (node === undefined) {
      const isSlot = parameter.role === "free" || parameter.role === "fixed";
      node = isSlot ? this.graph.parameter(slotName(this.slots.push(parameter) - 1)) : this.expand(parameter);
      this.nodes.set(parameter, node);
    }
    return node;
  }

  formula(source: string, scope: number | undefined, owner: string): Node {
    return buildNumber(this.graph, read(source, owner).formula, (name) => {
      const found = this.parameters.find(name, scope);
      if (found !== undefined) return this.node(found);
      const message = `"${name}" in ${owner} could be any dataset's. Write it as in ${name}@1.`;
      throw new InputError("invalid", message, { source, parameter: name });
    });
  }

  private builtIn({ formula: source, values }: BuiltIn): Node {
    const { formula, names } = read(source, "a formula");
    return buildNumber(this.graph, formula, (name) => this.node(values[names.indexOf(name)]));
  }

  private expand({ name, formula = "", scope, builtIn }: Parameter): Node {
    const placed = (error: InputError): InputError =>
      new InputError(error.code, error.message, { ...error.place, source: formula });
    if (this.path.includes(name)) throw placed(circular([...this.path.slice(this.path.indexOf(name)), name]));
    if (this.path.length > MAX_DEPTH) throw placed(tooDeep(name));
    this.path.push(name);
    const node = builtIn ? this.builtIn(builtIn) : this.formula(formula, scope, `the formula of ${name}`);
    this.path.pop();
    return node;
  }
}

export const slotName = (slot: number): string => `p${slot}`;

/** The values of some slots at a point, which lists the free parameters. `spare` leaves room at the end. */
export function slotValues(
  slots: readonly Parameter[],
  point: readonly number[],
  spare: number = 0,
): Float64Array {
  const values = new Float64Array(slots.length + spare);
  for (let i = 0; i < slots.length; i++)
    values[i] = slots[i].index < 0 ? (slots[i].value as number) : point[slots[i].index];
  return values;
}

interface Compiled {
  readonly slots: readonly Parameter[];
  /** The slopes in the free slots, then the value. */
  readonly program: Program;
}

function compileQuantity(parameters: Parameters, build: (binder: Binder) => Node): Compiled {
  const binder = new Binder(parameters);
  const root = build(binder);
  const { graph, slots } = binder;
  const free = slots.filter((slot) => slot.index >= 0).map((slot) => binder.node(slot));
  const names = slots.map((_, slot) => slotName(slot));
  return { slots, program: compile([...gradient(graph, root, free), root], names, []) };
}

/** For each formula, by which of its values are free. */
const builtInPrograms = new Cache<Program[]>(256);

/** Compiling a built-in quantity would take longer than an easy fit, so datasets and fits share its program. */
function compileParameter(parameters: Parameters, parameter: Parameter): Compiled {
  const make = (): Compiled => compileQuantity(parameters, (binder) => binder.node(parameter));
  if (parameter.builtIn === undefined) return make();
  const { formula, values } = parameter.builtIn;
  if (values.some((value, at) => value.role === "tied" || values.indexOf(value) < at)) return make();
  const programs = builtInPrograms.get(formula, () => []);
  const pattern = values.reduce((bits, { index }) => 2 * bits + Number(index >= 0), 0);
  programs[pattern] ??= make().program;
  return { slots: values, program: programs[pattern] };
}

/** A number that depends on the parameters, with its exact gradient. */
export class Quantity {
  /** The free parameters that it depends on. */
  readonly columns: readonly number[];
  private readonly slots: readonly Parameter[];
  private readonly program: Program;

  constructor(parameters: Parameters, of: Parameter | ((binder: Binder) => Node)) {
    const { slots, program } =
      typeof of === "function" ? compileQuantity(parameters, of) : compileParameter(parameters, of);
    this.slots = slots;
    this.columns = slots.filter((slot) => slot.index >= 0).map((slot) => slot.index);
    this.program = program;
  }

  /** The gradient, then the value. */
  row(point: readonly number[]): number[] {
    return interpret(this.program, slotValues(this.slots, point));
  }

  value(point: readonly number[]): number {
    return this.row(point)[this.columns.length];
  }
}
