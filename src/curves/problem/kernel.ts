import { Cache, memoized } from "../../base/cache.ts";
import { inputNames } from "../../formula/build.ts";
import { gradient } from "../../formula/derivative.ts";
import type { Graph } from "../../formula/graph.ts";
import { linearVariables } from "../../formula/linearity.ts";
import type { Node } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import { withReciprocals } from "../../formula/reciprocals.ts";
import { areEqual } from "../../numerics/vector.ts";
import { Binder, slotName } from "../../parameters/expressions.ts";
import type { Locals } from "../../parameters/locals.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";
import { type LossName, lossRow } from "../../solve/losses.ts";
import { buildComponents, buildParts, type Model, type Part } from "../model.ts";

/**
 * The program of a term, for a model that is already a node. Its inputs are `inputs`, y and, if `weighted`, 1/σ;
 * its parameters are `slots` and the loss scale. `slopes` gives the model's gradient times a seed.
 */
export function compileTerm(
  graph: Graph,
  model: Node,
  slopes: (seed: Node) => Node[],
  {
    loss,
    weighted,
    slots,
    inputs,
  }: { loss: LossName; weighted: boolean; slots: readonly string[]; inputs: readonly string[] },
): Program {
  const weight = weighted ? graph.input("weight") : graph.constant(1);
  const row = lossRow(graph, loss, {
    model,
    data: graph.input("y"),
    weight,
    scale: graph.parameter("scale"),
  });
  const outputs = withReciprocals(graph, [...slopes(row.rowScale), row.residual, row.cost]);
  return compile(outputs, [...slots, "scale"], weighted ? [...inputs, "y", "weight"] : [...inputs, "y"]);
}

/** A model's graph and the programs made from it. It knows no names or values, so datasets and fits share it. */
export class Kernel {
  readonly graph: Graph;
  readonly root: Node;
  readonly slots: readonly Node[];
  /** The slots of the free parameters. */
  readonly free: readonly number[];
  readonly inputs: readonly string[];
  readonly slotNames: readonly string[];
  private readonly buildParts: () => Part[];
  private readonly programs = new Map<string, Program>();
  /** The datasets of a global fit ask for the same term in turn. */
  private latest?: { loss: LossName; weighted: boolean; varied: readonly number[]; program: Program };
  private linearSlots?: ReadonlySet<number>;
  private builtParts?: readonly Part[];

  constructor(model: Model, binder: Binder, local: Locals) {
    const { graph } = binder;
    const nodes = new Map(model.parameters.map((name) => [name, binder.node(local.get(name) as Parameter)]));
    const resolve = (name: string): Node => nodes.get(name) as Node;
    this.graph = graph;
    this.root = buildComponents(graph, model, resolve)
      .map(({ node }) => node)
      .reduce((sum, node) => graph.add(sum, node));
    this.buildParts = () => buildParts(graph, model, resolve);
    this.slots = binder.slots.map((slot) => binder.node(slot));
    this.slotNames = binder.slots.map((_, slot) => slotName(slot));
    this.free = binder.slots.flatMap((parameter, slot) => (parameter.index < 0 ? [] : [slot]));
    this.inputs = inputNames(model.inputCount);
  }

  /** The free slots that can be solved for exactly, all at once. */
  get linear(): ReadonlySet<number> {
    if (this.linearSlots === undefined) {
      const nodes = linearVariables(
        this.root,
        this.free.map((slot) => this.slots[slot]),
      );
      this.linearSlots = new Set(this.free.filter((slot) => nodes.has(this.slots[slot])));
    }
    return this.linearSlots;
  }

  get parts(): readonly Part[] {
    this.builtParts ??= this.buildParts();
    return this.builtParts;
  }

  /** The model alone, with its parts after it, or with its gradient in the free slots after it. */
  program(kind: "value" | "parts" | "slopes"): Program {
    return this.cached(kind, () => {
      const extra = {
        value: () => [],
        parts: () => this.parts.map(({ node }) => node),
        slopes: () => this.slopes(this.free, 1),
      };
      return compile([this.root, ...extra[kind]()], this.slotNames, this.inputs);
    });
  }

  term(loss: LossName, weighted: boolean, varied: readonly number[]): Program {
    const { latest } = this;
    if (latest?.loss === loss && latest.weighted === weighted && areEqual(latest.varied, varied))
      return latest.program;
    const program = this.cached(`${loss} ${weighted} ${varied}`, () =>
      compileTerm(this.graph, this.root, (seed) => this.slopes(varied, seed), {
        loss,
        weighted,
        slots: this.slotNames,
        inputs: this.inputs,
      }),
    );
    this.latest = { loss, weighted, varied, program };
    return program;
  }

  private slopes(varied: readonly number[], seed: Node | number): Node[] {
    return gradient(
      this.graph,
      this.root,
      varied.map((slot) => this.slots[slot]),
      seed,
    );
  }

  private cached(key: string, make: () => Program): Program {
    const program = this.programs.get(key) ?? make();
    this.programs.set(key, program);
    return program;
  }
}

/** For each model, by which of its parameters are free, fixed or the same. */
const graphsOf = memoized((_: object) => new Cache<unknown>(16));

/** What `make` builds of a dataset's model, such as its kernel, and the parameter in each of its slots. */
export function bindGraph<Built>(
  model: object,
  parameters: Parameters,
  dataset: number,
  make: (binder: Binder, local: Locals) => Built,
): [Built, readonly Parameter[]] {
  const local = parameters.locals[dataset];
  const named = local.parameters;
  let slots = named;
  let pattern = "";
  for (let at = 0; at < named.length; at++) {
    const parameter = named[at];
    if (parameter.role === "tied") {
      const binder = new Binder(parameters);
      return [make(binder, local), binder.slots];
    }
    const first = named.indexOf(parameter);
    if (first < at && slots === named) slots = [...new Set(named)];
    pattern += first < at ? `${first},` : parameter.role === "free" ? "v" : "c";
  }
  return [graphsOf(model).get(pattern, () => make(new Binder(parameters), local)) as Built, slots];
}
