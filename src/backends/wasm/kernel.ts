/** Compiles a program to WebAssembly that maps a block of rows to columns of outputs. */
import { OPERATIONS } from "../../formula/operations.ts";
import type { Program } from "../../formula/program.ts";
import { Assembler, type Body, type Local } from "./assembler.ts";
import { type Code, f64x2, type Integer, i32, type Operator, v128 } from "./instructions.ts";
import { type Layout, layOut } from "./layout.ts";
import { heap } from "./memory.ts";
import { integers, type Sweep } from "./routines.ts";
import { reachOf, relaxableChains, type Step, schedule, type Value } from "./schedule.ts";

const MAX_CACHED_KERNELS = 128;
/** A key is about as long as its kernel, so this bounds the cache's memory. */
const MAX_CACHED_CHARACTERS = 2 ** 25;
/** Keeps the functions that call the steps below the engines' limit on size. */
const MAX_CALLS = 1024;
/** How many values common to all rows a loop keeps in registers. */
const MAX_HOISTED = 8;

/**
 * "strict" follows the interpreter. "optimistic" may give NaN where the chain rule meets 0 × ∞, and −0 for 0;
 * its other results are the same.
 */
export type Variant = "strict" | "optimistic";

export interface Kernel {
  /** "strict" also where the program gives no room for optimism. */
  readonly variant: Variant;
  readonly blockRows: number;
  readonly workspaceBytes: number;
  /** Computes what is common to all rows, from the parameters that begin at `first`. */
  prepare(workspace: number, parameters: ArrayLike<number>, first: number): void;
  /** `prepare` in two parts, for other WebAssembly: write the parameters here, then call (workspace, 0, 0, 16). */
  readonly parameterOffset: number;
  readonly once: Kernel["run"];
  /**
   * Maps `bytes` of each input column, from its byte `first` on. `table` lists the columns' addresses, 4 bytes each.
   * Output j goes to `workspace + j * PITCH`.
   */
  readonly run: (workspace: number, table: number, first: number, bytes: number) => void;
  readonly head?: Head;
}

/**
 * All of `run` up to its last costly function. In a global fit that part often depends only on x and on shared
 * parameters, and need not be run again for the next dataset.
 */
export interface Head {
  /** All that it depends on. */
  readonly parameters: readonly number[];
  readonly inputs: readonly number[];
  /** How many of the first outputs depend on nothing else. */
  readonly outputs: number;
  /** The rest of `run`, which leaves the head's results in the workspace as they are. */
  readonly finish: Kernel["run"];
}

/** The arguments of `Kernel.run`. */
export const STEP = ["i32", "i32", "i32", "i32"] as const;
type StepCall = Operator<typeof STEP, "void">;
type Imports = ReadonlyMap<Sweep, Operator<"i32"[], "void">>;

interface Pointers {
  readonly workspace: Integer;
  /** The workspace and an input column, both advanced to the current pair of rows. */
  readonly row: Integer;
  readonly input: (index: number) => Integer;
}

function locate(value: Value, layout: Layout, pointers: Pointers): [base: Integer, offset: number] {
  if (value.source.kind === "input") return [pointers.input(value.source.index), 0];
  return [value.varying ? pointers.row : pointers.workspace, layout.offsets.get(value) as number];
}

/** The arithmetic of one step for one pair of rows. `held` has the values that are in registers. */
function writeArithmetic(
  body: Body,
  step: Step,
  layout: Layout,
  pointers: Pointers,
  held: Map<Value, Code<"v128">>,
): void {
  function read(value: Value): Code<"v128"> {
    const lanes = held.get(value) ?? body.local(v128.load(...locate(value, layout, pointers)));
    held.set(value, lanes);
    return lanes;
  }
  function compute({ source, args }: Value): Code<"v128"> {
    if (source.kind === "inline") return source.emit(...args.map(read));
    if (source.kind === "constant") return f64x2.splat(source.value);
    if (source.kind !== "parameter") throw new Error(`A value of kind ${source.kind} is not arithmetic`);
    return f64x2.loadSplat(pointers.workspace, layout.parameterOffset + source.index * 8);
  }
  for (const value of step.results) {
    const lanes = body.local(compute(value));
    held.set(value, lanes);
    if (layout.offsets.has(value)) body.run(v128.store(...locate(value, layout, pointers), lanes));
  }
}

/** The values that a loop over rows reads and that are the same for all of them. */
function commonArguments({ results }: Step): Value[] {
  const args = results.flatMap((value) => (value.varying ? value.args : []));
  return [...new Set(args)].filter((arg) => !arg.varying);
}

function defineLoop(assembler: Assembler, step: Step, layout: Layout): StepCall {
  return assembler.define(undefined, STEP, "void", (body, [workspace, table, first, bytes]) => {
    const hoisted = new Map<Value, Code<"v128">>();
    for (const value of commonArguments(step).slice(0, MAX_HOISTED)) {
      hoisted.set(value, body.local(v128.load(workspace, layout.offsets.get(value))));
    }
    const inputs = new Map<number, Local<"i32">>();
    for (const { source } of step.results.flatMap(({ args }) => args)) {
      if (source.kind !== "input" || inputs.has(source.index)) continue;
      inputs.set(source.index, body.local(i32.add(i32.load(table, 4 * source.index), first)));
    }
    const input = (index: number): Integer => inputs.get(index) as Integer;
    body.loop(workspace, i32.add(workspace, bytes), 16, (row) => {
      writeArithmetic(body, step, layout, { workspace, row, input }, hoisted);
      for (const pointer of inputs.values()) body.advance(pointer, 16);
    });
  });
}

