import type { Coefficient } from "../../backends/ode/exponential.ts";
import type { Entry, OdeSystem } from "../../backends/ode/system.ts";
import { InputError } from "../../base/errors.ts";
import { gradient } from "../../formula/derivative.ts";
import { type Graph, reachable } from "../../formula/graph.ts";
import { interpret } from "../../formula/interpreter.ts";
import type { Node } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import { type Mode, withModes } from "./modes.ts";
import { type Evaluable, isZero, nameOf } from "./submodel.ts";

/** Each takes a local of one WebAssembly function, and engines allow 50,000. */
const MOST_OPERATIONS = 30_000;

export interface StateJump {
  readonly state: number;
  /** What is written, and the state's new value. */
  readonly amount: Node;
  readonly value: Node;
  /** Each is one time, or the first, the last and the step. */
  readonly times: readonly (readonly Node[])[];
}

export interface Equations {
  readonly time: Node;
  readonly states: readonly Node[];
  readonly rates: readonly Node[];
  readonly firstValues: readonly Node[];
  readonly jumps: readonly StateJump[];
}

export const nodesOf = ({ rates, firstValues, jumps }: Equations): Node[] => [
  ...rates,
  ...firstValues,
  ...jumps.flatMap(({ value, times }) => [value, ...times.flat()]),
];

/** An expression's value, and the derivatives that are not always zero, by their places among the leaves. */
export interface Tangent {
  readonly value: number;
  readonly inTime: number;
  readonly inStates: readonly (readonly [state: number, slope: number])[];
  readonly inParameters: readonly (readonly [position: number, slope: number])[];
}

/** Differential equations as programs, for one choice of free parameters. */
export class OdePrograms {
  readonly equations: Equations;
  /** The free slots that the solution depends on. */
  readonly own: readonly Node[];
  readonly system: OdeSystem;
  readonly modes: readonly Mode[];
  readonly isDriven: boolean;
  /** The entries of [M b], if the rates are M·y + b with constant entries. */
  private readonly linear?: readonly { row: number; column: number; node: Node }[];
  private readonly graph: Graph;
  private readonly compile: (outputs: readonly Node[]) => Program;
  private readonly tangents = new Map<Node, { program: Program; leaves: readonly number[] }>();

  constructor(equations: Equations, { graph, free, slotNames }: Evaluable) {
    const { time, states } = equations;
    const { rates, modes, isDriven } = withModes(graph, equations.rates, time);
    const used = new Set(reachable(nodesOf(equations)));
    [this.equations, this.graph, this.modes, this.isDriven] = [equations, graph, modes, isDriven];
    this.own = free.filter((slot) => used.has(slot));
    const inputs = [time, ...states].map(nameOf);
    this.compile = (outputs) => compile(outputs, [...slotNames, ...modes.map(({ name }) => name)], inputs);

    const outputs = [...rates];
    const entriesIn = (leaves: readonly Node[]): Entry[] =>
      rates.flatMap((rate, row) =>
        gradient(graph, rate, leaves).flatMap((slope, column) =>
          isZero(slope) ? [] : { row, column, output: outputs.push(slope) - 1 },
        ),
      );
    const [jacobian, forcing] = [entriesIn(states), entriesIn(this.own)];
    const actual = modes.map((mode) => outputs.push(mode.actual) - 1);
    const program = this.compile(outputs);
    if (program.instructions.length + jacobian.length > MOST_OPERATIONS)
      throw new InputError(
        "limit",
        "The equations and their derivatives are over the limit of 30,000 operations.",
      );
    this.system = {
      program,
      states: states.length,
      jacobian,
      forcing,
      sensitivities: this.own.length,
      modes: actual,
    };
    if (
      !isDriven &&
      modes.length === 0 &&
      jacobian.every(({ output }) => !program.varying[program.outputs[output]])
    ) {
      const ofStates = jacobian.map(({ row, column, output }) => ({ row, column, node: outputs[output] }));
      const sources = rates.map((rate, row) => ({ row, column: states.length, node: this.atRest(rate) }));
      this.linear = [...ofStates, ...sources.filter(({ node }) => !isZero(node))];
    }
  }

  get isLinear(): boolean {
    return this.linear !== undefined;
  }

  /** Those of a linear system. `columns` has the column of each of `own` in a solution, if it has one. */
  coefficients(parameters: Float64Array, columns: readonly (number | undefined)[]): Coefficient[] {
    return (this.linear ?? []).map(({ row, column, node }) => {
      const { value, inParameters } = this.tangent(node, parameters, []);
      const slopes = inParameters.filter(([position]) => columns[position] !== undefined);
      return {
        row,
        column,
        value,
        slopes: slopes.map(([position, slope]) => [columns[position] as number, slope] as const),
      };
    });
  }

  /** `inputs` are the time and the states. */
  tangent(node: Node, parameters: Float64Array, inputs: readonly number[]): Tangent {
    if (node.kind === "constant") return { value: node.value, inTime: 0, inStates: [], inParameters: [] };
    const { time, states } = this.equations;
    let known = this.tangents.get(node);
    if (known === undefined) {
      const slopes = gradient(this.graph, node, [time, ...states, ...this.own]);
      const leaves = [...slopes.keys()].filter((at) => at === 0 || !isZero(slopes[at]));
      known = { program: this.compile([node, ...leaves.map((at) => slopes[at])]), leaves };
      this.tangents.set(node, known);
    }
    const values = interpret(known.program, parameters, inputs);
    const [inStates, inParameters]: [number, number][][] = [[], []];
    for (let at = 1; at < known.leaves.length; at++) {
      const leaf = known.leaves[at] - 1;
      if (leaf < states.length) inStates.push([leaf, values[at + 1]]);
      else inParameters.push([leaf - states.length, values[at + 1]]);
    }
    return { value: values[0], inTime: values[1], inStates, inParameters };
  }

  /** A linear rate where all states are zero. */
  private atRest(rate: Node): Node {
    const zero = this.graph.constant(0);
    const resting = new Map<Node, Node>();
    for (const node of reachable([rate])) {
      const args = node.args.map((arg) => resting.get(arg) as Node);
      if (node.kind !== "operation") resting.set(node, node.kind === "input" ? zero : node);
      else if ((node.op === "mul" && args.some(isZero)) || (node.op === "div" && isZero(args[0])))
        resting.set(node, zero);
      else resting.set(node, this.graph.apply(node.op, ...args));
    }
    return resting.get(rate) as Node;
  }
}
