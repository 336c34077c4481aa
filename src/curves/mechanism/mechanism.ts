import { mapRows } from "../../backends/wasm/map-rows.ts";
import { gradient } from "../../formula/derivative.ts";
import { type Graph, reachable } from "../../formula/graph.ts";
import { isAffine, linearVariables } from "../../formula/linearity.ts";
import type { Node } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import { type Binder, slotName } from "../../parameters/expressions.ts";
import type { Built } from "./build.ts";
import {
  addSlopes,
  type Dual,
  type Evaluable,
  type Frame,
  isZero,
  nameOf,
  type Submodel,
} from "./submodel.ts";

/** How to compute some nodes, once the submodels have given their outputs. */
interface Plan {
  readonly inputs: readonly Node[];
  readonly parameters: ReadonlySet<Node>;
  /** By the leaves that are differentiated. Each node's value is followed by its derivatives in the listed leaves. */
  readonly programs: Map<string, { program: Program; leaves: readonly (readonly Node[])[] }>;
}

/** A model's graph with its submodels. Like a `Kernel` it knows no values, so datasets and fits share it. */
export class Mechanism implements Evaluable {
  readonly graph: Graph;
  readonly built: Built;
  readonly slots: readonly Node[];
  readonly slotNames: readonly string[];
  readonly free: readonly Node[];
  readonly innerSlots: readonly number[];
  private readonly owners = new Map<Node, Submodel>();
  private readonly plans = new Map<string, Plan>();
  private readonly linear = new Map<Node, ReadonlySet<Node>>();

  constructor(built: Built, binder: Binder) {
    this.graph = binder.graph;
    this.built = built;
    this.slots = binder.slots.map((slot) => binder.node(slot));
    this.slotNames = binder.slots.map((_, slot) => slotName(slot));
    this.free = this.slots.filter((_, slot) => binder.slots[slot].index >= 0);
    for (const submodel of built.submodels)
      for (const output of submodel.outputs) this.owners.set(output, submodel);
    const inner = new Set(reachable(built.submodels.flatMap(({ uses }) => uses)));
    this.innerSlots = [...this.slots.keys()].filter((slot) => inner.has(this.slots[slot]));
  }

  evaluate(nodes: readonly Node[], frame: Frame): Dual[] {
    const plan = this.planFor(nodes);
    const columns = this.columnsOf(plan.inputs, frame);
    if (nodes.every((node) => columns.has(node))) return nodes.map((node) => columns.get(node) as Dual);
    const given = plan.inputs.map((input) => columns.get(input) as Dual);
    const active = [
      ...frame.varied.filter((slot) => plan.parameters.has(slot)),
      ...plan.inputs.filter((_, at) => given[at].slopes.size > 0),
    ];
    const { program, leaves } = this.programFor(plan, nodes, active);
    const outputs = mapRows(
      program,
      frame.parameters,
      given.map(({ value }) => value),
      frame.count,
    );
    let at = 0;
    return leaves.map((own) => {
      const value = outputs[at++];
      const slopes = new Map<Node, Float64Array>();
      // The parameters come first, so their columns are there to be added to.
      for (const leaf of own) {
        const column = columns.get(leaf);
        if (column === undefined) slopes.set(leaf, outputs[at++]);
        else addSlopes(slopes, outputs[at++], column);
      }
      return { value, slopes };
    });
  }

  /** The free slots in which an output is jointly affine: those outside the submodels, or those that pass through them. */
  linearIn(output: Node): ReadonlySet<Node> {
    const known = this.linear.get(output);
    if (known !== undefined) return known;
    const affine = this.built.submodels.filter(({ affineParts }) => affineParts);
    // Amplitudes that multiply states inside a convolution pass through that, but not through the rate equations.
    const choices = [[], affine, affine.filter(({ isCausal }) => !isCausal)];
    const found = choices
      .map((passed) => this.linearThrough(output, passed))
      .reduce((most, one) => (one.size > most.size ? one : most));
    this.linear.set(output, found);
    return found;
  }

  private linearThrough(output: Node, passed: readonly Submodel[]): ReadonlySet<Node> {
    const others = this.built.submodels.filter((submodel) => !passed.includes(submodel));
    const inOthers = new Set(reachable(others.flatMap(({ uses }) => uses)));
    const candidates = this.free.filter((slot) => !inOthers.has(slot));
    if (passed.length === 0) return linearVariables(output, candidates);
    const parts = [output, ...passed.flatMap(({ affineParts = [] }) => affineParts)];
    const whole = reachable([parts.reduce((sum, part) => this.graph.add(sum, part))]);
    const through = new Set(passed.flatMap(({ outputs }) => outputs));
    const passing = new Set<Node>();
    const mayPass = ![...through].some((node) => inOthers.has(node)) && isAffine(whole, through);
    for (const slot of mayPass ? candidates : [])
      if (isAffine(whole, new Set([...through, ...passing, slot]))) passing.add(slot);
    return passing;
  }

  private columnsOf(inputs: readonly Node[], frame: Frame): Map<Node, Dual> {
    const columns = new Map<Node, Dual>();
    for (const input of inputs) {
      const given = frame.inputs.get(input);
      if (given !== undefined) columns.set(input, given);
      if (columns.has(input)) continue;
      const owner = this.owners.get(input) as Submodel;
      const wanted = inputs.filter((other) => this.owners.get(other) === owner);
      for (const [at, column] of owner.compute(wanted, frame).entries()) columns.set(wanted[at], column);
    }
    return columns;
  }

  private planFor(nodes: readonly Node[]): Plan {
    const key = nodes.map(({ id }) => id).join();
    let plan = this.plans.get(key);
    if (plan === undefined) {
      const used = reachable(nodes);
      const parameters = new Set(used.filter(({ kind }) => kind === "parameter"));
      plan = { inputs: used.filter(({ kind }) => kind === "input"), parameters, programs: new Map() };
      this.plans.set(key, plan);
    }
    return plan;
  }

  private programFor(
    plan: Plan,
    nodes: readonly Node[],
    active: readonly Node[],
  ): { program: Program; leaves: readonly (readonly Node[])[] } {
    const key = active.map(({ id }) => id).join();
    let known = plan.programs.get(key);
    if (known === undefined) {
      const slopes = nodes.map((node) => gradient(this.graph, node, active));
      const outputs = nodes.flatMap((node, at) => [node, ...slopes[at].filter((slope) => !isZero(slope))]);
      const leaves = slopes.map((own) => active.filter((_, at) => !isZero(own[at])));
      known = { program: compile(outputs, this.slotNames, plan.inputs.map(nameOf)), leaves };
      plan.programs.set(key, known);
    }
    return known;
  }
}
