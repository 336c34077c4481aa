import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { planFit } from "../../src/app/curves/plan.ts";
import { readModel } from "../../src/curves/model.ts";
import { suspectsOf } from "../../src/curves/suspect-names.ts";
import { exportOnnx, fitBatch, fit as fitCurve, fitEach, fitStream, simulate } from "../../src/index.ts";
import { curvesOn } from "../../src/session/apply/curves.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables } from "../../src/session/edit-datasets.ts";
import { jobOf } from "../../src/session/job.ts";
import { file, folder, residua } from "../cli/harness.ts";
import { run } from "../formats/onnx/support.ts";
import { table } from "../session/support.ts";

const MODEL = "a*exp(-t/tau) + c";
const x = Array.from({ length: 40 }, (_, row) => row / 4);
const y = x.map((t, row) => 5 * Math.exp(-t / 2) + 1 + 0.01 * Math.sin(row * row));
const data = { x, y, xName: "t" };
const CHUNK = { x: Array(100).fill(x).flat(), y: Array(100).fill(y).flat() };
const csv = (heading, rows = x.length) =>
  [`${heading},signal`, ...Array.from({ length: rows }, (_, k) => `${x[k % 40]},${y[k % 40]}`)].join("\n");
const tau = (await fitCurve({ model: "a*exp(-x/tau) + c", x, y })).parameters.tau.value;

test.each([
  ["a*t + X", "t", "a X"],
  ["a*t + X", "time", "a t"],
  ["a*t + X*x", "t", "a t X"],
  ["f(u) = a*u + t", "t", "a t"],
  ["f(u) = a*u + x", "t", "a u"],
  ["@(a, s) a*s", "s", "a"],
  ["@(u, v) u*v", "t", "u v"],
])("with %j and a column %s, the parameters are %s", (model, heading, names) => {
  expect(readModel(model, 1, heading).parameters.join(" ")).toBe(names);
});

describe("the column's name is the input", () => {
  test("of single, global, separate, batched and streamed fits", async () => {
    const datasets = [data, data];
    const results = [
      await fitCurve({ model: MODEL, ...data }),
      await fitCurve({ model: ["a*exp(-t/tau)", "constant"], ...data }),
      await fitCurve({ model: ["a*exp(-t/tau)", (_, { c }) => c], ...data, start: { a: 4, tau: 1, c: 0 } }),
      await fitCurve({ model: MODEL, datasets, share: ["tau"] }),
      ...(await fitEach({ model: MODEL, datasets })),
      await fitStream({
        model: MODEL,
        xName: "t",
        chunks: () => Array(60).fill(CHUNK),
        memoryBudget: 1e4,
      }),
    ];
    expect(results.at(-1).memory.streamed).toBe(true);
    for (const { parameters } of results) expect(parameters.tau.value).toBeCloseTo(tau, 5);
    const batch = await fitBatch({ model: MODEL, ...data, y: [y, y] });
    expect(batch.parameters.tau.value[1]).toBeCloseTo(tau, 5);
  });

  test("of a simulation and an ONNX file", async () => {
    const parameters = { a: 2, tau: 1, c: 3 };
    expect([...(await simulate({ model: MODEL, x: [0, 1e3], xName: "t", parameters }))]).toEqual([5, 3]);
    await expect(simulate({ model: MODEL, x, parameters })).rejects.toThrow(/value for t.*no input/);
    const bytes = await exportOnnx({ model: MODEL, xName: "t", parameters });
    expect([...(await run(bytes, [Float64Array.of(0, 1e3)])).columns[0].values]).toEqual([5, 3]);
  });

  test("on the command line", async () => {
    const [one, large] = [file("one.csv", csv("t")), file("large.csv", csv("t", 40_000))];
    const onnx = `${folder}/curve.onnx`;
    for (const args of [
      [one, "--onnx", onnx],
      [large, "--memory", "100kB"],
      [one, one, "--share", "tau"],
    ]) {
      const { out } = await residua(["fit", ...args, "--model", MODEL, "--json"]);
      expect(JSON.parse(out).parameters.tau.value).toBeCloseTo(tau, 5);
    }
    expect((await run(readFileSync(onnx), [Float64Array.of(2)])).columns[0].values[0]).toBeCloseTo(y[8], 1);
    const each = await residua(["fit", ...Array(30).fill(one), "--each", "--model", MODEL]);
    expect(each.out.split(tau.toFixed(3))).toHaveLength(31);
    const compared = await residua(["compare", one, "--model", "a + b*t", "--model", MODEL, "--json"]);
    expect(JSON.parse(compared.out).best).toBe(1);
  });

  test("of a session, also on data whose column has another name", () => {
    const saved = { ...addTables(EMPTY_DOCUMENT, [table("first", { t: x, y })]), model: MODEL };
    expect(planFit(saved).layout.rows.map(({ name }) => name)).toEqual(["a", "tau", "c"]);
    const modelOn = (columns) => jobOf(curvesOn(saved, table("next", columns)).document).datasets[0].model;
    expect(modelOn({ t: x, y })).toBe(MODEL);
    expect(modelOn({ c: x, y })).toBe("a*exp(-x/tau) + c");
  });
});

