import { interpret } from "../../src/formula/interpreter.ts";
import { Random } from "../../src/numerics/random.ts";
import { programs } from "../../tests/support/formulas.ts";
import { byTerm } from "../../tests/support/reductions.ts";
import { expect, test } from "../harness/fixture.ts";

const DECAY = "a*exp(-b*x) + c";

/** Noise of size `size` for y, at x from 0 to 1. */
function termOf(source, names, rows, size = 1) {
  const random = new Random(rows);
  const x = Float64Array.from({ length: rows }, (_, row) => row / rows);
  return { program: programs(source, names).term, columns: [x, x.map(() => size * random.normal())], rows };
}

/** The same term with |r| for its cost, which the kernel has to sum by itself. */
function withAbsoluteCost(term) {
  const { instructions, varying, outputs, key } = term.program;
  const program = {
    ...term.program,
    instructions: [...instructions, { kind: "operation", op: "abs", args: [outputs.at(-2)] }],
    varying: [...varying, true],
    outputs: [...outputs.slice(0, -1), instructions.length],
    key: `${key} abs`,
  };
  return { ...term, program };
}

/** The reductions of each pass, or the message of a GpuFailure. The first pass gives the starting values. */
async function onGpu(page, terms, passes, limits = undefined) {
  const outcome = await page.evaluate(
    async ([terms, passes, limits]) => {
      const { acquireGpu, createGpuReducer, GpuFailure } = window.engine;
      const gpu = await acquireGpu();
      const { device } = gpu;
      const counts = { submits: 0, bindings: 0 };
      const count = (owner, method, name) => {
        owner[method] = (...args) => {
          counts[name]++;
          return Object.getPrototypeOf(owner)[method].apply(owner, args);
        };
      };
      count(device.queue, "submit", "submits");
      count(device, "createBindGroup", "bindings");
      const lowered = {};
      for (const name in device.limits) lowered[name] = limits?.[name] ?? device.limits[name];
      Object.defineProperty(device, "limits", { value: lowered, configurable: true });
      try {
        const values = passes.map((pass) => Float64Array.from(pass.flatMap((parameters) => [...parameters])));
        const reducer = await createGpuReducer(gpu, terms, values[0]);
        const results = [];
        for (const parameters of values) results.push(await reducer.reduce(parameters));
        reducer.dispose();
        return { results, ...counts };
      } catch (error) {
        if (error instanceof GpuFailure) return { failure: error.message };
        throw error;
      } finally {
        delete device.limits;
        delete device.queue.submit;
        delete device.createBindGroup;
      }
    },
    [terms, passes, limits],
  );
  return outcome.results
    ? { ...outcome, results: outcome.results.map((pass) => byTerm(terms, pass)) }
    : outcome;
}

/** The largest error of the cost and of RᵀR, the latter relative to the norms of the two columns. */
function errorOf({ cost, factor }, { program, columns, rows }, parameters) {
  const size = program.outputs.length - 1;
  const gram = new Float64Array(size * size);
  let exactCost = 0;
  for (let row = 0; row < rows; row++) {
    const outputs = interpret(
      program,
      parameters,
      columns.map((column) => column[row]),
    );
    exactCost += outputs[size];
    for (let i = 0; i < size; i++)
      for (let j = i; j < size; j++) gram[i * size + j] += outputs[i] * outputs[j];
  }
  let error = Math.abs(cost / exactCost - 1);
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) {
      let product = 0;
      for (let k = 0; k <= i; k++) product += factor[k * size + i] * factor[k * size + j];
      const norms = Math.sqrt(gram[i * size + i] * gram[j * size + j]);
      error = Math.max(error, Math.abs(product - gram[i * size + j]) / norms);
    }
  }
  return error;
}

async function expectAgreement(page, terms, passes, limits = undefined) {
  const outcome = await onGpu(page, terms, passes, limits);
  expect(outcome.failure).toBeUndefined();
  passes.forEach((pass, p) => {
    terms.forEach((term, k) => {
      expect(errorOf(outcome.results[p][k], term, pass[k]), `pass ${p}, term ${k}`).toBeLessThan(1e-5);
    });
  });
  return outcome;
}

test("several terms reduce as in f64, in one submit a pass", async ({ harness }) => {
  const terms = [
    termOf(DECAY, undefined, 20011),
    termOf("sin(x)", [], 1),
    withAbsoluteCost(termOf(DECAY, undefined, 2049)),
    termOf(DECAY, undefined, 63),
  ];
  const passes = [1, 2].map((a) => [[a, 3, 0.5], [], [2, 5 * a, 1], [-a, 4, 0]]);
  expect((await expectAgreement(harness, terms, passes)).submits).toBe(2);
});

