import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kernelFor } from "../../../src/backends/wasm/kernel.ts";
import { mapRows } from "../../../src/backends/wasm/map-rows.ts";
import { allocatedBytes } from "../../../src/backends/wasm/memory.ts";
import { Graph } from "../../../src/formula/graph.ts";
import { interpret } from "../../../src/formula/interpreter.ts";
import { OPERATIONS } from "../../../src/formula/operations.ts";
import { compile } from "../../../src/formula/program.ts";
import { Random } from "../../../src/numerics/random.ts";
import { formulas, programs } from "../../support/formulas.ts";
import { SPECIAL_FUNCTIONS } from "./apply.ts";

const ELEMENTARY = /^(exp|expm1|log|log1p|pow|a?(sin|cos|tan)|atan2|tanh|sigmoid)$/;

/** The interpreter's outputs if the approximated operation at `moved` were off by the relative `error`. */
function perturbed(program, parameter, input, moved, error) {
  const values = [];
  for (const [position, { kind, value, index, op, args }] of program.instructions.entries()) {
    if (kind === "constant") values.push(value);
    else if (kind !== "operation") values.push({ parameter, input }[kind][index]);
    else {
      const exact = OPERATIONS[op].real(...args.map((arg) => values[arg]));
      // These two are differences of terms near 1, so their errors do not shrink at their zeros.
      const floor = op === "lgamma" || op === "digamma" ? error : 0;
      values.push(position === moved ? exact * (1 + error) + floor : exact);
    }
  }
  return program.outputs.map((position) => values[position]);
}

/** How far 4 ulp in each approximated operation move each output, plus the rounding that follows from them. */
function tolerances(program, parameters, input, expected) {
  const bounds = expected.map(() => 0);
  program.instructions.forEach(({ op }, position) => {
    if (!ELEMENTARY.test(op) && !SPECIAL_FUNCTIONS.test(op)) return;
    const runs = [-4, -2, -1, 1, 2, 4].map((ulps) =>
      perturbed(program, parameters, input, position, ulps * Number.EPSILON),
    );
    expected.forEach((value, output) => {
      const shifts = runs.map((run) => (Object.is(run[output], value) ? 0 : Math.abs(run[output] - value)));
      bounds[output] += 2 * Math.max(...shifts);
    });
  });
  return bounds;
}

describe("mapRows", () => {
  it("agrees with the interpreter on random formulas and their derivatives", () => {
    const random = new Random(2);
    const counts = { all: 0, sharp: 0 };
    for (const source of fc.sample(formulas, { seed: 2, numRuns: 600 })) {
      const { slopes } = programs(source);
      const parameters = [0, 1, 2].map(() => 3 * random.uniform() - 0.5);
      const x = Float64Array.from({ length: 11 }, () => 4 * random.uniform() - 1);
      const outputs = mapRows(slopes, parameters, [x], x.length);
      x.forEach((input, row) => {
        const expected = interpret(slopes, parameters, [input]);
        tolerances(slopes, parameters, [input], expected).forEach((bound, output) => {
          const [actual, wanted] = [outputs[output][row], expected[output]];
          counts.all++;
          if (Number.isFinite(wanted) && bound <= 1e-12 * Math.abs(wanted)) counts.sharp++;
          // A bound of NaN marks the edge of a domain, where an ulp decides between a number and none.
          if (Object.is(actual, wanted) || Number.isNaN(bound)) return;
          expect(Math.abs(actual - wanted), `${source} at ${input}, output ${output}`).toBeLessThanOrEqual(
            bound,
          );
        });
      });
    }
    expect(counts.sharp / counts.all).toBeGreaterThan(0.7);
  });

  it.each([0, 1, 7, 256, 257, 1001])("gives %i rows of constant, repeated and copied outputs", (rows) => {
    const graph = new Graph();
    const [x, a] = [graph.input("x"), graph.parameter("a")];
    const product = graph.mul(a, x);
    const program = compile([x, a, product, product, graph.constant(7)], ["a"], ["x"]);
    const column = Float64Array.from({ length: rows }, (_, i) => i + 1);
    const tripled = column.map((value) => 3 * value);
    const before = allocatedBytes();
    expect(mapRows(program, [3], [column], rows)).toEqual([
      column,
      column.map(() => 3),
      tripled,
      tripled,
      column.map(() => 7),
    ]);
    expect(allocatedBytes()).toBe(before);
  });

  it("runs a program of 80,000 instructions with 20,000 values alive at once", () => {
    const graph = new Graph();
    const x = graph.input("x");
    let total = x;
    for (let i = 1; i <= 20_000; i++) total = graph.add(total, graph.apply("sin", graph.mul(x, 1 + i / 1e5)));
    const program = compile([graph.add(total, graph.apply("cos", total))], [], ["x"]);
    const column = Float64Array.from({ length: 41 }, (_, i) => 0.1 + i / 50);
    const [output] = mapRows(program, [], [column], column.length);
    for (const row of [0, 17, 40])
      expect(output[row] / interpret(program, [], [column[row]])[0]).toBeCloseTo(1, 12);
  });

  it("refuses too few rows or parameters", () => {
    const { value } = programs("a*x");
    expect(() => mapRows(value, [1, 2, 3], [new Float64Array(2)], 3)).toThrow(/1 columns of 3 rows/);
    expect(() => mapRows(value, [1], [new Float64Array(3)], 3)).toThrow(/3 parameters/);
  });
});

describe("the kernel cache", () => {
  it("reuses a kernel until many others have displaced it", () => {
    const kernelOf = (source) => kernelFor(programs(source).value, "strict");
    const first = kernelOf("a + x");
    expect(kernelOf("a + x")).toBe(first);
    for (let i = 2; i < 200; i++) kernelOf(`${i} + x`);
    expect(kernelOf("a + x")).not.toBe(first);
  });
});
