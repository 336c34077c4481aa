import { execFileSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { beforeAll, describe, expect, test } from "vitest";
import { isSharp, withErrorBounds } from "../../e2e/gpu/error-bound.ts";
import { createWasmReducer } from "../../src/backends/wasm/reducer.ts";
import { OPERATIONS } from "../../src/formula/operations.ts";
import { Random } from "../../src/numerics/random.ts";
import { caseOf, errorOf, interpreted } from "../backends/tensor/support.ts";
import { programs } from "../support/formulas.ts";
import { runCases } from "./shader-cases.ts";
import { openDawn } from "./support.ts";

const random = new Random(1);
const between = (low, high) => low + (high - low) * random.uniform();
const signed = (size) => Math.sign(between(-1, 1)) * size;
const DRAWS = [() => between(-8, 8), () => (random.below(17) - 8) / 2, () => signed(10 ** between(-37, 37))];
const NAMES = Object.keys(OPERATIONS);
const operations = {
  rows: Array.from({ length: 600 }, () => [0, 1, 2].map(() => Math.fround(DRAWS[random.below(3)]()))),
  programs: NAMES.map((op) => ({
    instructions: [
      ...[0, 1, 2].map((index) => ({ kind: "input", index })),
      { kind: "operation", op, args: [0, 1, 2].slice(0, OPERATIONS[op].arity) },
    ],
    outputs: [3],
    inputCount: 3,
  })),
};

const x = Array.from({ length: 200 }, (_, row) => row / 200);
const DECAY = programs("a*exp(-b*x) + c").term;
const STEPS = Array.from({ length: 9 }, (_, k) => `p${k}`);
const termOf = (program, parameters) => ({
  program,
  parameters,
  rows: x.length,
  columns: [x, x.map(() => random.normal())],
});
const terms = [
  termOf(DECAY, [1, 3, 0.5]),
  termOf(
    programs(STEPS.map((name, k) => `${name}*(abs(9*x - ${k + 0.5}) < 0.5)`).join(" + "), STEPS).term,
    STEPS.map(() => 1),
  ),
  termOf(DECAY, [2, 5, 0]),
];
const TRUTHS = [
  [2, 3, 0.5],
  [4, 6, -1],
];
const descents = {
  program: DECAY,
  parameters: [0, 0, 0],
  freeSlots: [0, 1, 2],
  lower: [-1e9, 0, -1e9],
  upper: [1e9, 1e9, 1e9],
  count: 2,
  tries: 2,
  rows: x.length,
  columns: [x, TRUTHS.flatMap(([a, b, c]) => x.map((t) => a * Math.exp(-b * t) + c))],
  starts: [1, 1, 0, 1, 20, 0],
  tolerance: 1e-9,
  mostPasses: 48,
};
/** Sizes that fill no tile, with the matrix on either side. */
const LAYERS = "W = param(11, 3)\nV = param(11, 9)\nsum(tanh(tanh(W @ x) @ V))";
const tensor = { ...caseOf(LAYERS, 70), formula: LAYERS };
const phases = [0, 1, 5, 20, 90];

const CASES = JSON.stringify(
  { operations, terms, descents, tensor: { ...tensor, fn: undefined }, phases },
  (_, value) => (ArrayBuffer.isView(value) ? [...value] : value),
);

async function onDawn() {
  await openDawn();
  return runCases(JSON.parse(CASES));
}

async function onWgpu() {
  const outDir = await mkdtemp(join(tmpdir(), "residua-deno-"));
  try {
    const entry = fileURLToPath(new URL("in-deno.ts", import.meta.url));
    await build({
      configFile: false,
      publicDir: false,
      logLevel: "error",
      build: { outDir, minify: false, lib: { entry, formats: ["es"], fileName: () => "cases.js" } },
    });
    const deno = createRequire(import.meta.url).resolve("deno/bin.cjs");
    const output = execFileSync(
      process.execPath,
      [deno, "run", "--no-config", "--unstable-webgpu", "cases.js"],
      {
        cwd: outDir,
        env: { ...process.env, DENO_DIR: outDir, DENO_NO_UPDATE_CHECK: "1" },
        input: CASES,
        maxBuffer: 2 ** 26,
        timeout: 200_000,
      },
    );
    return JSON.parse(output);
  } finally {
    await rm(outDir, { recursive: true });
  }
}

describe.each([
  ["Dawn, as in Chromium", onDawn],
  ["wgpu, as in Firefox", onWgpu],
])("on %s", (_, run) => {
  let results = {};
  beforeAll(async () => {
    results = await run();
  }, 240_000);

  test("every operation agrees with f64 over the range of f32, and has a fault where that is not finite", () => {
    const wrong = operations.programs.flatMap((program, column) =>
      operations.rows
        .flatMap((row, k) => {
          const [expected] = withErrorBounds(program, row);
          const actual = Number(results.operations[k][column]);
          const agrees =
            Math.abs(expected.value) < 2 ** 128
              ? !isSharp(expected) || Math.abs(actual - expected.value) <= expected.error
              : !Number.isFinite(actual);
          return agrees
            ? []
            : [`${NAMES[column]}(${row}) = ${actual}, not ${expected.value} ± ${expected.error}`];
        })
        .slice(0, 2),
    );
    expect(wrong).toEqual([]);
  });

  test("terms reduce as in f64, in registers and in tiles", () => {
    const reducer = createWasmReducer(
      terms.map((term) => ({ ...term, columns: term.columns.map((column) => Float64Array.from(column)) })),
    );
    const { costs, factors } = reducer.reduce(
      Float64Array.from(terms.flatMap(({ parameters }) => parameters)),
    );
    for (const [k, cost] of costs.entries()) expect(results.reduced.costs[k] / cost).toBeCloseTo(1, 5);
    for (const [k, entry] of factors.entries())
      expect(Math.abs(results.reduced.factors[k])).toBeCloseTo(Math.abs(entry), 3);
    reducer.dispose();
  });

  test("descents reach each dataset's minimum from each start", () => {
    expect(results.ends.converged).toEqual([1, 1, 1, 1]);
    for (const [at, value] of TRUTHS.flatMap((truth) => [...truth, ...truth]).entries())
      expect(results.ends.points[at]).toBeCloseTo(value, 4);
  });

  test("tiled products give a network's gradient", () => {
    expect(errorOf(results.tensor, interpreted(tensor))).toBeLessThan(1e-5);
  });

  test("the dipolar kernel is the powder average", () => {
    const cosines = Array.from({ length: 20_000 }, (_, k) => (k + 0.5) / 20_000);
    for (const [at, phase] of phases.entries()) {
      const average = cosines.reduce((sum, z) => sum + Math.cos(phase * (1 - 3 * z * z)), 0) / cosines.length;
      // WGSL allows its cosine an absolute error of 2⁻¹¹.
      expect(Math.abs(results.kernel[at] - average)).toBeLessThan(2 ** -11);
    }
  });
});
