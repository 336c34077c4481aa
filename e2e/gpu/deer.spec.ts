import { DipolarKernel } from "../../src/deer/physics/kernel.ts";
import { linspace } from "../../src/numerics/vector.ts";
import { jobOf, overlap, simulated } from "../../tests/deer/simulated.ts";
import { expect, test } from "../harness/fixture.ts";

const KERNELS = [{}, { orisel: "1 + 3*cos(theta)^2", gridsize: 300 }, { excbandwidth: 20, gridsize: 300 }];
const TRUTH = { mod: 0.35, reftime: 0, conc: 80, mean: 3.6, std: 0.25 };
const fitIn = (harness, job) => harness.evaluate((job) => window.engine.fitDeerJob(job), job);

function jobFor(kernel, distribution) {
  const settings = { ...kernel, r: [2, 5.5, 0.07] };
  return jobOf([simulated(TRUTH, settings).trace], { ...settings, distribution });
}

for (const settings of KERNELS) {
  test(`the kernel matrix with ${JSON.stringify(settings)} agrees with f64`, async ({ harness }) => {
    const [t, r] = [linspace(-0.5, 6, 131), linspace(1.5, 8, 27)];
    const kernel = new DipolarKernel(r, { ...settings, interpolate: false });
    const rows = Array.from(kernel.frequencies, (frequency) => ({
      phases: t.map((time) => time * frequency),
      detuning: frequency / (settings.excbandwidth ?? Infinity),
    }));
    const values = await harness.evaluate(
      async ([rows, orientations]) => {
        const { acquireGpu, kernelOnGpu } = window.engine;
        return (await kernelOnGpu(await acquireGpu(), rows, orientations)).flatMap((row) => [...row]);
      },
      [rows, kernel.orientations],
    );
    const { data } = kernel.matrix(
      t,
      r.map(() => 1),
    );
    expect(values).toHaveLength(data.length);
    // WGSL allows its cosine an absolute error of 2⁻¹¹.
    expect(Math.max(...data.map((value, at) => Math.abs(value - values[at])))).toBeLessThan(2 ** -11);
  });

  test(`a fit with ${JSON.stringify(settings)} does not depend on the back end`, async ({ harness }) => {
    for (const distribution of ["gauss", "nonparametric"]) {
      const job = jobFor(settings, distribution);
      const [cpu, gpu] = [
        await fitIn(harness, { ...job, backend: "cpu" }),
        await fitIn(harness, { ...job, backend: "webgpu" }),
      ];
      const places = [cpu, gpu].map(({ execution }) => execution.stages[0].backend);
      expect([...places, gpu.backend, gpu.status]).toEqual(["wasm", "webgpu", "wasm", "converged"]);
      expect(overlap(gpu.distribution, cpu.distribution.P)).toBeGreaterThan(0.995);
      for (const [name, { value, stderr }] of Object.entries(cpu.parameters))
        expect(Math.abs(gpu.parameters[name].value - value), name).toBeLessThan(0.05 * stderr);
    }
  });
}

test("Auto leaves a kernel that is read from tables to the CPU", async ({ harness }) => {
  const { backend, execution } = await fitIn(harness, jobFor(KERNELS[1], "gauss"));
  expect([backend, execution.adapter]).toEqual(["wasm", undefined]);
});

test("a fit goes on in f64 when the device is lost", async ({ harness }) => {
  const result = await harness.evaluate(
    async (job) => {
      const { device } = await window.engine.acquireGpu();
      device.queue.submit = () => device.destroy();
      return window.engine.fitDeerJob({ ...job, backend: "webgpu" });
    },
    jobFor({}, "gauss"),
  );
  expect([result.status, result.backend]).toEqual(["converged", "wasm"]);
  expect(result.warnings.map(({ code }) => code)).toContain("backend");
});
