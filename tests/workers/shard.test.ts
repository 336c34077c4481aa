import fc from "fast-check";
import { expect, test } from "vitest";
import { createWasmReducer } from "../../src/backends/wasm/reducer.ts";
import { Graph } from "../../src/formula/graph.ts";
import { compile } from "../../src/formula/program.ts";
import { Random } from "../../src/numerics/random.ts";
import { partition, partOf } from "../../src/workers/partition.ts";
import { Pool } from "../../src/workers/pool.ts";
import { byTerm } from "../support/reductions.ts";
import { testWorkers } from "./support.ts";

const { spawn, started } = await testWorkers();
const pool = new Pool(spawn, {}, 3);

/** The rows of a·x + b against y. */
function lineProgram() {
  const graph = new Graph();
  const x = graph.input("x");
  const line = graph.add(graph.mul(graph.parameter("a"), x), graph.parameter("b"));
  const residual = graph.sub(line, graph.input("y"));
  return compile([x, graph.constant(1), residual, graph.mul(residual, residual)], ["a", "b"], ["x", "y"]);
}

const program = lineProgram();
const random = new Random(5);
const column = (rows) => Float64Array.from({ length: rows }, () => random.normal());
const termOf = (rows) => ({ program, rows, columns: [column(rows), column(rows)] });

/** RᵀR, which unlike R does not depend on the signs of its rows. */
const gram = (factor) =>
  [0, 1, 2].flatMap((i) =>
    [0, 1, 2].map((j) => [0, 1, 2].reduce((sum, k) => sum + factor[3 * k + i] * factor[3 * k + j], 0)),
  );

test.each([
  ["one large term", [100_003]],
  ["many small terms", Array.from({ length: 60 }, (_, index) => 20 + index)],
  ["large among small", [5, 30_001, 7, 12_000, 3]],
  ["fewer rows than threads", [2]],
  ["more rows than travel at once", [1_100_001, 40, 800_000]],
])("%s reduces as on one thread", async (_, sizes) => {
  const terms = sizes.map(termOf);
  const [shared, single] = [await pool.shard(terms), await createWasmReducer(terms)];
  expect(pool.count).toBe(3);
  for (let pass = 0; pass < 2; pass++) {
    const parameters = column(2 * terms.length);
    const [actual, expected] = [await shared.reduce(parameters), single.reduce(parameters)].map(
      (reductions) => byTerm(terms, reductions),
    );
    expect(actual.length).toBe(terms.length);
    for (const [index, { cost, factor }] of expected.entries()) {
      expect(actual[index].cost / cost).toBeCloseTo(1, 11);
      const [own, other] = [gram(actual[index].factor), gram(factor)];
      const error = Math.max(...own.map((value, entry) => Math.abs(value - other[entry])));
      expect(error / Math.max(...other)).toBeLessThan(1e-12);
    }
  }
  shared.dispose();
  expect(terms.map((term) => term.columns[0].length)).toEqual(sizes);
});

test("terms with a column in common keep their own rows on every thread", async () => {
  const x = column(50);
  const terms = Array.from({ length: 40 }, (_, index) => ({
    program,
    rows: index % 7 === 3 ? 20 : 50,
    columns: [x, column(50)],
  }));
  const parameters = column(2 * terms.length);
  expect(await (await pool.shard(terms)).reduce(parameters)).toEqual(
    createWasmReducer(terms).reduce(parameters),
  );
});

test.each([0, 500, 999])("a value that is not finite in row %i spoils the cost", async (row) => {
  const term = termOf(1000);
  term.columns[1][row] = Number.NaN;
  const {
    costs: [cost],
  } = await (await pool.shard([term])).reduce(column(2));
  expect(Number.isFinite(cost)).toBe(false);
});

test("a pass fails when a worker has lost its rows, and the next fit has a new worker", async () => {
  const terms = [termOf(1000)];
  const parameters = column(2);
  const reducer = await pool.shard(terms);
  const before = await reducer.reduce(parameters);
  started.at(-1).terminate();
  await expect(reducer.reduce(parameters)).rejects.toThrow(/stopped unexpectedly/);
  reducer.dispose();
  expect(await (await pool.shard(terms)).reduce(parameters)).toEqual(before);
});

test("a partition gives every row to one thread, and the threads nearly equal work", () => {
  const sizesOfTerms = fc.array(fc.oneof(fc.nat(20), fc.nat(100_000)), { maxLength: 40 });
  const property = fc.property(sizesOfTerms, fc.integer({ min: 1, max: 16 }), (sizes, count) => {
    const shares = partition(
      sizes.map((rows) => ({ program, rows })),
      count,
    );
    const reached = [];
    for (const { term, start, end } of shares.flat()) {
      expect(start).toBe(reached[term] ?? 0);
      reached[term] = end;
    }
    expect(reached).toEqual(sizes);
    const fair = sizes.reduce((sum, rows) => sum + rows, 0) / count;
    const loads = shares.map((pieces) => pieces.reduce((sum, { start, end }) => sum + end - start, 0));
    expect(Math.max(...loads)).toBeLessThanOrEqual(1.125 * fair + 2);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([5, 2048, 2049, 4096, 6 * 2048 + 7, 100_003])(
  "the parts of a term of %i rows have each row once",
  (rows) => {
    const term = { program, rows, columns: [] };
    const seen = new Uint8Array(rows);
    for (const piece of partition([term], 3).flat()) {
      const part = partOf(term, piece);
      expect(part.spans.reduce((sum, [start, end]) => sum + end - start, 0)).toBe(part.rows);
      for (const [start, end] of part.spans) for (let row = start; row < end; row++) seen[row]++;
      if (rows > 100_000)
        expect(new Set(part.spans.map(([start]) => Math.floor((4 * start) / rows))).size).toBe(4);
    }
    expect(seen.every((count) => count === 1)).toBe(true);
  },
);