describe("a formula without an input", () => {
  const refusal = (model, options) =>
    fitCurve({ model, ...data, xName: "Time", ...options }).catch((error) => error);

  test.each([
    ["y = mx + b", ["y = m*x + b"]],
    ["ax^2 + bx + c", ["a*x^2 + b*x + c"]],
    ["a/bx^2 + c", ["a/(b*x^2) + c"]],
    ["Ae^(-kx)", ["A*e^(-k*x)"]],
    ["A*exp(-kt)", ["A*exp(-k*x)"]],
    ["a*sin(2πx/T)", ["a*sin(2π*x/T)"]],
    ["a*exp(-time/tau) + T", ["a*exp(-x/tau) + T"]],
    ["Vmax*S/(Km + S)", ["Vmax*x/(Km + x)"]],
    ["=$B$1*EXP(-A2/$B$2)", ["=$B$1*EXP(-x/$B$2)"]],
    ["a*𝑥 + b", ["a*x + b"]],
    ["a*q + r", ["a*x + r", "a*q + x"]],
    ["Vmax + offset", []],
  ])("%j is refused, with the repairs %j", async (model, formulas) => {
    const { code, place } = await refusal(model);
    expect([code, ...place.repairs.map(({ formula }) => formula)]).toEqual(["no-input", ...formulas]);
  });

  test("is refused on every path", async () => {
    const model = "a*exp(-time/tau) + c";
    const attempts = [
      () => fitCurve({ model, datasets: [data, data], share: ["tau"] }),
      () => fitEach({ model, datasets: [data, data] }),
      () => fitBatch({ model, ...data, y: [y, y] }),
      () => fitStream({ model, chunks: () => Array(60).fill(CHUNK), memoryBudget: 1e4 }),
    ];
    for (const attempt of attempts) await expect(attempt()).rejects.toThrow(/no input/);
    const document = { ...addTables(EMPTY_DOCUMENT, [table("first")]), model };
    expect(planFit(document)).toMatchObject({ request: null, formulaError: { code: "no-input" } });
  });

  test("says when a setting has made the column's name a parameter", async () => {
    expect((await refusal(MODEL, { xName: "t", start: { t: 1 } })).message).toMatch(/t has a setting/);
  });

  test.each([
    ["level", {}],
    ["t", {}],
    ["X", {}],
    ["a + b", { fix: { b: 0 } }],
    ["a + b", { tie: { b: "0*a" } }],
    ["a + b", { bounds: { b: [0, 0] } }],
    ["a + b", { penalties: ["b"] }],
    ["a*t", { fix: { t: 1 } }],
    ["a*X", { fix: { a: 1 }, start: { X: 1 } }],
  ])("%j with %j is still the mean", async (model, settings) => {
    const { parameters } = await fitCurve({ model, ...data, ...settings });
    const free = Object.values(parameters).find(({ role }) => role === "free");
    expect(free.value).toBeCloseTo(y.reduce((sum, value) => sum + value) / y.length, 8);
  });

  test("is fitted where another dataset determines its other parameters", async () => {
    const datasets = [
      { ...data, model: MODEL },
      { ...data, model: "c + blank" },
    ];
    expect((await fitCurve({ datasets, share: ["c"] })).parameters["tau@1"].value).toBeCloseTo(tau, 5);
  });
});

describe("a suspect name", () => {
  test.each([
    ["a*E^(-x/tau)", "E", "a*exp(-x/tau)"],
    ["a*e**-x + e^(e^x)", "e", "a*exp(-x) + exp(exp(x))"],
    ["a*exp^(-x/tau)", "exp", "a*exp(-x/tau)"],
    ["a*cos(2*Pi*x)", "Pi", "a*cos(2*pi*x)"],
    ["=a*COS(PI*x)", "PI", "=a*COS(pi*x)"],
    ["Y=Top*X/(top + X)", "top", "Y=Top*X/(Top + X)"],
    ["y = mx", "mx", "y = m*x"],
    ["f(u) = a*u + x", "u", undefined],
    ["lambda a, t: a*t", "t", undefined],
    ["a*X + t", "X", undefined],
  ])("in %j is %s, which is repaired to %j", async (model, name, formula) => {
    expect(suspectsOf(readModel(model, 1, "t"), "t").map((one) => [one.name, one.repair?.formula])).toEqual([
      [name, formula],
    ]);
    const { warnings } = await fitCurve({ model, ...data, starts: 1 });
    expect(warnings).toContainEqual({ code: "suspect-name", message: expect.stringMatching(`^${name} is`) });
  });

  test.each(["E*x + e", "E^2*x", "a*exp(-x/t)", "max", "t"])("is not in %j", (model) => {
    expect(suspectsOf(readModel(model, 1, "t"), "t")).toEqual([]);
  });

  test("is not one that is fixed", async () => {
    const { warnings } = await fitCurve({ model: "a*E^(-x/tau) + c", ...data, fix: { E: Math.E } });
    expect(warnings.map(({ code }) => code)).not.toContain("suspect-name");
  });
});
