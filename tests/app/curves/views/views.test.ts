import { expect, test } from "vitest";
import { candidateSetOf } from "../../../../src/app/curves/views/compare/candidates.ts";
import { acrossFigure } from "../../../../src/app/curves/views/each/figure.ts";
import { estimateOf, rowsOf } from "../../../../src/app/curves/views/each/rows.ts";
import { withRangeToggled, withRowsToggled } from "../../../../src/app/curves/views/fit/exclusion.ts";
import { curveFigure } from "../../../../src/app/curves/views/fit/figure.ts";
import { othersToDraw } from "../../../../src/app/curves/views/fit/scene.ts";
import { DEFAULT_FORMAT, paperFigure } from "../../../../src/app/export/paper.ts";
import { palettes } from "../../../../src/app/plot/palette.ts";
import { bandTrace } from "../../../../src/app/plot/traces.ts";
import { sortRows } from "../../../../src/app/results/sort.ts";
import { fitCurves } from "../../../../src/curves/fit.ts";

const x = Float64Array.of(0, 1, 2, 3, 4, 5, 6, 7);
const y = x.map((at) => 2 * at + 1 + (at % 2 ? 0.1 : -0.1));
const fitted = (model, extra = {}) =>
  fitCurves({
    version: 1,
    kind: "curve",
    datasets: [{ model, x: [x], y, ...extra }],
    plots: {},
    invert: [6],
  });

const TWO_SHAPES = "a*x + b*cos(x)";

async function figureOf(standing, change = {}, model = ["proportional", "constant"]) {
  const { plots, inversions } = await fitted(model);
  const selected = {
    index: 0,
    name: "<b>",
    x: [x],
    y,
    fit: { plot: plots[0], level: 0.9, standing, inversions },
  };
  const view = { confidence: true, prediction: true, components: true };
  const scene = {
    selected,
    others: [],
    datasetCount: 1,
    titles: { x: "", y: "", residual: "" },
    view,
    range: null,
    live: null,
  };
  return curveFigure({ ...scene, ...change }, palettes.light);
}

const labelsIn = ({ data }) =>
  data.flatMap((trace) => (trace.showlegend ? [trace.name] : (trace.text ?? [])));
const labelsOf = async (...settings) => labelsIn(await figureOf(...settings));

test("without a legend, an export still says that a fit did not converge", async () => {
  const bare = async (standing) =>
    labelsIn(paperFigure(await figureOf(standing), {}, { ...DEFAULT_FORMAT, legend: false }));
  expect(await bare("final")).toEqual([]);
  expect(await bare("not-converged")).toEqual(["Not converged"]);
});

test("a peak has its name in a wide figure, and its number in a narrow one", async () => {
  const figure = await figureOf("final", {}, "a*x + b*exp(-(x - 3)^2)");
  const labelsAt = (width) => labelsIn(paperFigure(figure, {}, { ...DEFAULT_FORMAT, width, legend: false }));
  expect(labelsAt(170)).toEqual(["a*x", "b*exp(-(x - 3)^2)"]);
  expect(labelsAt(85)).toEqual(["a*x", "2"]);
});

test("only an answer has bands, components and readings", async () => {
  expect(await labelsOf("final", {}, TWO_SHAPES)).toEqual([
    "Data",
    "Fit",
    "90&#37; confidence",
    "90&#37; prediction",
    "a*x",
    "b*cos(x)",
    "x from y",
  ]);
  expect(await labelsOf("stale", {}, TWO_SHAPES)).toEqual(["Data", "Stale fit"]);
  expect(await labelsOf("not-converged", {}, TWO_SHAPES)).toEqual(["Data", "Not converged"]);
});

test("one shape on a constant is drawn only as the fit", async () => {
  const labels = await labelsOf("final");
  expect(labels).toContain("Fit");
  expect(labels).not.toContain("proportional");
});

test("a dataset's name is escaped in the legend", async () => {
  expect((await labelsOf("final", { datasetCount: 2 }))[0]).toBe("&#60;b&#62;");
});

test("a band does not bridge a stretch where it is undefined", () => {
  const upper = Float64Array.of(1, 1, NaN, 1, 1);
  const trace = bandTrace("red", x.slice(0, 5), { upper, lower: upper.map((value) => -value) }, false);
  expect(trace.x).toEqual([0, 1, 1, 0, NaN, 3, 4, 4, 3, NaN]);
});

test("of many datasets an even spread is drawn", () => {
  expect(othersToDraw(3, 1)).toEqual([0, 2]);
  expect(othersToDraw(1000, 1)).toHaveLength(48);
  expect(othersToDraw(1000, 1).at(-1)).toBeGreaterThan(950);
});

test("one point can be restored from an excluded range, and a wider drag restores the rest", () => {
  const ranged = { x: [x], ...withRangeToggled({ x: [x] }, [1.5, 4.5]) };
  expect(ranged.excludeRanges).toEqual([[1.5, 4.5]]);
  expect(withRowsToggled(ranged, [3])).toEqual({ exclude: [2, 4], excludeRanges: [] });
  expect(withRangeToggled(ranged, [1.2, 4.9])).toEqual({ exclude: [], excludeRanges: [] });
});

test("a kept fit counts once, and fits of other points stand apart", async () => {
  const [line, again, fewer, flat] = await Promise.all([
    fitted("a*x + b"),
    fitted("line"),
    fitted("line", { exclude: [0] }),
    fitted("constant"),
  ]);
  const kept = [
    { label: "line", fit: line },
    { label: "fewer", fit: fewer },
  ];
  expect(candidateSetOf(kept, again).candidates).toEqual([kept[0]]);
  const { candidates, apart, comparison } = candidateSetOf(kept, flat);
  expect(candidates.map(({ label }) => label)).toEqual(["line", "Present fit"]);
  expect(apart).toEqual([kept[1]]);
  expect(comparison.tests).toMatchObject([{ simpler: 1, fuller: 0, numeratorDof: 1, denominatorDof: 6 }]);
});

test("failed fits sort last either way, and only converged ones are plotted", async () => {
  const good = await fitted("a*x + b");
  const stuck = { ...good, status: "not-converged", parameters: { a: { value: 9, stderr: null, ci: null } } };
  const rows = rowsOf([{ status: "error", error: { message: "Too few" } }, good, stuck], ["A", "B", "C"]);
  const order = (descending) =>
    sortRows(rows, (row) => estimateOf(row, "a")?.value, descending).map(({ name }) => name);
  expect([order(false), order(true)]).toEqual([
    ["B", "C", "A"],
    ["C", "B", "A"],
  ]);
  expect([...acrossFigure(rows, "a", 0, "#000000", palettes.light).data[0].y]).toEqual([
    good.parameters.a.value,
  ]);
});
