import { describe, expect, test } from "vitest";
import { distributionFigure } from "../../../../src/app/deer/views/figures/distribution.ts";
import { traceFigure } from "../../../../src/app/deer/views/figures/trace.ts";
import { folderCsv, folderRow, sortedRows } from "../../../../src/app/deer/views/folder.ts";
import { methodsParagraph } from "../../../../src/app/deer/views/report/methods.ts";
import { settingsFacts } from "../../../../src/app/deer/views/report/settings.ts";
import { resultScene, sceneOf } from "../../../../src/app/deer/views/scene.ts";
import { SEQUENCES } from "../../../../src/app/deer/views/sequences.ts";
import { palettes } from "../../../../src/app/plot/palette.ts";
import { fitDeerJob } from "../../../../src/deer/fit.ts";
import { refocusingTimes } from "../../../../src/deer/physics/experiments.ts";
import { previewDeer } from "../../../../src/deer/simulate.ts";

const palette = palettes.light;
const t = Array.from({ length: 120 }, (_, i) => 0.1 + 0.02 * i);
const settings = { r: [2, 6, 0.1], regparam: "bic", plots: true };
const traceSettings = { experiment: { name: "4pdeer", delays: [0.3, 2.5] }, exclude: [3, 4] };
const job = {
  version: 1,
  kind: "deer",
  ...settings,
  traces: [{ t, real: t.map(() => 1), ...traceSettings }],
};
const judged = (code) => ({ ...result, verdict: { code, message: "" } });
const mark = (figure, name) => figure.data.find((trace) => trace.name === name);

const preview = previewDeer({ job: { ...job, start: { mod: 0.3 } }, noise: 0.005 });
const trace = { name: "<b>one</b>", t, real: preview.traces[0].signal, ...traceSettings };
const result = await fitDeerJob({ ...job, traces: [trace] });

describe("plots", () => {
  test("only a current, converged fit is drawn in colour", () => {
    const line = (shown, current, name) => mark(traceFigure(resultScene(shown, current), palette), name).line;
    expect(line(result, true, "Fit").color).toBe(palette.fit);
    expect(line(result, false, "Stale fit").color).toBe(palette.provisional);
    expect(line({ ...result, status: "not-converged" }, true, "Not converged").color).toBe(
      palette.provisional,
    );
  });

  test("a preview replaces a stale fit, and draws no data where none were measured", () => {
    expect(sceneOf(result, preview, true).kind).toBe("final");
    const scene = sceneOf(result, preview, false);
    expect(scene.kind).toBe("simulation");
    expect(mark(traceFigure(scene, palette), "Data")).toBeUndefined();
  });

  test("masked points are set apart from the data", () => {
    const figure = traceFigure(resultScene(result, true), palette);
    expect([...mark(figure, "Masked").x]).toEqual([...result.traces[0].curves.t.slice(3, 5)]);
    expect(mark(figure, "Data").x).toHaveLength(118);
  });

  test("several traces are stacked, and their names stay text", () => {
    const figure = traceFigure(
      resultScene({ ...result, traces: [result.traces[0], result.traces[0]] }, true),
      palette,
    );
    const [first, second] = figure.data.filter(({ name }) => name === "Fit");
    expect(second.y[0]).toBeGreaterThan(first.y[0] + 0.1);
    expect(figure.layout.annotations[0].text).not.toContain("<");
  });

  test("the bars of the reliability ranges step down, so that they differ without hue", () => {
    const { shapes } = distributionFigure(resultScene(result, true), palette).layout;
    const heights = shapes.filter(({ ysizemode }) => ysizemode === "pixel").map(({ y0, y1 }) => y1 - y0);
    expect(heights).toHaveLength(4);
    for (const at of [1, 2, 3]) expect(heights[at - 1] - heights[at]).toBeGreaterThanOrEqual(3);
  });

  test("reliability ranges end at the trace's limits and within the grid", () => {
    const { shapes } = distributionFigure(resultScene(result, true), palette).layout;
    const { shape, width, mean } = result.reliability;
    expect([...new Set(shapes.map(({ x1 }) => x1))]).toEqual([
      shape,
      width,
      mean,
      result.distribution.r.at(-1),
    ]);
  });
});

test("without modulation no distribution is shown anywhere", () => {
  const analysis = judged("no-modulation");
  expect(resultScene(analysis, true).states).toEqual([]);
  expect(folderRow({ name: "a", analysis }, 0).distribution).toBeUndefined();
  expect(methodsParagraph({ result: analysis, settings, traceSettings: [] }, "R")).not.toContain("Tikhonov");
});

test("the folder table sorts failures last, and its CSV keeps names as text", () => {
  const rows = [
    { name: '=SUM(1,"2")', analysis: { status: "error", error: { message: "Too few points." } } },
    { name: "b", analysis: judged("good") },
  ].map(folderRow);
  for (const descending of [false, true])
    expect(sortedRows(rows, { column: "Mean (nm)", descending })[0].name).toBe("b");
  const [, failed, good] = folderCsv(rows).split("\n");
  expect(failed).toBe(`"'=SUM(1,""2"")",Failed,,,,,,,,,"Too few points."`);
  expect(Number(good.split(",")[2])).toBe(result.distribution.moments.mean.value);
});

test("the methods say when the covariance was computed with a smaller α", () => {
  const methods = (bandSmoothing) =>
    methodsParagraph(
      { result, settings: { ...settings, bandSmoothing }, traceSettings: [traceSettings] },
      "Residua",
    );
  expect(methods(0.1)).toContain("covariance matrix, computed with 0.1 times that α.");
  expect(methods(undefined)).toContain("covariance matrix.");
});

test("the report states the settings that were used", () => {
  const fitted = { result, settings: { ...settings, fix: { conc: 80 } }, traceSettings: [traceSettings] };
  const methods = methodsParagraph(fitted, "Residua 9");
  for (const words of [
    "Residua 9",
    "4-pulse DEER (delays 0.3 and 2.5 µs)",
    "2 of 120 points",
    "from 2 to 6 nm",
    "Bayesian",
  ])
    expect(methods).toContain(words);
  expect(settingsFacts(fitted).join()).toMatch(/fix = \{conc = 80\}.*exclude = \[3, 4\]/);
});

test.each(["3pdeer", "4pdeer", "fwd5pdeer", "rev5pdeer"])(
  "the pulses drawn for %s refocus pathway 1 at its time",
  (name) => {
    const { observer, delays, pumps } = SEQUENCES[name];
    const length = (label) =>
      [...delays, ...pumps]
        .filter((span) => span.label === label)
        .map(({ from, to }) => Math.abs(to - from))[0];
    const [time] = refocusingTimes(name, [length("τ") ?? length("τ₁"), length("τ₂"), length("τ₃")]);
    const [moving, ...fixed] = pumps;
    // Every π pulse, on either spin, reverses the growth of the dipolar phase.
    const flips = [
      ...observer.slice(1).map(({ at }) => at),
      ...fixed.map(({ to }) => to),
      moving.from + time * Math.sign(moving.to - moving.from),
    ].sort((a, b) => a - b);
    const edges = [0, ...flips, SEQUENCES[name].echo];
    expect(edges.slice(1).reduce((phase, edge, i) => phase + (-1) ** i * (edge - edges[i]), 0)).toBeCloseTo(
      0,
    );
  },
);
