import { describe, expect, it } from "vitest";
import { allocatedBytes, memory } from "../../../src/backends/wasm/memory.ts";
import { createWasmReducer } from "../../../src/backends/wasm/reducer.ts";
import { Graph } from "../../../src/formula/graph.ts";
import { interpret } from "../../../src/formula/interpreter.ts";
import { compile } from "../../../src/formula/program.ts";
import { Random } from "../../../src/numerics/random.ts";
import { absorbRow } from "../../../src/numerics/triangle.ts";
import { programs } from "../../support/formulas.ts";
import { byTerm } from "../../support/reductions.ts";

const random = new Random(3);
const column = (length, value) => Float64Array.from({ length }, (_, i) => value(i));

function curve(source, names, rows, xOf, yOf = () => random.normal()) {
  return { program: programs(source, names).term, columns: [column(rows, xOf), column(rows, yOf)], rows };
}

/** A term whose Jacobian and residual are the given columns. */
function matrixTerm(columns) {
  const graph = new Graph();
  const names = columns.map((_, index) => `x${index}`);
  const inputs = names.map((name) => graph.input(name));
  const program = compile([...inputs, graph.mul(inputs.at(-1), inputs.at(-1))], [], names);
  return { program, columns, rows: columns[0].length };
}

const randomColumns = (count, rows) =>
  Array.from({ length: count }, () => column(rows, () => random.normal()));

function reduceOnce(term, parameters = []) {
  const reducer = createWasmReducer([term]);
  const [reduction] = byTerm([term], reducer.reduce(Float64Array.from(parameters)));
  reducer.dispose();
  return reduction;
}

function byRotations({ program, columns, rows }, parameters) {
  const size = program.outputs.length - 1;
  const factor = new Float64Array(size * size);
  let cost = 0;
  for (let row = 0; row < rows; row++) {
    const input = columns.map((values) => values[row]);
    const outputs = Float64Array.from(interpret(program, parameters, input));
    cost += outputs[size];
    absorbRow(factor, size, outputs);
  }
  return { cost, factor, size };
}

/** Each entry of R to 10 digits of its column's norm. */
function expectReference(term, parameters = [], actual = reduceOnce(term, parameters)) {
  const { cost, factor, size } = byRotations(term, parameters);
  expect(Math.abs(actual.cost - cost)).toBeLessThanOrEqual(1e-12 * cost);
  expect(actual.factor.length).toBe(size * size);
  for (let j = 0; j < size; j++) {
    const wanted = column(size, (i) => factor[i * size + j]);
    const errors = wanted.map((value, i) => Math.abs(actual.factor[i * size + j] - value));
    expect(Math.max(...errors), `column ${j}`).toBeLessThanOrEqual(1e-10 * Math.hypot(...wanted));
  }
}

