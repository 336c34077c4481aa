import tensor from "../../../shaders/tensor.wgsl?raw";
import { Graph } from "../../formula/graph.ts";
import type { OperationName } from "../../formula/node.ts";
import { OPERATIONS } from "../../formula/operations.ts";
import { compile } from "../../formula/program.ts";
import type { Shader } from "../webgpu/runner.ts";
import { emitStatements, LIBRARY, nameOf } from "../webgpu/statements.ts";

export const LANES = 64;
/** Elements along y in a dispatch; the rest go along z, whose last layer is partly idle. */
export const ELEMENT_SPAN = 4096;
/** The elements that a workgroup of `layer` makes, and the side of the tile of an invocation of `total`. */
export const TILES = { layer: 8, total: 4 };
/** Of a `Task` in shaders/tensor.wgsl. */
export const TASK_BYTES = 96;

const ENTRY_POINTS = ["load", "gather", "product", "layer", "total"] as const;
export type KernelName = (typeof ENTRY_POINTS)[number] | "copy" | OperationName;

const isOperation = (name: KernelName): name is OperationName => Object.hasOwn(OPERATIONS, name);

function emitCombine(name: KernelName): string {
  const head = "fn combine(a: Checked, b: Checked, c: Checked) -> Checked";
  if (!isOperation(name)) return `${head} { return a; }`;
  const graph = new Graph();
  const names = ["a", "b", "c"].slice(0, OPERATIONS[name].arity);
  const program = compile([graph.apply(name, ...names.map((arg) => graph.input(arg)))], [], names);
  const statements = emitStatements(program, program.outputs, (position) => names[position]);
  return `${head} {\n${statements}\nreturn ${nameOf(program.outputs[0])};\n}`;
}

const CONSTANTS = `const LANES = ${LANES}u;\nconst ELEMENT_SPAN = ${ELEMENT_SPAN}u;`;
const READ_ONLY: GPUBufferBindingLayout = { type: "read-only-storage" };

export function shaderOf(name: KernelName): Shader {
  return {
    key: `tensor ${name}`,
    code: () => [LIBRARY, CONSTANTS, emitCombine(name), tensor].join("\n"),
    entryPoint: ENTRY_POINTS.find((entry) => entry === name) ?? "map",
    bindings: [
      { type: "uniform", hasDynamicOffset: true },
      { type: "storage" },
      READ_ONLY,
      READ_ONLY,
      READ_ONLY,
    ],
  };
}
