import { hasReference } from "../../tests/support/reference.ts";
import { expect, test } from "../support/app.ts";

function countDispatches() {
  const { prototype } = GPUComputePassEncoder;
  const dispatch = prototype.dispatchWorkgroups;
  globalThis.dispatches = 0;
  prototype.dispatchWorkgroups = function (...counts) {
    globalThis.dispatches++;
    return dispatch.apply(this, counts);
  };
}

/** The dispatches since the last call, seen at the WebGPU interface and not taken from the engine's report. */
async function takeDispatches(workers) {
  const take = () => {
    const count = globalThis.dispatches;
    globalThis.dispatches = 0;
    return count;
  };
  const counts = await Promise.all(workers.map((worker) => worker.evaluate(take)));
  return counts.reduce((sum, count) => sum + count, 0);
}

test("with WebGPU forced, shaders run the iterations and the page shows the certified values", async ({
  app,
  page,
}) => {
  test.skip(!hasReference, "needs the reference data");
  await app.dropNist("Misra1a");
  const workers = page.workers();
  await Promise.all(workers.map((worker) => worker.evaluate(countDispatches)));

  await page.getByRole("radio", { name: "CPU" }).check();
  await app.expectCertifiedFit("Misra1a");
  expect(await takeDispatches(workers)).toBe(0);

  await page.getByRole("radio", { name: "WebGPU" }).check();
  await expect(app.statusLine).toContainText("Mixed precision");
  const [, iterations, onGpu] = (await app.statusLine.innerText())
    .match(/(\d+) iterations, (\d+) on the GPU/)
    .map(Number);
  expect(onGpu).toBeGreaterThan(iterations / 2);
  expect(await takeDispatches(workers)).toBeGreaterThanOrEqual(onGpu);
  await app.expectCertifiedFit("Misra1a");
  await expect(app.statusLine.getByRole("listitem").filter({ hasText: "WebGPU" })).toBeVisible();
});

test("Auto keeps a small fit on the CPU although there is an adapter", async ({ app }) => {
  await app.openExample();
  await expect(app.statusLine).toContainText("CPU (WebAssembly)");
});