describe("the WebAssembly reducer", () => {
  it.each([0, 1, 9, 64, 255, 256, 257, 1001, 140_001])("factors a peak on a line over %i rows", (rows) => {
    const source = "a*exp(-0.5*((x-m)/s)^2) + b*x + c";
    const term = curve(source, ["a", "m", "s", "b", "c"], rows, (i) => (10 * (i + 0.5)) / (rows + 1));
    expectReference(term, [2, 5, 1.2, 0.3, 1]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 70])("factors %i free parameters by both methods", (free) => {
    for (const rows of [101, 701]) expectReference(matrixTerm(randomColumns(free + 1, rows)));
  });

  it("takes 2,000 free parameters", () => {
    const columns = randomColumns(2001, 21);
    const { factor } = reduceOnce(matrixTerm(columns));
    for (let sample = 0; sample < 50; sample++) {
      const [i, j] = [random.below(2001), 2000 - sample];
      const product = column(2001, (k) => factor[k * 2001 + i] * factor[k * 2001 + j]).reduce(
        (a, b) => a + b,
      );
      const wanted = columns[i].reduce((sum, value, row) => sum + value * columns[j][row], 0);
      expect(product).toBeCloseTo(wanted, 11);
    }
  });

  it.each([100, 5001, 140_001])("finds the slope of a line over %i time stamps", (rows) => {
    const stamp = (i) => 1.7e9 + i;
    const term = curve("a + b*x", ["a", "b"], rows, stamp, (i) => 3 + 0.25 * i);
    const { factor } = reduceOnce(term, [0, 0]);
    // Centring x cancels log₁₀(1.7e9/spread) digits, where the normal equations would lose twice as many.
    const tolerance = 16 * Number.EPSILON * (1.7e9 / (rows / Math.sqrt(12)));
    expect(Math.abs(factor[4] / Math.sqrt((rows ** 3 - rows) / 12) - 1)).toBeLessThan(tolerance);
    expect(Math.abs(-factor[5] / factor[4] / 0.25 - 1)).toBeLessThan(tolerance);
  });

  it("sees poor conditioning that no single pivot shows", () => {
    const bases = randomColumns(21, 600);
    const mixed = bases.map((base, j) =>
      base.map((value, row) => bases.slice(0, j).reduce((rest, earlier) => rest - 0.7 * earlier[row], value)),
    );
    expectReference(matrixTerm(mixed));
  });

  it.each([1e-300, 1e-160, 1e160, 1e300])(
    "keeps columns of size %d, whose squares are out of range",
    (scale) => {
      for (const rows of [50, 999]) {
        const [a, b, c, residual] = randomColumns(4, rows);
        expectReference(
          matrixTerm([a.map((value) => value * scale), b, c.map((value) => value * scale), residual]),
        );
      }
    },
  );

  it.each([31, 999])("gives a zero column a zero row (%i rows)", (rows) => {
    const columns = randomColumns(3, rows);
    columns[1].fill(0);
    expectReference(matrixTerm(columns));
  });

  it.each([31, 999])("has no finite cost when any one output is not finite (%i rows)", (rows) => {
    for (const bad of [NaN, Infinity, -Infinity]) {
      for (const index of [0, 1, 2]) {
        for (const row of [0, rows - 1]) {
          const columns = randomColumns(3, rows);
          columns[index][row] = bad;
          expect(Number.isFinite(reduceOnce(matrixTerm(columns)).cost)).toBe(false);
        }
      }
    }
  });

  it.each([31, 999])("lets zero beat infinity in the chain rule (%i rows)", (rows) => {
    const term = curve("a/(1 + (x/b)^c)", ["a", "b", "c"], rows, (i) => (10 * i) / rows);
    expectReference(term, [2, 3, 1.5]);
  });

  it("recovers after parameters at which the model is not finite", () => {
    const term = curve("a*log(x - b)", ["a", "b"], 777, (i) => 1 + i);
    const reducer = createWasmReducer([term]);
    expect(reducer.reduce(Float64Array.of(1, 5)).costs[0]).toBeNaN();
    expectReference(term, [1, 0.5], byTerm([term], reducer.reduce(Float64Array.of(1, 0.5)))[0]);
    reducer.dispose();
  });

  it("sums the cost of many rows without drift", () => {
    const rows = 3_000_000;
    const { cost } = reduceOnce(matrixTerm([new Float64Array(rows).fill(0.1)]));
    expect(Math.abs(cost / (rows * (0.1 * 0.1)) - 1)).toBeLessThanOrEqual(4 * Number.EPSILON);
  });

  it("keeps 1,000 terms with one program apart", () => {
    const { program } = curve("a*exp(-x/b)", ["a", "b"], 0, Number);
    const terms = Array.from({ length: 1000 }, (_, index) => {
      const rows = 5 + (index % 20);
      return { program, columns: randomColumns(2, rows), rows };
    });
    const parameters = terms.map((_, index) => [1 + index, 2]);
    const reducer = createWasmReducer(terms);
    for (const [index, reduction] of byTerm(
      terms,
      reducer.reduce(Float64Array.from(parameters.flat())),
    ).entries()) {
      expectReference(terms[index], parameters[index], reduction);
    }
    reducer.dispose();
  });

  it("gives each term its rows when neighbours have a column in common", () => {
    const { program } = curve("a*exp(-x/b)", ["a", "b"], 0, Number);
    const [x, y, z] = randomColumns(3, 300);
    const terms = [
      [x, y, 300],
      [x, z, 300],
      [x, z, 21],
      [x, y, 300],
      [z, y, 300],
    ].map(([first, second, rows]) => ({ program, columns: [first, second], rows }));
    const reducer = createWasmReducer(terms);
    const reductions = byTerm(terms, reducer.reduce(new Float64Array(10).fill(2)));
    for (const [index, term] of terms.entries()) expectReference(term, [2, 2], reductions[index]);
    reducer.dispose();
  });

  it.each([
    ["a*exp(-x/k) + b*x + c", "a b c k"],
    ["a*exp(-x/k) + b*x + c", "b k a c"],
    ["a*(exp(-x/k) + b*x) + c", "c a b k"],
    ["exp(-x/k) + a*x + b*x^2 + c", "k a b c"],
  ])("keeps products from one term to the next only where they are the same: %s in %s", (source, order) => {
    const names = order.split(" ");
    const program = programs(source, names).term;
    const x = column(101, (i) => i / 10);
    const rates = [2, 2, 2, 3, 3];
    const terms = rates.map(() => ({ program, columns: [x, ...randomColumns(1, 101)], rows: 101 }));
    const parameters = rates.map((rate) => names.map((name) => (name === "k" ? rate : 1 + random.uniform())));
    const reducer = createWasmReducer(terms);
    const reductions = byTerm(terms, reducer.reduce(Float64Array.from(parameters.flat())));
    for (const [index, term] of terms.entries()) expectReference(term, parameters[index], reductions[index]);
    reducer.dispose();
  });

  it("keeps an exponential from one term to the next only where it is the same", () => {
    const { program } = curve("a*exp(-x/b) + c", ["a", "b", "c"], 0, Number);
    const x = column(101, (i) => i / 20);
    const [other, narrow] = [x.map((value) => 2 * value), x.map((value) => 1 + 1e-5 * value)];
    // The narrow x needs Householder reflections, which overwrite the exponential; b = 0 makes it not finite.
    const cases = [
      [x, 2],
      [x, 2],
      [x.slice(), 2],
      [x, 3],
      [other, 3],
      [narrow, 3],
      [narrow, 3],
      [x, 0],
      [x, 3],
      [x, 3],
    ];
    const terms = cases.map(([input]) => ({
      program,
      columns: [input, ...randomColumns(1, 101)],
      rows: 101,
    }));
    const reducer = createWasmReducer(terms);
    for (const shift of [0, 1]) {
      const parameters = cases.map(([, b], index) => [1 + index + shift, b * (1 + shift), index]);
      for (const [index, { cost, factor }] of byTerm(
        terms,
        reducer.reduce(Float64Array.from(parameters.flat())),
      ).entries()) {
        if (cases[index][1] === 0) expect(cost).toBeNaN();
        else {
          const wanted = byRotations(terms[index], parameters[index]);
          expect(cost / wanted.cost).toBeCloseTo(1, 12);
          for (const j of [0, 1, 2, 3]) expect(factor[j] / wanted.factor[j]).toBeCloseTo(1, 9);
        }
      }
    }
    reducer.dispose();
  });

  it("reuses its memory, and refuses to run once disposed", () => {
    const term = curve("a*x", ["a"], 3000, (i) => i);
    reduceOnce(term, [1]);
    const before = [allocatedBytes(), memory.buffer.byteLength];
    for (let i = 0; i < 5000; i++) reduceOnce(term, [1]);
    const reducer = createWasmReducer([term]);
    reducer.dispose();
    reducer.dispose();
    expect([allocatedBytes(), memory.buffer.byteLength]).toEqual(before);
    expect(() => reducer.reduce(Float64Array.of(1))).toThrow(/disposed/);
  });
});
