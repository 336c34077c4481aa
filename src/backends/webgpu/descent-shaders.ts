import common from "../../../shaders/descent-common.wgsl?raw";
import step from "../../../shaders/descent-step.wgsl?raw";
import sums from "../../../shaders/descent-sums.wgsl?raw";
import type { Program } from "../../formula/program.ts";
import { layoutOf } from "./kernel.ts";
import type { Shader } from "./runner.ts";
import { emitStatements, LIBRARY, nameOf } from "./statements.ts";

/** The rows that one invocation sums: few enough for f32, and for any watchdog. */
export const PART_ROWS = 128;

const READ_ONLY: GPUBufferBindingLayout = { type: "read-only-storage" };
const bindings: GPUBufferBindingLayout[] = [
  { type: "uniform" },
  READ_ONLY,
  READ_ONLY,
  { type: "storage" },
  { type: "storage" },
];

export const STEP_SHADER: Shader = {
  key: "descent step",
  code: () => [LIBRARY, common, step].join("\n"),
  bindings,
};

/** Constants are read from a buffer, since WGSL refuses literals that f32 cannot hold. */
export const constantsOf = ({ instructions }: Program): number[] =>
  instructions.flatMap((entry) => (entry.kind === "constant" ? [entry.value] : []));

/** The entries of `sources` after those of the program's inputs. */
const SOURCES = ["parameters", "lengths", "constants", "scales", "limits"] as const;
export type Sources<Value> = Record<(typeof SOURCES)[number], Value>;
export const inSourceOrder = <Value>(sources: Sources<Value>): Value[] =>
  SOURCES.map((name) => sources[name]);

export function sumsShader(program: Program, freeSlots: readonly number[]): Shader {
  return {
    key: `descent ${freeSlots} ${program.key}`,
    code: () => [LIBRARY, common, emitSums(program, freeSlots)].join("\n"),
    bindings,
    failure: (detail) => `The GPU could not compile this model: ${detail}`,
  };
}

function emitSums(program: Program, freeSlots: readonly number[]): string {
  const { instructions, varying, inputCount } = program;
  const { size, cost, squaredCost } = layoutOf(program);
  const sourceOf = (name: keyof Sources<never>): number => inputCount + SOURCES.indexOf(name);
  const given = (name: keyof Sources<never>, index: number): string => `given(${sourceOf(name)}u, ${index}u)`;
  const constants = constantsOf(program);
  const leaf = (position: number): string | undefined => {
    const entry = instructions[position];
    if (entry.kind === "operation") return undefined;
    if (entry.kind === "constant") return `settle(${given("constants", constants.indexOf(entry.value))}, 0u)`;
    if (entry.kind === "input") return `settle(given(${entry.index}u, row), 0u)`;
    const free = freeSlots.indexOf(entry.index);
    return `settle(${free < 0 ? given("parameters", entry.index) : `state[element(TRIAL, ${free}u)]`}, 0u)`;
  };
  const outputs = squaredCost ? program.outputs.slice(0, -1) : program.outputs;
  const steady = [...instructions.keys()].filter((position) => !varying[position]);
  const products: string[] = [];
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) products.push(`scaled${i} * scaled${j}`);
  // The cost takes the residual's scale twice, since f32 may not hold its square.
  if (!squaredCost) products.push(`scaled${size} * scale${size}`);
  const totals = [...products.keys()].map((entry) => `sum${entry}`);
  const stored = [...totals, ...(squaredCost ? [totals[cost - 1]] : []), "f32(has_fault)"];
  const parts: Record<string, readonly (string | number)[]> = {
    PART_ROWS: [PART_ROWS],
    LENGTHS: [sourceOf("lengths")],
    ONCE: [
      ...outputs.map(
        (_, i) => `let scale${i} = ${given("scales", i)}; let limit${i} = ${given("limits", i)};`,
      ),
      ...totals.map((total) => `var ${total} = 0.0;`),
      emitStatements(program, steady, leaf),
      ...steady.map((position) => `let steady${position} = ${nameOf(position)};`),
    ],
    EACH_ROW: [
      emitStatements(program, outputs, (position) =>
        varying[position] ? leaf(position) : `steady${position}`,
      ),
      // A value with a fault is HUGE, which no limit exceeds.
      ...outputs
        .map(nameOf)
        .flatMap((name, i) => [
          `has_fault = has_fault | (abs(${name}.value) >= limit${i});`,
          `let scaled${i} = clamp(${name}.value, -limit${i}, limit${i}) * scale${i};`,
        ]),
      ...products.map((product, entry) => `sum${entry} += ${product};`),
    ],
    STORE: stored.map((total, entry) => `partials[partial(${entry}u, id.y)] = ${total};`),
  };
  return sums.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name].join("\n"));
}
