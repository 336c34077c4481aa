/** Runs a whole batch in one WebAssembly call: the model's kernel, the sums and the solver's step. */
import { Cache } from "../../base/cache.ts";
import type { Program } from "../../formula/program.ts";
import { Assembler, type Body, type Local } from "../wasm/assembler.ts";
import { PITCH, ROW_GROUP } from "../wasm/blocks.ts";
import { addLanes, type Code, f64, f64x2, type Integer, i32, v128 } from "../wasm/instructions.ts";
import { type Kernel, kernelFor, STEP } from "../wasm/kernel.ts";
import { allocate, heap, release, words } from "../wasm/memory.ts";
import { type Inline, integers, routineOf } from "../wasm/routines.ts";
import { type Batch, MOST_PASSES, type StateLayout, stateLayout, trianglePairs } from "./batch.ts";
import { MOMENT_COUNT, writeMoments } from "./moments.ts";
import { DOUBLE, stepProgram } from "./step.ts";

/** `sources` holds the address of each column, and then for each the bytes from one dataset to the next. */
type Driver = (
  states: number,
  count: number,
  rowBytes: number,
  sources: number,
  bounds: number,
  workspace: number,
  sums: number,
  residuals: number,
  moments: number,
) => void;

/** The program's outputs, in both lanes, from numbers in memory. */
function inline(
  body: Body,
  program: Program,
  place: (kind: "input" | "parameter", index: number) => [Integer, number],
): Code<"v128">[] {
  const values: Code<"v128">[] = [];
  for (const instruction of program.instructions) {
    if (instruction.kind === "constant") values.push(body.local(f64x2.splat(instruction.value)));
    else if (instruction.kind !== "operation")
      values.push(body.local(f64x2.loadSplat(...place(instruction.kind, instruction.index))));
    else
      values.push(
        body.local((routineOf(instruction.op) as Inline)(...instruction.args.map((arg) => values[arg]))),
      );
  }
  return program.outputs.map((position) => values[position]);
}

/** With their operands, these fill the 15 vector registers that V8 has on x86-64. */
const SUMS_AT_ONCE = 10;

/** Adds a block's [J r]ᵀ[J r] to `sums`. */
function addSums(body: Body, { free }: StateLayout, [workspace, bytes, sums]: readonly Local<"i32">[]): void {
  const pairs = trianglePairs(free + 1);
  const end = body.local(i32.add(workspace, bytes));
  body.when(i32.and(bytes, 8), () => {
    for (let column = 0; column <= free; column++) body.run(f64.store(end, column * PITCH, 0));
  });
  const size = Math.ceil(pairs.length / Math.ceil(pairs.length / SUMS_AT_ONCE));
  for (let first = 0; first < pairs.length; first += size) {
    const group = pairs.slice(first, first + size);
    const totals = group.map(() => body.variable("v128", 0));
    body.loop(workspace, end, 16, (row) => {
      const loaded: Code<"v128">[] = [];
      const load = (column: number): Code<"v128"> =>
        (loaded[column] ??= body.local(v128.load(row, column * PITCH)));
      for (const [at, [i, j]] of group.entries())
        body.set(totals[at], f64x2.add(totals[at], f64x2.mul(load(i), load(j))));
    });
    for (const [at, total] of totals.entries())
      body.run(f64.store(sums, 8 * (first + at), f64.add(f64.load(sums, 8 * (first + at)), addLanes(total))));
  }
}

