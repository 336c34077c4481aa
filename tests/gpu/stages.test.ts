import { beforeAll, expect, test } from "vitest";
import { fitEachCurve } from "../../src/curves/each.ts";
import { fitCurves } from "../../src/curves/fit.ts";
import { Random } from "../../src/numerics/random.ts";
import {
  curveJob,
  decays,
  expectSameFit,
  LAPTOP,
  openDawn,
  shareInShaders,
  watchDispatches,
} from "./support.ts";

beforeAll(() => openDawn());

const START = { a: 1, tau: 1, c: 0.1 };
const stageOf = ({ execution }, name) => execution.stages.find((stage) => stage.name === name);

async function onBoth(job, run = fitCurves) {
  const cpu = await run({ ...job, backend: "cpu" });
  const { result: gpu, dispatches } = await watchDispatches(() => run({ ...job, backend: "webgpu" }));
  return { cpu, gpu, dispatches };
}

function expectSameBootstrap(gpu, cpu) {
  expect(gpu.bootstrap).toEqual(cpu.bootstrap);
  for (const [name, { bootstrap }] of Object.entries(cpu.parameters)) {
    const other = gpu.parameters[name].bootstrap;
    expect(Math.abs(other.stderr / bootstrap.stderr - 1), name).toBeLessThan(1e-3);
    for (const end of [0, 1])
      expect(Math.abs(other.ci[end] - bootstrap.ci[end])).toBeLessThan(1e-3 * bootstrap.stderr);
  }
}

test("a search, a bootstrap and profiles run in shaders, and give the CPU's answers", async () => {
  const { cpu, gpu, dispatches } = await onBoth(curveJob(decays(1, 40), { bootstrap: 200, profile: true }));
  expectSameFit(gpu, cpu);
  expectSameBootstrap(gpu, cpu);
  for (const [name, { profile, stderr }] of Object.entries(cpu.parameters))
    for (const end of [0, 1])
      expect(Math.abs(gpu.parameters[name].profile.ci[end] - profile.ci[end])).toBeLessThan(1e-3 * stderr);
  for (const name of ["search", "bootstrap"])
    expect(shareInShaders([stageOf(gpu, name)]), name).toBeGreaterThan(0.9);
  expect(stageOf(gpu, "profile").backend).toBe("webgpu");
  expect(stageOf(gpu, "profile").cpuEvaluations).toBeLessThan(stageOf(cpu, "profile").cpuEvaluations);
  expect([gpu.backend, cpu.backend]).toEqual(["webgpu", "wasm"]);
  expect(cpu.execution.stages.map(({ name, backend }) => `${name} ${backend}`)).toEqual(
    ["search", "fit", "bootstrap", "profile"].map((name) => `${name} wasm`),
  );
  // What was reported was launched: a pass is two dispatches of 64 descents a workgroup.
  const launched = dispatches.reduce((sum, [groups]) => sum + 32 * groups, 0);
  expect(launched).toBeGreaterThan(
    gpu.execution.stages.reduce((sum, stage) => sum + stage.gpuEvaluations, 0),
  );
});

test.each([
  ["a robust loss", { loss: "soft_l1", lossScale: 0.05 }],
  ["a bound that some samples reach", { bounds: { c: [0.495, 1] }, start: { ...START, c: 0.6 } }],
])("a bootstrap with %s runs in shaders", async (_, settings) => {
  const { cpu, gpu } = await onBoth(curveJob(decays(1, 40), { start: START, bootstrap: 100, ...settings }));
  expect(stageOf(gpu, "bootstrap")).toMatchObject({ backend: "webgpu", reason: "WebGPU was chosen." });
  expectSameBootstrap(gpu, cpu);
});

test("samples that f32 cannot resolve fail the audit, and are the CPU's to the last digit", async () => {
  const [{ x }] = decays(1, 40);
  const random = new Random(3);
  const y = x[0].map((t) => 3 * Math.exp(-t / 2) + 0.5 + 1e-6 * random.normal());
  const job = curveJob([{ ...decays(1, 40)[0], y }], { start: START, bootstrap: 40 });
  const { cpu, gpu } = await onBoth(job);
  expect(stageOf(gpu, "bootstrap")).toMatchObject({
    backend: "wasm",
    reason: expect.stringMatching(/differed/),
  });
  expectSameBootstrap(gpu, cpu);
});

