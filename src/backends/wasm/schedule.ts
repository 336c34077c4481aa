/** Orders a program as steps: loops of fused arithmetic, with the sweeps of costly functions between them. */
import type { OperationName } from "../../formula/node.ts";
import type { Program } from "../../formula/program.ts";
import { type Inline, routineOf, type Sweep } from "./routines.ts";

/** Keeps each function far below the engines' limits on size and locals, and quick to optimise. */
const MAX_FUSED = 256;

export interface Value {
  /** A value that does not vary is computed once for all rows. */
  readonly varying: boolean;
  readonly source:
    | { readonly kind: "constant"; readonly value: number }
    | { readonly kind: "parameter" | "input"; readonly index: number }
    | { readonly kind: "inline"; readonly emit: Inline }
    | { readonly kind: "sweep"; readonly sweep: Sweep; readonly results: readonly Value[] };
  readonly args: readonly Value[];
}

/** One loop that computes `results` in order, or one call of `sweep`. */
export interface Step {
  readonly results: readonly Value[];
  readonly sweep?: Sweep;
}

export interface Schedule {
  readonly once: readonly Step[];
  readonly eachBlock: readonly Step[];
  /** All different, and each computed by a step of `eachBlock`. */
  readonly outputs: readonly Value[];
}

const CARRY_NAN: ReadonlySet<OperationName> = new Set(["add", "sub", "mul", "neg", "chain"]);

/** Positions of the `chain`s that can be plain products, as a NaN from 0 × ∞ would be seen in an output. */
export function relaxableChains({ instructions }: Program): Set<number> {
  const hidden = new Uint8Array(instructions.length);
  const chains = new Set<number>();
  for (let position = instructions.length - 1; position >= 0; position--) {
    const instruction = instructions[position];
    if (instruction.kind !== "operation") continue;
    const { op, args } = instruction;
    if (op === "chain" && !hidden[position]) chains.add(position);
    args.forEach((arg, at) => {
      const carries = CARRY_NAN.has(op) || (op === "div" && at === 0) || (op === "where" && at > 0);
      if (hidden[position] || !carries) hidden[arg] = 1;
    });
  }
  return chains;
}

const COPY: Value["source"] = { kind: "inline", emit: (value) => value };

/** The program's values in an order of evaluation, with copies wherever a whole column is needed. */
function lower(program: Program, relaxed: ReadonlySet<number>): { values: Value[]; outputs: Value[] } {
  const values: Value[] = [];
  const byPosition: Value[] = [];
  const swept = new Map<string, readonly Value[]>();
  const append = (value: Value): Value => values[values.push(value) - 1];
  const column = (value: Value): Value => append({ varying: true, source: COPY, args: [value] });

  function operation(op: OperationName, positions: readonly number[], varying: boolean): Value {
    const routine = routineOf(op);
    const given = positions.map((position) => byPosition[position]);
    if (typeof routine === "function") {
      return append({ varying, source: { kind: "inline", emit: routine }, args: given });
    }
    const key = `${routine.results} ${positions}`;
    if (!swept.has(key)) {
      const args = given.map((arg) => (varying && !arg.varying ? column(arg) : arg));
      const results: Value[] = [];
      const source = { kind: "sweep", sweep: routine, results } as const;
      results.push(...routine.results.map(() => append({ varying, source, args })));
      swept.set(key, results);
    }
    return (swept.get(key) as Value[])[routine.results.indexOf(op)];
  }

  program.instructions.forEach((instruction, position) => {
    const varying = program.varying[position];
    byPosition.push(
      instruction.kind === "operation"
        ? operation(relaxed.has(position) ? "mul" : instruction.op, instruction.args, varying)
        : append({ varying, source: instruction, args: [] }),
    );
  });
  const taken = new Set<Value>();
  const outputs = program.outputs.map((position) => {
    const value = byPosition[position];
    if (!value.varying || value.source.kind === "input" || taken.has(value)) return column(value);
    taken.add(value);
    return value;
  });
  return { values, outputs };
}

/**
 * Even stages are arithmetic and odd ones sweeps. A sweep runs as early as it can and arithmetic as late as it
 * can, so that there are few loops and few values pass between them.
 */
function stagesOf(values: readonly Value[]): Value[][] {
  const earliest = new Map<Value, number>();
  let last = 0;
  for (const value of values) {
    const ready = Math.max(0, ...value.args.map((arg) => earliest.get(arg) ?? 0));
    const next = value.source.kind === "sweep" ? ready + 2 : ready;
    earliest.set(value, next);
    last = Math.max(last, next);
  }
  const stages = Array.from({ length: last + 1 }, (): Value[] => []);
  const latest = new Map<Value, number>();
  for (const value of values.toReversed()) {
    const isSweep = value.source.kind === "sweep";
    const stage = isSweep ? (earliest.get(value) as number) - 1 : (latest.get(value) ?? last);
    stages[stage].push(value);
    for (const arg of value.args) latest.set(arg, Math.min(latest.get(arg) ?? last, stage - (stage % 2)));
  }
  return stages.map((stage) => stage.reverse());
}

function stepsOf(values: readonly Value[]): Step[] {
  const steps: Step[] = [];
  for (const stage of stagesOf(values)) {
    let fused: Value[] = [];
    for (const value of stage) {
      const { source } = value;
      if (source.kind === "sweep") {
        if (source.results[0] === value) steps.push({ results: source.results, sweep: source.sweep });
        continue;
      }
      if (fused.length === MAX_FUSED) fused = [];
      if (fused.push(value) === 1) steps.push({ results: fused });
    }
  }
  return steps;
}

/** The `chain`s at the positions `relaxed` become plain products. */
export function schedule(program: Program, relaxed: ReadonlySet<number>): Schedule {
  const { values, outputs } = lower(program, relaxed);
  return {
    once: stepsOf(values.filter((value) => !value.varying)),
    eachBlock: stepsOf(values.filter((value) => value.varying && value.source.kind !== "input")),
    outputs,
  };
}

/** The parameters and inputs that some steps depend on, and how many of the first `outputs` depend on no others. */
export function reachOf(
  steps: readonly Step[],
  outputs: readonly Value[],
): { parameters: number[]; inputs: number[]; outputs: number } {
  const reached = new Set<Value>();
  const sources = extend(
    reached,
    steps.flatMap(({ results }) => results),
  );
  const indices = (kind: "parameter" | "input"): number[] =>
    sources.flatMap(({ source }) => (source.kind === kind ? [source.index] : []));
  let settled = 0;
  while (settled < outputs.length && extend(reached, [outputs[settled]]).length === 0) settled++;
  return { parameters: indices("parameter"), inputs: indices("input"), outputs: settled };
}

/** Adds some values and all that they depend on to `reached`, and returns the parameters and inputs that are new to it. */
function extend(reached: Set<Value>, values: readonly Value[]): Value[] {
  const added = new Set(values.filter((value) => !reached.has(value)));
  for (const value of added) {
    reached.add(value);
    for (const arg of value.args) if (!reached.has(arg)) added.add(arg);
  }
  return [...added].filter(({ source }) => source.kind === "parameter" || source.kind === "input");
}
