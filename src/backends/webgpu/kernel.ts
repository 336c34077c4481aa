/**
 * The shader that reduces a term. A workgroup sums its rows in registers for up to 8 parameters, and in workgroup
 * memory for more. Whatever does not depend on the row is computed in f64 beforehand.
 */
import common from "../../../shaders/reduce-common.wgsl?raw";
import registers from "../../../shaders/reduce-registers.wgsl?raw";
import tiles from "../../../shaders/reduce-tiles.wgsl?raw";
import { Cache } from "../../base/cache.ts";
import type { Program } from "../../formula/program.ts";
import { GpuFailure } from "./device.ts";
import type { Shader } from "./runner.ts";
import { emitStatements, LIBRARY, nameOf } from "./statements.ts";
import { requireCompilable } from "./work.ts";

const LANES = 64;
/** Rows that one workgroup sums in f32. No sum there has more than about 128 terms in a row. */
export const GROUP_ROWS = 2048;
/** The f32 values that fit in the 16 KiB of workgroup memory that every device has. */
const WORKGROUP_FLOATS = 4096;
/** The longest record that a lane keeps to itself: that of 8 parameters. */
const REGISTER_FLOATS = 57;
const MOST_PARAMETERS = 128;

/** Where things lie in a workgroup's record; see shaders/reduce-common.wgsl. */
export interface Layout {
  /** The columns of [J r]. */
  readonly size: number;
  readonly cost: number;
  readonly peaks: number;
  readonly length: number;
  /** The cost is r², which could leave the range of f32, so it is read from the scaled Gram matrix. */
  readonly squaredCost: boolean;
}

export interface Kernel extends Shader {
  readonly layout: Layout;
  /** The instructions that the CPU computes, in the order in which they follow the scales. */
  readonly uniformPositions: readonly number[];
}

const kernels = new Cache<Kernel>(32);

export const kernelFor = (program: Program): Kernel => kernels.get(program.key, () => emitKernel(program));

function emitKernel(program: Program): Kernel {
  const layout = layoutOf(program);
  if (layout.size - 1 > MOST_PARAMETERS) {
    throw new GpuFailure(`The GPU fits at most ${MOST_PARAMETERS} free parameters to one dataset.`);
  }
  requireCompilable(program);
  const { code, uniformPositions } = emitLinearise(program, layout);
  const inRegisters = layout.length <= REGISTER_FLOATS;
  const reduction = inRegisters ? [emitAccumulate(layout), emitFourOf(layout), registers] : [tiles];
  return {
    key: `reduce ${program.key}`,
    code: () => [LIBRARY, emitConstants(program, layout), common, code, ...reduction].join("\n"),
    bindings: [
      { type: "read-only-storage" },
      { type: "read-only-storage" },
      { type: "storage" },
      { type: "read-only-storage" },
    ],
    layout,
    uniformPositions,
  };
}

export function layoutOf({ outputs, instructions }: Program): Layout {
  const size = outputs.length - 1;
  const last = instructions[outputs[size]];
  const squaredCost =
    last.kind === "operation" && last.op === "mul" && last.args.every((arg) => arg === outputs[size - 1]);
  const entries = (size * (size + 1)) / 2;
  return { size, cost: entries, peaks: entries + 1, length: entries + 1 + size + 2, squaredCost };
}

function emitConstants(program: Program, { size }: Layout): string {
  const constants = {
    LANES,
    INPUTS: Math.max(1, program.inputCount),
    SIZE: size,
    TILE_ROWS: Math.min(LANES, Math.floor(WORKGROUP_FLOATS / (size + 2))),
  };
  return Object.entries(constants)
    .map(([name, value]) => `const ${name}: u32 = ${value}u;`)
    .join("\n");
}

function emitLinearise(program: Program, layout: Layout): { code: string; uniformPositions: number[] } {
  const uniformPositions: number[] = [];
  const wanted = layout.squaredCost ? program.outputs.slice(0, -1) : program.outputs;
  const statements = emitStatements(program, wanted, (position) => {
    const instruction = program.instructions[position];
    if (instruction.kind === "input") return `read_input(${instruction.index}u, row)`;
    if (program.varying[position]) return undefined;
    uniformPositions.push(position);
    return `read_uniform(${layout.size + uniformPositions.length}u)`;
  });
  const names = wanted.map(nameOf);
  const values = [...names.map((name) => `${name}.value`), ...(layout.squaredCost ? ["0.0"] : [])];
  const code = `fn linearise(row: u32) -> Row {
${statements}
var faults = 0u;
${names.map((name) => `faults |= ${name}.fault;`).join("\n")}
return Row(${values.join(", ")}, f32(faults));
}`;
  return { code, uniformPositions };
}

/** Unrolled, because an array stays in registers only while every index into it is a constant. */
function emitAccumulate({ size, cost, peaks }: Layout): string {
  const lines: string[] = [];
  for (let i = 0, entry = 0; i < size; i++) {
    lines.push(`let s${i} = scaled(row[${i}], ${i}u);`);
    for (let j = 0; j <= i; j++) lines.push(`(*record)[${entry++}] += s${i} * s${j};`);
  }
  lines.push(`(*record)[${cost}] += scaled(row[SIZE], SIZE);`);
  for (let i = 0; i < size + 2; i++) {
    lines.push(`(*record)[${peaks + i}] = max((*record)[${peaks + i}], abs(row[${i}]));`);
  }
  return `fn accumulate(record: ptr<function, array<f32, RECORD>>, row: Row) {\n${lines.join("\n")}\n}`;
}

/** The four entries from `first` on, chosen among constant indices for the same reason. */
function emitFourOf({ length }: Layout): string {
  const lines: string[] = [];
  for (let first = 0; first < length; first += 4) {
    const entries = [0, 1, 2, 3].map((k) => `(*record)[${Math.min(first + k, length - 1)}]`);
    lines.push(`four = select(four, vec4f(${entries.join(", ")}), first == ${first}u);`);
  }
  const head = "fn four_of(record: ptr<function, array<f32, RECORD>>, first: u32) -> vec4f";
  return `${head} {\nvar four = vec4f();\n${lines.join("\n")}\nreturn four;\n}`;
}
