import { InputError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { type Resolver, resolveInput, type SpecialForms } from "../../formula/build.ts";
import { CONSTANTS } from "../../formula/functions.ts";
import { type Graph, reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { buildNumber } from "../../formula/number.ts";
import type { Definition, Expression } from "../../formula/syntax.ts";
import { rateEquations } from "../../formula/system/rate-equations.ts";
import type { Named, System } from "../../formula/system/syntax.ts";
import { formulaError, type Span } from "../../formula/tokens.ts";
import { Calculus } from "../calculus/forms.ts";
import { Dynamics } from "./dynamics.ts";
import { equilibriumOf } from "./equilibrium.ts";
import type { Submodel } from "./submodel.ts";

export const MOST_STATES = 300;
/** Of a chain of intermediate values, each of which uses the next. */
const MOST_NESTED = 100;

/** A mechanism's text as nodes of a graph. */
export interface Built {
  readonly submodels: readonly Submodel[];
  /** What is measured, if the text says so. */
  readonly result?: Node;
  /** Its species or states, and then its intermediate values. A dataset may be of any of them. */
  readonly named: ReadonlyMap<string, Node>;
  readonly species: readonly string[];
  /** The first value of each state. */
  readonly firstValues: ReadonlyMap<Node, Node>;
}

export function buildSystem(graph: Graph, system: System, inputCount: number, parameter: Resolver): Built {
  return new SystemBuilder(graph, system, inputCount, parameter).run();
}

class SystemBuilder {
  private readonly graph: Graph;
  private readonly system: System;
  private readonly inputCount: number;
  private readonly parameter: Resolver;
  private readonly equations: readonly Definition[];
  private readonly calculus: Calculus;
  private readonly species = new Map<string, Node>();
  private readonly built = new Map<Definition, Node>();
  private readonly path: Definition[] = [];

  constructor(graph: Graph, system: System, inputCount: number, parameter: Resolver) {
    [this.graph, this.system, this.inputCount, this.parameter] = [graph, system, inputCount, parameter];
    this.equations = rateEquations(system);
    const { source, definitions, firstValues, jumps, totals, reactions, result } = system;
    const lines = [...this.equations, ...definitions, ...firstValues, ...jumps, ...totals].map(
      ({ value }) => value,
    );
    const others = [...reactions.flatMap(({ constants }) => constants), ...(result ? [result] : [])];
    this.calculus = new Calculus(graph, source, [...lines, ...others], inputCount);
  }

  run(): Built {
    const { system, equations, species } = this;
    const equilibria = system.reactions.filter(({ arrow }) => arrow === "<=>");
    if (equilibria.length > 0 && equations.length > 0)
      throw this.error(
        equilibria[0],
        "An equilibrium among rate equations",
        " Give it a rate for each way, as in A + B <-> AB, kon, koff.",
      );
    const declared: readonly Named[] = [
      ...equations,
      ...equilibria.flatMap(({ left, right }) => [...left, ...right]),
    ];
    for (const { name } of declared) species.set(name, this.graph.input(`species ${name}`));
    this.checkNames(declared);
    const firstValues = new Map(
      equations.map(({ name }) => [species.get(name) as Node, this.firstValueOf(name)]),
    );
    const submodel =
      equations.length > 0
        ? this.dynamics(firstValues)
        : equilibriumOf(system, species, (value) => this.independent(value, "A total or a constant"));
    const { calculus } = this;
    if (equations.length > 0)
      calculus.checkAbsent(
        submodel.uses,
        "a rate equation, a first value or a dose",
        " It may stand in the line for y. For an integral over time, add a state.",
      );
    for (const node of submodel.uses) calculus.checkBound(node, { start: 0, end: system.source.length });
    const named = new Map([
      ...species,
      ...system.definitions.map((line) => [line.name, this.definition(line)] as const),
    ]);
    const result = system.result ? this.expression(system.result) : undefined;
    if (result && system.result) calculus.checkBound(result, system.result);
    for (const [name, node] of named) if (calculus.unboundIn(node)) named.delete(name);
    return {
      submodels: [submodel, ...calculus.submodels],
      result,
      named,
      species: [...species.keys()],
      firstValues,
    };
  }

  private error(span: Span, cause: string, advice: string = ""): InputError {
    return formulaError(this.system.source, span, cause, advice);
  }

  private checkNames(declared: readonly Named[]): void {
    const { definitions, firstValues, jumps, totals } = this.system;
    const { species, equations } = this;
    if (species.size > MOST_STATES)
      throw new InputError("limit", `The system has ${species.size} states; the limit is ${MOST_STATES}.`);
    if (equations.length > 0 && this.inputCount > 1)
      throw new InputError(
        "inputs",
        `Differential equations take one x column, the time, but ${this.inputCount} are chosen.`,
      );
    const isReserved = (name: string): boolean => CONSTANTS.has(name) || name === "t" || name === "__proto__";
    const clash =
      declared.find(({ name }) => isReserved(name)) ??
      definitions.find(
        ({ name }, at) =>
          isReserved(name) ||
          name === "x" ||
          species.has(name) ||
          definitions.findIndex((line) => line.name === name) < at,
      );
    if (clash)
      throw this.error(
        clash,
        `"${clash.name}" already has a meaning and cannot be defined`,
        " Choose another name.",
      );
    const stray = [...firstValues, ...jumps].find(
      ({ name }) => !equations.some((line) => line.name === name),
    );
    if (stray) {
      const advice =
        didYouMean(
          stray.name,
          equations.map(({ name }) => name),
        ) ||
        (equations.length > 0
          ? ` Add ${stray.name}' = …, or a reaction that has it.`
          : ` In an equilibrium, write total(${stray.name}) = ….`);
      throw this.error(stray, `The state ${stray.name} has no equation`, advice);
    }
    const twin = firstValues.find(({ name }, at) => firstValues.findIndex((line) => line.name === name) < at);
    if (twin) throw this.error(twin, `A second first value for ${twin.name}`);
    if (totals.length > 0 && equations.length > 0)
      throw this.error(
        totals[0],
        "A total without an equilibrium",
        ` For a first value, write ${totals[0].name}(0) = ….`,
      );
  }

  private dynamics(firstValues: ReadonlyMap<Node, Node>): Submodel {
    const { graph, species } = this;
    const states = [...species.values()];
    const jumps = this.system.jumps.map(({ name, value, times, adds }) => {
      const state = species.get(name) as Node;
      const amount = this.expression(value);
      return {
        state: states.indexOf(state),
        amount,
        value: adds ? graph.add(state, amount) : amount,
        times: times.map((run) => run.map((time) => this.constant(time, "The time of a jump"))),
      };
    });
    const rates = this.equations.map((line) => this.definition(line));
    return new Dynamics(graph, {
      time: graph.input("x1"),
      states,
      rates,
      firstValues: [...firstValues.values()],
      jumps,
    });
  }

  private firstValueOf(name: string): Node {
    const line = this.system.firstValues.find((one) => one.name === name);
    if (line === undefined) return this.graph.constant(0);
    const node = this.definition(line);
    this.checkIndependent(node, line.value, "A first value");
    return node;
  }

  private independent(value: Expression, what: string): Node {
    const node = this.expression(value);
    this.checkIndependent(node, value, what);
    return node;
  }

  private constant(value: Expression, what: string): Node {
    const node = this.independent(value, what);
    if (!reachable([node]).some(({ kind }) => kind === "input")) return node;
    throw this.error(
      value,
      `${what} depends on the time`,
      " A line gives a state its value at a time, as in A(12) += dose.",
    );
  }

  private checkIndependent(node: Node, span: Span, what: string): void {
    const used = reachable([node]);
    const [name] = [...this.species].find(([, species]) => used.includes(species)) ?? [];
    if (name === undefined) return;
    throw this.error(
      span,
      `${what} depends on ${name}`,
      this.equations.length > 0 ? ` For its first value, write ${name}(0).` : "",
    );
  }

  private definition(line: Definition): Node {
    const known = this.built.get(line);
    if (known !== undefined) return known;
    const { path } = this;
    if (path.includes(line))
      throw this.error(
        line,
        `${line.name} is defined by itself`,
        ` For a differential equation, write ${line.name}' = ….`,
      );
    if (path.length > MOST_NESTED)
      throw this.error(line, `A chain of more than the limit of ${MOST_NESTED} definitions`);
    path.push(line);
    const node = this.expression(line.value);
    path.pop();
    this.built.set(line, node);
    return node;
  }

  private expression(result: Expression): Node {
    return buildNumber(
      this.graph,
      { source: this.system.source, definitions: [], result },
      (name) => this.resolve(name),
      this.forms,
    );
  }

  /** `A(0)` is a state's first value, and `A(t)` the state. */
  private readonly forms: SpecialForms = (call, build) => {
    const { name, args } = call;
    const state = this.species.get(name);
    if (state === undefined || args.length !== 1) return this.calculus.forms(call, build);
    const at = build(args[0]);
    if (at === this.graph.input("x1")) return state;
    if (at.kind === "constant" && at.value === 0 && this.equations.length > 0) return this.firstValueOf(name);
    throw new InputError(
      "formula",
      `${name} is known only now and at time 0. To multiply, write ${name}*(…).`,
    );
  };

  private resolve(name: string): Node {
    const species = this.species.get(name);
    if (species !== undefined) return species;
    const isRate = name.endsWith("'");
    const line = isRate
      ? this.equations.find((one) => `${one.name}'` === name)
      : this.system.definitions.find((one) => one.name === name);
    if (line !== undefined) return this.definition(line);
    if (isRate) throw new InputError("formula", `The state ${name.slice(0, -1)} has no equation.`);
    return (
      resolveInput(this.graph, name === "t" && this.inputCount === 1 ? "x" : name, this.inputCount) ??
      this.calculus.variable(name) ??
      this.parameter(name)
    );
  }
}
