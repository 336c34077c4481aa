import { expect, test } from "vitest";
import { failedSampleWarnings, randomStreams, runBootstrap } from "../../src/inference/bootstrap.ts";

/** A sample is one uniform number, and fails below `failsBelow`. */
const resampler = (seed, mostPerRange, failsBelow = 0) => ({
  task: {
    name: "uniform",
    run: async (range) =>
      randomStreams(range)
        .map((random) => random.uniform())
        .map((value) => (value < failsBelow ? null : value)),
  },
  fit: { job: { seed } },
  mostPerRange,
  useThreads: false,
});

test("the samples follow from the seed, however they are cut into ranges", async () => {
  const samples = await runBootstrap(resampler(3, 200), 101, {});
  expect(new Set(samples).size).toBe(101);
  expect(await runBootstrap(resampler(3, 1), 101, {})).toEqual(samples);
  expect(await runBootstrap(resampler(4, 200), 101, {})).not.toEqual(samples);
});

test("failed samples are left out, and more than 2% of them are reported", async () => {
  const all = await runBootstrap(resampler(3, 200), 100, {});
  expect(await runBootstrap(resampler(3, 200, 0.3), 100, {})).toEqual(all.filter((value) => value >= 0.3));
  expect(failedSampleWarnings(100, 98)).toEqual([]);
  expect(failedSampleWarnings(100, 97)[0].message).toMatch(/^3 of 100 .* may be too narrow\.$/);
  expect(failedSampleWarnings(100, 5, "it gives no intervals")[0].message).toMatch(
    /so it gives no intervals/,
  );
});

test("a bootstrap shows its progress, and stops at the next range when cancelled", async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = ({ fraction }) => {
    fractions.push(fraction);
    if (fraction >= 0.25) controller.abort();
  };
  const running = runBootstrap(resampler(1, 200), 160, { signal: controller.signal, onProgress });
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
  expect(fractions).toEqual([1 / 16, 2 / 16, 3 / 16, 4 / 16]);
});
