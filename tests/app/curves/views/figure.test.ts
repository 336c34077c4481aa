import { expect, test } from "vitest";
import { publishedFigure } from "../../../../src/app/curves/views/export/figure.ts";
import { equationLines } from "../../../../src/app/curves/views/figure/equation.ts";
import { noteLines } from "../../../../src/app/curves/views/figure/note-texts.ts";
import { curveFigure } from "../../../../src/app/curves/views/fit/figure.ts";
import { PAPER } from "../../../../src/app/export/paper.ts";
import { fitCurves } from "../../../../src/curves/fit.ts";
import { readModel } from "../../../../src/curves/model.ts";
import { previewCurves } from "../../../../src/curves/preview.ts";
import { DATASET_DEFAULTS, EMPTY_DOCUMENT } from "../../../../src/session/document.ts";
import { restyled, reusableStyle } from "../../../../src/session/figure-style.ts";
import { figureStyle } from "../../../../src/session/file/schema/figure.ts";

const jobOf = (model, x, ys, more) => ({
  version: 1,
  kind: "curve",
  datasets: ys.map((y) => ({ model, x: [x], y })),
  plots: {},
  ...more,
});
const valuesOf = (model, x, start) => previewCurves(jobOf(model, x, [x], { start }))[0].fitted;

/** An equation as a reader would type it in again. */
const retyped = (lines) =>
  lines
    .join("")
    .replace("y = ", "")
    .replaceAll("<sup>", "^(")
    .replaceAll("</sup>", ")")
    .replace(/[·×]/g, "*")
    .replaceAll("−", "-")
    .replaceAll("π", "pi");

test.each([
  "a - b*x - (c - x)",
  "a/b*x + c/(a*x) - -x",
  "-a^2 + (-b)^2*x - c*x^-1",
  "a*exp(-b*x) - c/x/a",
  "(a + x)^2/(b - x)*c - (a*x)^2",
  "x - -(a + b) - (-c)/x + x/c + c^2",
  "gaussian + line",
])("%s with numbers of any sign is still the same function", (model) => {
  const x = Float64Array.of(0.5, 1, 1.7, 2.2, 3, 4);
  const read = readModel(model, 1);
  for (let signs = 0; signs < 8; signs++) {
    const sign = (name, at) => (signs & (1 << (at % 3)) && name !== "sigma" ? -1 : 1);
    const start = Object.fromEntries(
      read.parameters.map((name, at) => [name, sign(name, at) * [1.5, 0.25, 2e-1][at % 3]]),
    );
    const written = retyped(equationLines(read, (name) => start[name].toExponential().replace("e+0", "")));
    const again = valuesOf(`${written} + none`, x, { none: 0 });
    valuesOf(model, x, start).forEach((value, row) => {
      expect(again[row], written).toBeCloseTo(value, 10);
    });
  }
});

function notesOf(model, x, results, kinds) {
  const columns = ["t", "y"].map((name) => ({ name, values: x }));
  const datasets = results.map((_, at) => ({ ...DATASET_DEFAULTS, id: `${at}`, table: 0, x: [0], y: 1 }));
  const subjects = results.map((result, index) => ({
    index,
    label: "AB"[index],
    fit: result && { result, index },
  }));
  const notes = kinds.map((kind) => ({ kind, omit: ["R²"] }));
  return noteLines({ ...EMPTY_DOCUMENT, model, tables: [{ columns }], datasets }, subjects, notes);
}

const WOBBLE = [0.1, -0.1, -0.1, 0.1];

test("the equation of a parabola through years has the digits to give its curve", async () => {
  const model = "a + b*x + c*x^2";
  const x = Float64Array.from({ length: 12 }, (_, row) => 2000 + row);
  const result = await fitCurves(
    jobOf(model, x, [x.map((_, row) => 0.37 * row ** 2 + WOBBLE[row % 4] * (1 + row / 7))]),
  );
  const written = retyped(notesOf(model, x, [result], ["equation"])[0]);
  const misses = valuesOf(`${written} + none`, x, { none: 0 }).map((y, row) =>
    Math.abs(y - result.plots[0].fitted[row]),
  );
  expect(Math.max(...misses), written).toBeLessThan(0.5 * result.statistics.rmsd);
});