for (const count of [8, 9, 64]) {
  test(`${count} free parameters reduce as in f64`, async ({ harness }) => {
    const names = Array.from({ length: count }, (_, k) => `p${k}`);
    const source = names
      .map((name, k) => `${name}*(abs(x - ${(k + 0.5) / count}) < ${0.8 / count})`)
      .join(" + ");
    const term = withAbsoluteCost(termOf(source, names, 2501));
    await expectAgreement(harness, [term], [[names.map((_, k) => Math.cos(k))]]);
  });
}

test("a sum of many special functions compiles and reduces as in f64", async ({ harness }) => {
  const calls = ["erf", "erfc", "lgamma", "log1p", "sqrt", "atan", "expm1", "tanh"];
  const source = calls.map((name, k) => `${name}(${"abc"[k % 3]}*(x + ${k + 1})/4)`).join(" + ");
  await expectAgreement(
    harness,
    [termOf(`${source} + voigt(x, a, b) + (x + 1)^c`, undefined, 300)],
    [[[1, 2, 0.5]]],
  );
});

test("rows are split to fit the limits of bindings and dispatches", async ({ harness }) => {
  const terms = [termOf(DECAY, undefined, 10000)];
  for (const limits of [{ maxStorageBufferBindingSize: 2 ** 14 }, { maxComputeWorkgroupsPerDimension: 1 }]) {
    const { bindings, submits } = await expectAgreement(harness, terms, [[[1, 3, 0.5]]], limits);
    expect({ bindings, submits }).toEqual({ bindings: 5, submits: 1 });
  }
});

test("squares that f32 cannot hold are scaled, even when the size jumps between passes", async ({
  harness,
}) => {
  for (const size of [1e-25, 1e-15, 1e20, 1e30]) {
    const { submits } = await expectAgreement(
      harness,
      [termOf(DECAY, undefined, 500, size)],
      [[[size, 3, size]]],
    );
    expect(submits).toBe(1);
  }
  const passes = [1e-20, 1e25, 1e-20].map((size) => [[size, 3, size]]);
  await expectAgreement(harness, [termOf(DECAY, undefined, 500, 1e-20)], passes);
});

test("one invalid or overflowing row makes its term's cost NaN, for that pass only", async ({ harness }) => {
  const term = termOf("a*log(x + b) + exp(c*x)", undefined, 3000);
  const good = [1, 1, 1];
  const passes = [good, [1, -1e-4, 1], [1, 1, 200], [NaN, 1, 1], good].map((values) => [values, good]);
  const { results } = await onGpu(harness, [term, term], passes);
  expect(results.map(([first]) => Number.isNaN(first.cost))).toEqual([false, true, true, true, false]);
  expect(results.map(([, second]) => second.cost)).toEqual(passes.map(() => results[0][0].cost));
});

test("what the GPU cannot do is refused with the reason", async ({ harness }) => {
  const term = termOf(DECAY, undefined, 1000);
  const [x, y] = term.columns;
  const failure = async (columns, limits = undefined) =>
    (await onGpu(harness, [{ ...term, columns }], [[[1, 0, 1]]], limits)).failure;
  expect(await failure([x.map((_, row) => 1.7e9 + row), y])).toMatch(/cannot resolve.*1700000000/);
  expect(await failure([x, y.map((value) => value * 1e40)])).toMatch(/cannot hold/);
  expect(await failure([x, y.map((value) => value * 1e-40)])).toMatch(/cannot hold/);
  expect(await failure([x, y], { maxBufferSize: 128 })).toMatch(/enough memory/);
  const names = Array.from({ length: 129 }, (_, k) => `p${k}`);
  const wide = await onGpu(harness, [termOf(names.join(" + "), names, 10)], [[names.map(() => 1)]]);
  expect(wide.failure).toMatch(/at most 128/);
});

test("a lost device fails the pass and is replaced", async ({ harness }) => {
  const terms = [termOf(DECAY, undefined, 100)];
  const outcome = await harness.evaluate(async (terms) => {
    const { acquireGpu, createGpuReducer } = window.engine;
    const start = Float64Array.of(1, 2, 3);
    const gpu = await acquireGpu();
    const cached = gpu === (await acquireGpu());
    const reducer = await createGpuReducer(gpu, terms, start);
    gpu.device.destroy();
    const failure = await reducer.reduce(start).catch(String);
    await gpu.device.lost;
    return { cached, failure, replaced: (await acquireGpu()).device !== gpu.device };
  }, terms);
  expect(outcome).toEqual({
    cached: true,
    failure: expect.stringMatching(/^GpuFailure.*lost/),
    replaced: true,
  });
  await expectAgreement(harness, terms, [[[1, 2, 3]]]);
});