function defineCalls(
  assembler: Assembler,
  steps: readonly Step[],
  layout: Layout,
  sweeps: Imports,
): StepCall {
  return assembler.define(undefined, STEP, "void", (body, [workspace, table, first, bytes]) => {
    const input = (index: number): Integer => i32.add(i32.load(table, 4 * index), first);
    const addressOf = (value: Value): Integer =>
      i32.add(...locate(value, layout, { workspace, row: workspace, input }));
    for (const step of steps) {
      const sweep = step.sweep && sweeps.get(step.sweep);
      if (sweep) body.run(sweep(...[...step.results, ...step.results[0].args].map(addressOf), bytes));
      else body.run(defineLoop(assembler, step, layout)(workspace, table, first, bytes));
    }
  });
}

function importSweeps(assembler: Assembler, steps: readonly Step[]): Imports {
  const imports = new Map<Sweep, Operator<"i32"[], "void">>();
  for (const { sweep } of steps) {
    if (sweep === undefined || imports.has(sweep)) continue;
    const addresses = sweep.results.length + OPERATIONS[sweep.results[0]].arity;
    imports.set(sweep, assembler.import(integers(addresses + 1), "void", sweep.compiled()));
  }
  return imports;
}

function compileKernel(program: Program, variant: Variant): Kernel {
  const relaxed = variant === "optimistic" ? relaxableChains(program) : new Set<number>();
  const plan = schedule(program, relaxed);
  const { parameterCount } = program;
  const layout = layOut(plan, parameterCount);
  const assembler = new Assembler();
  const sweeps = importSweeps(assembler, [...plan.once, ...plan.eachBlock]);
  const defineSteps = (name: string | undefined, steps: readonly Step[], last?: StepCall): StepCall =>
    assembler.define(name, STEP, "void", (body, parameters) => {
      for (let first = 0; first < steps.length; first += MAX_CALLS)
        body.run(
          defineCalls(assembler, steps.slice(first, first + MAX_CALLS), layout, sweeps)(...parameters),
        );
      if (last) body.run(last(...parameters));
    });
  const head = plan.eachBlock.slice(0, -1);
  const hasHead = head.at(-1)?.sweep !== undefined && plan.eachBlock[head.length].sweep === undefined;
  defineSteps("once", plan.once);
  defineSteps("eachBlock", head, defineSteps("finish", plan.eachBlock.slice(-1)));
  const { once, eachBlock, finish } =
    assembler.instantiate<Record<"once" | "eachBlock" | "finish", Kernel["run"]>>();
  return {
    variant: relaxed.size > 0 ? "optimistic" : "strict",
    blockRows: layout.blockRows,
    workspaceBytes: layout.bytes,
    prepare: preparation(once, layout.parameterOffset, parameterCount),
    parameterOffset: layout.parameterOffset,
    once,
    run: eachBlock,
    head: hasHead ? { ...reachOf(head, plan.outputs), finish } : undefined,
  };
}

/** Apart from `compileKernel`, so that the closure does not keep the schedule alive. */
function preparation(once: Kernel["run"], offset: number, count: number): Kernel["prepare"] {
  return (workspace, parameters, first): void => {
    if (parameters.length < first + count)
      throw new Error(`Expected ${count} parameters, got ${parameters.length - first}`);
    const numbers = heap();
    const start = (workspace + offset) / 8;
    for (let i = 0; i < count; i++) numbers[start + i] = parameters[first + i];
    once(workspace, 0, 0, 16);
  };
}

type Variants = Partial<Record<Variant, Kernel>>;

/** By program key, the least recently used first. */
const cache = new Map<string, Variants>();
let cachedCharacters = 0;
let newest: { readonly program: Program; readonly kernels: Variants } | undefined;

function variantsOf({ key }: Program): Variants {
  const kernels = cache.get(key) ?? {};
  if (!cache.delete(key)) cachedCharacters += key.length;
  for (const oldest of cache.keys()) {
    if (cache.size < MAX_CACHED_KERNELS && cachedCharacters <= MAX_CACHED_CHARACTERS) break;
    cache.delete(oldest);
    cachedCharacters -= oldest.length;
  }
  cache.set(key, kernels);
  return kernels;
}

export function kernelFor(program: Program, variant: Variant): Kernel {
  if (newest?.program !== program) newest = { program, kernels: variantsOf(program) };
  newest.kernels[variant] ??= compileKernel(program, variant);
  return newest.kernels[variant];
}

export function checkColumns(program: Program, columns: readonly Float64Array[], rows: number): void {
  if (columns.length !== program.inputCount || columns.some((column) => column.length < rows)) {
    const lengths = columns.map((column) => column.length).join(", ");
    throw new Error(`Expected ${program.inputCount} columns of ${rows} rows, got lengths [${lengths}]`);
  }
}
