import { expect, test, vi } from "vitest";
import { fitEachBriefly } from "../../../src/curves/batch/each.ts";
import { fitCurves } from "../../../src/curves/fit.ts";
import { DECAY, linspace, sample } from "../support.ts";

vi.mock("../../../src/curves/fit.ts", { spy: true });

test("a doubtful dataset is fitted in full once, and its message has its name and line", async () => {
  const x = linspace(0, 10, 20);
  const start = { a: 3, tau: 2, c: 0.5 };
  const y = sample(DECAY, x, start, 0, 1).y.map((value, row) => value + 0.01 * (-1) ** row);
  const lines = Array.from(x, (_, row) => row + 5);
  const datasets = Array.from({ length: 500 }, (_, index) => ({
    name: `well ${index}`,
    model: DECAY,
    x: [x],
    y,
    lines,
    sigma: Array.from(x, (_, row) => (index === 7 && row === 2 ? 0 : 0.01)),
  }));
  const fits = await fitEachBriefly({ version: 1, kind: "curve", start, datasets });
  expect(fits[7].error.message).toMatch(/^Sigma is 0 in line 7 of well 7/);
  // The first dataset is always fitted in full, for warnings about the job itself.
  expect(fitCurves.mock.calls.map(([job]) => job.datasets[0].name)).toEqual(["well 0", "well 7"]);
});
