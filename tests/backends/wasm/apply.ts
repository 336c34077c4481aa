import { mapRows } from "../../../src/backends/wasm/map-rows.ts";
import { Graph } from "../../../src/formula/graph.ts";
import { compile } from "../../../src/formula/program.ts";

/** One operation on whole columns, in WebAssembly. */
export function apply(op, columns) {
  const graph = new Graph();
  const names = columns.map((_, index) => `x${index}`);
  const program = compile([graph.apply(op, ...names.map((name) => graph.input(name)))], [], names);
  return mapRows(program, [], columns, columns[0].length)[0];
}

/** The functions whose definitions are themselves approximations, with errors of many ulp. */
export const SPECIAL_FUNCTIONS = /^(erf|l?gamma|digamma|faddeeva|bessel|lambertw|exp[i1])/;
