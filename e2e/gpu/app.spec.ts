import { besselJ } from "../../src/numerics/bessel.ts";
import { exponentialIntegralOne } from "../../src/numerics/exponential-integral.ts";
import { lambertW } from "../../src/numerics/lambert.ts";
import { hasReference } from "../../tests/support/reference.ts";
import { csv, expect, test } from "../support/app.ts";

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

  await app.unfold();
  await page.getByRole("radio", { name: "CPU" }).check();
  // The residuals of the certified fit fall in three runs, which earns it a doubt.
  await app.expectCertifiedFit("Misra1a", "Doubtful");
  expect(await dispatches()).toBe(0);

  await page.getByRole("radio", { name: "WebGPU" }).check();
  await expect(app.statusLine).toContainText("Mixed precision");
  const [, iterations, onGpu] = (await app.statusLine.innerText())
    .match(/(\d+) iterations, (\d+) on the GPU/)
    .map(Number);
  expect(onGpu).toBeGreaterThan(iterations / 2);
  await expect.poll(dispatches).toBeGreaterThanOrEqual(onGpu);
  await app.expectCertifiedFit("Misra1a", "Doubtful");
  await expect(app.statusLine.getByRole("listitem").filter({ hasText: "WebGPU" })).toBeVisible();
});

test("Auto keeps a small fit on the CPU although there is an adapter", async ({ app }) => {
  await app.openExample();
  await expect(app.statusLine).toContainText("CPU (WebAssembly)");
});

test("Bessel functions, W and an exponential integral are fitted by shaders too", async ({ app, page }) => {
  const wave = (x) => 3 * besselJ(0, 0.8 * x) + lambertW(2 * x) + exponentialIntegralOne(x / 4);
  await app.drop(
    "wave.csv",
    csv("x,y", 200, (row) => [(row + 1) / 20, wave((row + 1) / 20) + 0.01 * Math.sin(row * row)]),
  );
  await app.unfold();
  await page.getByRole("radio", { name: "WebGPU" }).check();
  await app.formula.fill("a*j0(k*x) + lambertw(b*x) + expint(x/c)");
  await expect(app.statusLine).toContainText("Mixed precision", { timeout: 60_000 });
  expect((await app.estimate("k")).value).toBeCloseTo(0.8, 2);
  expect((await app.estimate("c")).value).toBeCloseTo(4, 1);
});

test("the status line says which stages ran where", async ({ app, page }) => {
  const decay = (row) => [row / 4, 3 * Math.exp(-row / 8) + 0.5 + 0.03 * Math.sin(row * row)];
  await app.drop("decay.csv", csv("x,y", 40, decay));
  await app.unfold();
  await app.formula.fill("a*exp(-x/tau) + c");
  await page.getByRole("radio", { name: "WebGPU" }).check();
  await expect(app.statusLine).toContainText("WebGPU: search", { timeout: 60_000 });
  await expect(app.statusLine).toContainText("CPU: fit");
});
