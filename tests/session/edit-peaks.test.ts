import { expect, test } from "vitest";
import { DATASET_DEFAULTS, EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { withFitRange } from "../../src/session/edit-peaks.ts";

test("a range to fit keeps the rows on its ends, replaces an earlier one, and moves the spline", () => {
  const columns = [{ name: "x", values: Float64Array.of(1, 2, 3, 4, 5, 6) }];
  const excludeRanges = [
    [null, 4],
    [3, 3],
  ];
  const document = {
    ...EMPTY_DOCUMENT,
    model: ["gaussian", "spline(5, 6, 4)"],
    tables: [{ columns }],
    datasets: [{ ...DATASET_DEFAULTS, id: "a", name: "a", table: 0, x: [0], y: 0, excludeRanges }],
  };
  const { datasets, model } = withFitRange(document, 0, [2, 5.123456789]);
  expect(datasets[0].excludeRanges).toEqual([
    [3, 3],
    [null, 1.5],
    [6, null],
  ]);
  expect(model).toEqual(["gaussian", "spline(2, 5, 4)"]);
  expect(withFitRange(document, 0, [7, 8])).toBe(document);
});
