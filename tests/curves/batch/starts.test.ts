import { expect, test, vi } from "vitest";
import { descendTogether } from "../../../src/curves/batch/refit.ts";
import { expectClose, linspace, runFit, sample } from "../support.ts";

vi.mock("../../../src/curves/batch/refit.ts", { spy: true });

const TRUTH = { a: 2, tau: 5, w: 7, phase: 1, c: 0.3 };
const RINGING = sample("a*exp(-x/tau)*sin(w*x + phase) + c", linspace(0, 10, 100), TRUTH, 0.03);

test("a long search descends by the batch solver, to the minimum that a short one finds", async () => {
  vi.mocked(descendTogether).mockClear();
  const short = await runFit(RINGING);
  expect(descendTogether).not.toHaveBeenCalled();
  const long = await runFit({ ...RINGING, starts: 120 });
  expect(vi.mocked(descendTogether).mock.calls.length).toBeGreaterThan(100);
  expectClose(long.statistics.rss, short.statistics.rss, 1e-9);
  expectClose(long.parameters.w.value, short.parameters.w.value);
});

test("a long search gives the batch solver up when the minimum lies on a bound", async () => {
  vi.mocked(descendTogether).mockClear();
  const { parameters } = await runFit({ ...RINGING, starts: 120, bounds: { c: [0.5, 1] } });
  expect(vi.mocked(descendTogether).mock.calls.length).toBeLessThan(30);
  expect(parameters.c.atBound).toBe("lower");
  expectClose(parameters.w.value, TRUTH.w, 0.01);
});