test("values name their dataset unless they are shared, and without an answer there are no numbers", async () => {
  const x = Float64Array.from({ length: 8 }, (_, row) => row);
  const ys = [1, 5].map((c) => x.map((at) => 2 * at + c + WOBBLE[at % 4]));
  const result = await fitCurves(jobOf("m*x + c", x, ys, { share: ["m"] }));
  expect(notesOf("m*x + c", x, [result, result], ["equation", "values"])).toEqual([
    ["y = m·x + c"],
    ["m = 2.000 ± 0.012", "A: c = 1.000 ± 0.058", "B: c = 5.000 ± 0.058"],
  ]);
  expect(notesOf("m*x + c", x, [undefined], ["equation"])).toEqual([["y = m·x + c"]]);
  expect(notesOf("m*x + c", x, [undefined], ["values"])).toEqual([[]]);
});

const DOSES = Float64Array.of(0, 0.01, 0.1, 1, 10, 100, 1000, 1e4);

async function doseScene() {
  const ys = [1, 30].map((half) => DOSES.map((dose, row) => 10 / (1 + dose / half) + WOBBLE[row % 4]));
  const result = await fitCurves(jobOf("top/(1 + x/half)", DOSES, ys));
  const [selected, other] = ys.map((y, index) => {
    const fit = { plot: result.plots[index], level: 0.95, standing: "final", inversions: [] };
    return { index, name: "AB"[index], x: [DOSES], y, fit };
  });
  const titles = { x: "dose", y: "signal", residual: "" };
  const view = { ...EMPTY_DOCUMENT.view, logX: true };
  return {
    result,
    scene: { selected, others: [other], datasetCount: 2, titles, view, range: null, live: null },
  };
}

test("at zero there are the point, its residual and the curve's value, and the curve does not cross the break", async () => {
  const { scene, result } = await doseScene();
  const { data, layout } = curveFigure(scene, PAPER);
  const { zero, at } = layout.meta.axisBreak;
  expect(data.filter(({ mode }) => mode === "markers").map(({ x }) => x[0])).toEqual([
    zero,
    zero,
    zero,
    zero,
  ]);
  const { x, y } = data.find(({ name }) => name === "Fit");
  const top = result.parameters["top@1"].value;
  expect([...y.slice(0, 3)]).toEqual([top, top, NaN]);
  expect([x[0] < zero, x[1] > zero, x[1] < at, x[3] > at]).toEqual([true, true, true, true]);
});

test("a stack lifts points and curves together and leaves residuals, on the screen as on paper", async () => {
  const { scene } = await doseScene();
  const design = { style: { stack: true, offset: 20, series: [{}, { colour: "#aa0000", symbol: "star" }] } };
  const [flat, stacked] = [curveFigure(scene, PAPER), curveFigure(scene, PAPER, design)];
  const lifts = stacked.data.map(({ y }, at) => Math.round(y[0] - flat.data[at].y[0]));
  expect(lifts).toEqual([0, 0, 20, 0, 0, 0, 20, 20]);
  expect(stacked.data[2].marker).toMatchObject({ color: "#aa0000", symbol: "star" });
  expect(publishedFigure(scene, design).data).toEqual(stacked.data);
});

test("a style carries its look to other data, and neither limits nor notes in words", () => {
  const style = {
    grid: true,
    x: { from: 1 },
    notes: [
      { kind: "text", text: "old" },
      { kind: "equation", place: [0, 1] },
    ],
  };
  const stored = figureStyle.parse(JSON.parse(JSON.stringify(reusableStyle(style))));
  expect(restyled({ y: { to: 2 }, frame: false }, stored)).toEqual({
    grid: true,
    y: { to: 2 },
    notes: [style.notes[1]],
  });
  expect(figureStyle.safeParse({ series: [{ colour: "url(x)" }] }).success).toBe(false);
});
