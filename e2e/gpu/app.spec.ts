import { hasReference } from "../../tests/support/reference.ts";
import { expect, test } from "../support/app.ts";

function announceDispatches() {
  const channel = new BroadcastChannel("dispatches");
  const { prototype } = GPUComputePassEncoder;
  const dispatch = prototype.dispatchWorkgroups;
  prototype.dispatchWorkgroups = function (...counts) {
    channel.postMessage(null);
    return dispatch.apply(this, counts);
  };
}

/**
 * Counts dispatches at the WebGPU interface, not from the engine's report. The count is kept in the page, since a
 * worker that is slow to give up a superseded fit is replaced.
 */
async function watchDispatches(page) {
  await page.context().route("**/engine.worker-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${announceDispatches})();${await response.text()}` });
  });
  await page.addInitScript(() => {
    globalThis.dispatches = 0;
    new BroadcastChannel("dispatches").onmessage = () => globalThis.dispatches++;
  });
  await page.reload();
  return () => page.evaluate(() => globalThis.dispatches);
}

test("with WebGPU forced, shaders run the iterations and the page shows the certified values", async ({
  app,
  page,
}) => {
  test.skip(!hasReference, "needs the reference data");
  const dispatches = await watchDispatches(page);
  await expect(page.getByRole("heading", { name: "Drop a data file" })).toBeVisible();
  await app.dropNist("Misra1a");

  await page.getByRole("radio", { name: "CPU" }).check();
  await app.expectCertifiedFit("Misra1a");
  expect(await dispatches()).toBe(0);

  await page.getByRole("radio", { name: "WebGPU" }).check();
  await expect(app.statusLine).toContainText("Mixed precision");
  const [, iterations, onGpu] = (await app.statusLine.innerText())
    .match(/(\d+) iterations, (\d+) on the GPU/)
    .map(Number);
  expect(onGpu).toBeGreaterThan(iterations / 2);
  await expect.poll(dispatches).toBeGreaterThanOrEqual(onGpu);
  await app.expectCertifiedFit("Misra1a");
  await expect(app.statusLine.getByRole("listitem").filter({ hasText: "WebGPU" })).toBeVisible();
});

test("Auto keeps a small fit on the CPU although there is an adapter", async ({ app }) => {
  await app.openExample();
  await expect(app.statusLine).toContainText("CPU (WebAssembly)");
});