function assemble({ program, freeSlots, isWeighted }: Batch, kernel: Kernel): Driver {
  const layout = stateLayout(freeSlots.length);
  const blockBytes = kernel.blockRows * 8;
  const assembler = new Assembler();
  const [once, eachBlock] = [kernel.once, kernel.run].map((callee) => assembler.import(STEP, "void", callee));
  const sum = assembler.define(undefined, integers(3), "void", (body, places) =>
    addSums(body, layout, places),
  );
  const keepResiduals = assembler.define(undefined, integers(3), "void", (body, [workspace, bytes, target]) =>
    body.loop(0, bytes, 16, (at) =>
      body.run(v128.store(i32.add(target, at), 0, v128.load(i32.add(workspace, at), layout.free * PITCH))),
    ),
  );
  const summarise = assembler.define(
    undefined,
    integers(4),
    "void",
    (body, [sources, residuals, bytes, target]) => {
      const fromEnd = (place: number): Local<"i32"> =>
        body.local(i32.load(sources, 4 * (program.inputCount - place)));
      const [y, weights] = isWeighted ? [fromEnd(2), fromEnd(1)] : [fromEnd(1)];
      writeMoments(body, { residuals, y, weights, bytes }, target);
    },
  );
  const step = assembler.define(undefined, integers(3), "void", (body, [state, sums, bounds]) => {
    const next = inline(body, stepProgram(layout.free, DOUBLE), (kind, index) => {
      if (kind === "parameter") return [bounds, 8 * index];
      return index < layout.size ? [state, 8 * index] : [sums, 8 * (index - layout.size)];
    });
    for (const [at, value] of next.entries()) body.run(f64.store(state, 8 * at, f64x2.low(value)));
  });

  assembler.define(
    "run",
    integers(9),
    "void",
    (body, [state, count, rowBytes, sources, bounds, workspace, sums, residuals, moments]) => {
      const isLong = body.local(i32.lt(blockBytes, rowBytes));
      const pass = (): void => {
        for (const [i, slot] of freeSlots.entries())
          body.run(
            f64.store(workspace, kernel.parameterOffset + 8 * slot, f64.load(state, 8 * (layout.trial + i))),
          );
        for (let at = 0; at < layout.gramSize; at++) body.run(f64.store(sums, 8 * at, 0));
        body.run(once(workspace, 0, 0, 16));
        body.loop(0, rowBytes, blockBytes, (first) => {
          const bytes = body.local(i32.sub(rowBytes, first));
          body.when(i32.lt(blockBytes, bytes), () => body.set(bytes, blockBytes));
          // The padding is whatever follows in memory. It is computed, and left out of the sums.
          const padded = body.local(i32.and(i32.add(bytes, 8 * ROW_GROUP - 1), -8 * ROW_GROUP));
          body.run(eachBlock(workspace, sources, first, padded));
          body.run(sum(workspace, bytes, sums));
          body.when(isLong, () => body.run(keepResiduals(workspace, bytes, i32.add(residuals, first))));
        });
        body.run(step(state, sums, bounds));
      };
      body.loop(0, count, 1, () => {
        const isOpen = i32.and(
          f64.eq(f64.load(state, 8 * layout.done), 0),
          f64.lt(f64.load(state, 8 * layout.passes), MOST_PASSES),
        );
        body.repeatWhile(isOpen, pass);
        // A single block is still in the workspace, and is copied only after the last pass.
        body.when(i32.eq(isLong, 0), () => body.run(keepResiduals(workspace, rowBytes, residuals)));
        body.run(summarise(sources, residuals, rowBytes, moments));
        body.advance(moments, 8 * MOMENT_COUNT);
        body.advance(state, 8 * layout.size);
        body.set(residuals, i32.add(residuals, rowBytes));
        for (let at = 0; at < 4 * program.inputCount; at += 4)
          body.run(
            i32.store(
              sources,
              at,
              i32.add(i32.load(sources, at), i32.load(sources, 4 * program.inputCount + at)),
            ),
          );
      });
    },
  );
  return assembler.instantiate<{ run: Driver }>().run;
}

const drivers = new Cache<{ readonly kernel: Kernel; readonly run: Driver }>(16);

/** Room for the final states, for the residuals of each fit's last pass, and for their `MOMENT`s. */
export interface LastPass {
  readonly states: Float64Array;
  readonly residuals: Float64Array;
  readonly moments: Float64Array;
}

/** The final state of each fit, one after another, as `stateLayout` has it. */
export function solveBatchInWasm(batch: Batch, lastPass?: LastPass): Float64Array {
  const { program, freeSlots, columns, count, rows, starts } = batch;
  const { kernel, run } = drivers.get(`${freeSlots} ${batch.isWeighted} ${program.key}`, () => {
    const compiled = kernelFor(program, "strict");
    return { kernel: compiled, run: assemble(batch, compiled) };
  });
  const { free, size, gramSize, trial } = stateLayout(freeSlots.length);
  const lengths = [
    count * size,
    columns.length,
    2 * free,
    kernel.workspaceBytes / 8,
    gramSize,
    count * rows + 1,
    count * MOMENT_COUNT,
  ];
  const addresses: number[] = [];
  try {
    for (const length of [...lengths, ...columns.map((column) => column.length + ROW_GROUP)])
      addresses.push(allocate(8 * length));
    const [states, sources, bounds, workspace, sums, last, moments, ...data] = addresses;
    const memory = heap();
    columns.forEach((column, index) => {
      memory.set(column, data[index] / 8);
      memory.fill(
        column[column.length - 1],
        data[index] / 8 + column.length,
        data[index] / 8 + column.length + ROW_GROUP,
      );
      words()[sources / 4 + index] = data[index];
      words()[sources / 4 + columns.length + index] = column.length === rows ? 0 : 8 * rows;
    });
    memory.set([...batch.lower, ...batch.upper], bounds / 8);
    memory.set(batch.parameters, (workspace + kernel.parameterOffset) / 8);
    memory.fill(0, states / 8, states / 8 + count * size);
    const stride = starts.length === free ? 0 : free;
    for (let dataset = 0, at = states / 8 + trial; dataset < count; dataset++, at += size) {
      for (let i = 0; i < free; i++) memory[at + i] = starts[dataset * stride + i];
    }
    run(states, count, 8 * rows, sources, bounds, workspace, sums, last, moments);
    if (lastPass === undefined) return heap().slice(states / 8, states / 8 + count * size);
    lastPass.residuals.set(heap().subarray(last / 8, last / 8 + count * rows));
    lastPass.moments.set(heap().subarray(moments / 8, moments / 8 + count * MOMENT_COUNT));
    lastPass.states.set(heap().subarray(states / 8, states / 8 + count * size));
    return lastPass.states.subarray(0, count * size);
  } finally {
    addresses.forEach(release);
  }
}
