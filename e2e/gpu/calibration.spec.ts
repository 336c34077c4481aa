import { expect, test } from "../harness/fixture.ts";

const MEASURED = {
  gpuThroughput: 5e8,
  cpuThroughput: 4e6,
  uploadThroughput: 3e5,
  compileMilliseconds: 40,
  roundTripMilliseconds: 2,
};

test("a browser keeps a device's calibration from one visit to the next", async ({ harness: page }) => {
  const known = () =>
    page.evaluate(async () => window.engine.calibrationOf(await window.engine.acquireGpu()));
  expect(await known()).toBeUndefined();
  await page.evaluate(async (measured) => {
    const { description } = await window.engine.acquireGpu();
    await window.engine.gpuPlatform().store(JSON.stringify({ [description]: measured }));
  }, MEASURED);
  await page.reload();
  const kept = await known();
  // Other tests share the page.
  await page.evaluate(() => window.engine.gpuPlatform().store("{}"));
  await page.reload();
  expect(kept).toEqual(MEASURED);
});