test("Auto adds thousands of starts at once where the CPU's search ends on a false wave", async () => {
  let state = 1_000_003;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const x = [0, 1, 2].map(() => Float64Array.from({ length: 40 }, uniform));
  const y = x[0].map(
    (_, row) => Math.sin(17 * x[0][row] + 20 * x[1][row] + 14 * x[2][row] + 1) + 0.1 * (uniform() - 0.5),
  );
  await openDawn(LAPTOP);
  const { result, dispatches } = await watchDispatches(() =>
    fitCurves(curveJob([{ model: "a*sin(k1*x1 + k2*x2 + k3*x3 + p)", x, y }])),
  );
  expect(dispatches[0][0]).toBe(4096 / 64);
  expect(Math.abs(result.parameters.k2.value)).toBeCloseTo(20, 0);
  expect(result.statistics.rss).toBeLessThan(0.05);
  expect(shareInShaders(result.execution.stages)).toBeGreaterThan(0.9);
});

test("500 independent fits run in shaders, and give the CPU's answers", async () => {
  const { cpu, gpu, dispatches } = await onBoth(curveJob(decays(500, 16)), fitEachCurve);
  for (const [at, fit] of gpu.entries()) expectSameFit(fit, cpu[at]);
  expect(gpu.every(({ backend }) => backend === "webgpu")).toBe(true);
  expect(shareInShaders(gpu.flatMap(({ execution }) => execution.stages))).toBeGreaterThan(0.9);
  expect(dispatches.length).toBeLessThan(200);
});

test("independent fits may differ in length, be bounded and have a robust loss", async () => {
  const datasets = [30, 31, 25, 140, 200].flatMap((rows) => decays(2, rows, { seed: rows }));
  for (const { y } of datasets) y[7] += 2;
  const settings = { start: START, bounds: { tau: [0, 2.2] }, loss: "soft_l1", lossScale: 0.05 };
  const { cpu, gpu } = await onBoth(curveJob(datasets, settings), fitEachCurve);
  for (const [at, fit] of gpu.entries()) expectSameFit(fit, cpu[at]);
  expect(gpu.map((fit) => stageOf(fit, "fit").backend)).toEqual(datasets.map(() => "webgpu"));
  expect(gpu.filter(({ parameters }) => parameters.tau.atBound).length).toBeGreaterThan(1);
  const onCpu = (fits) => fits.reduce((sum, fit) => sum + stageOf(fit, "fit").cpuEvaluations, 0);
  expect(onCpu(gpu)).toBeLessThan(onCpu(cpu) / 2);
});

test("a global fit of 300 datasets takes one dispatch a pass", async () => {
  const { cpu, gpu, dispatches } = await onBoth(
    curveJob(decays(300, 12), { start: START, share: ["c"], starts: 0 }),
  );
  expect(gpu.execution.gpuIterations).toBeGreaterThan(2);
  expect(dispatches.length).toBe(stageOf(gpu, "fit").gpuEvaluations);
  expectSameFit(gpu, cpu);
});

test("a fit in which the GPU takes no step says that it ran on the CPU", async () => {
  const job = curveJob(decays(1, 40));
  const { parameters } = await fitCurves({ ...job, backend: "cpu" });
  const start = Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  const result = await fitCurves({ ...job, start, backend: "webgpu", gtol: 1e-3 });
  expect(stageOf(result, "fit").gpuEvaluations).toBeGreaterThan(0);
  expect([result.backend, result.execution.precision]).toEqual(["wasm", "f64"]);
});

test("every stage of a system stays on the CPU, and says why", async () => {
  const datasets = [{ ...decays(1, 12)[0], model: "A' = -k*A\nA(0) = a\ny = A + c" }];
  const { result, dispatches } = await watchDispatches(() =>
    fitCurves(curveJob(datasets, { backend: "webgpu", bootstrap: 10, profile: ["k"] })),
  );
  expect(dispatches).toEqual([]);
  expect(result.execution.stages.map(({ reason }) => reason)).toEqual(
    Array(4).fill(expect.stringMatching(/system/)),
  );
});
