import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testDifference } from "../../src/curves/differences.ts";
import { fitCurves } from "../../src/curves/fit.ts";
import { differenceSentence } from "../../src/curves/report/difference-text.ts";
import { namedResult, unitFrom } from "../../src/curves/report/naming.ts";
import { parametersLatex } from "../../src/formats/export/latex.ts";
import { parameterRows } from "../../src/formats/export/parameters.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { studentFactor } from "../../src/numerics/distributions.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables } from "../../src/session/edit-datasets.ts";
import { jobOf } from "../../src/session/job.ts";
import { splitByGroup } from "../../src/session/split-groups.ts";
import { doseRows, doseText } from "../support/doses.ts";
import { hasReference, referencePath } from "../support/reference.ts";

const x = [0, 0, 1, 1, 2, 2, 4, 4, 8, 8];
const YS = [
  [10.1, 9.8, 6.2, 5.9, 3.9, 3.5, 1.2, 1.5, 0.3, 0.1],
  [9.7, 10.2, 7.0, 7.4, 5.3, 4.9, 2.8, 2.4, 0.6, 0.9],
  [10.3, 9.9, 6.1, 6.5, 3.6, 4.0, 1.6, 1.3, 0.1, 0.4],
];
const decays = (settings = {}, own = {}) => ({
  version: 1,
  kind: "curve",
  datasets: YS.map((y) => ({ model: "a*exp(-x/tau)", x: [x], y, ...own })),
  ...settings,
});
const ask = (job, name, independent = false) => testDifference({ job, name, independent });
const subject = (label) => ({ label, names: ["A", "B", "C"] });
const open = (text) => addTables({ ...EMPTY_DOCUMENT, model: "dose_response" }, [readTable(text)]);

// The expected values in the first two tests are from SciPy's least_squares, brentq and F distribution.
test.each([
  ["separate", {}, false],
  ["shared", { share: ["tau"] }, false],
  ["bounded", { bounds: { "tau@1": [0.1, 9], tau: [0, null] }, start: { "tau@2": 3 } }, false],
  ["independent", { share: ["a"] }, true],
])("a %s parameter is compared by the extra sum of squares", async (_, settings, independent) => {
  const difference = await ask(decays(settings), "tau", independent);
  const [first, second] = difference.contrasts;
  expect(difference.test.statistic.value).toBeCloseTo(54.334555, 4);
  expect([first.value, ...first.ci]).toEqual(
    [1.493506, 1.334602, 1.671556].map((end) => expect.closeTo(end, 3)),
  );
  expect([second.value, second.pValue]).toEqual([expect.closeTo(1.026979, 5), 1]);
  expect(differenceSentence(difference, subject("tau"))).toBe(
    "tau differs between the 3 datasets (F(2, 24) = 54.3, p < 0.0001): for B it is 1.49 times that for A (95% interval 1.33 to 1.67), the widest gap.",
  );
});

test("repeated x gives a lack-of-fit test, which a wrong model fails", async () => {
  const { lackOfFit } = await fitCurves(decays());
  expect(lackOfFit).toEqual({
    f: expect.closeTo(0.0558182, 6),
    numeratorDof: 9,
    denominatorDof: 15,
    pValue: expect.closeTo(0.999932, 6),
  });
  const weighted = await fitCurves(decays({}, { sigma: x.map(() => 0.2) }));
  expect(weighted.lackOfFit.f).toBeCloseTo(lackOfFit.f, 8);
  expect((await fitCurves(decays({}, { model: "line" }))).lackOfFit.pValue).toBeLessThan(1e-9);
  expect(await fitCurves(decays({}, { x: [[...x.keys()]] }))).not.toHaveProperty("lackOfFit");
  expect(await fitCurves(decays({ loss: "huber" }))).not.toHaveProperty("lackOfFit");
});

test("other kinds of fit get the test that suits them", async () => {
  const known = await ask(decays({ absoluteSigma: true }, { sigma: x.map(() => 0.2) }), "tau");
  const robust = await ask(decays({ loss: "huber" }), "tau");
  const derived = await ask(decays({ derive: { half: "log(2)*tau" } }), "half");
  expect([known, robust, derived].map(({ method }) => method)).toEqual(["likelihood-ratio", "wald", "wald"]);
  for (const { test, contrasts } of [known, robust, derived]) {
    expect(test.pValue).toBeLessThan(1e-6);
    expect(contrasts[0].value).toBeCloseTo(1.4935, 3);
  }
  await expect(ask(decays({ fix: { tau: 2 } }), "tau")).rejects.toThrow("tau is not fitted in two datasets");
});

test("a plateau is compared by its difference, and a doubtful fit says so", async () => {
  const job = jobOf(open(doseText("Dose,A,A,A,B,B,B,C,C,C")));
  const bottoms = await ask(job, "bottom");
  expect(bottoms.scale).toBe("difference");
  expect(differenceSentence(bottoms, subject("bottom"))).toMatch(
    /^The data do not show that bottom differs .* above that for/,
  );
  const lines = await ask(
    { ...job, datasets: job.datasets.map((one) => ({ ...one, model: "m*x + c" })) },
    "c",
  );
  expect(differenceSentence(lines, subject("c"))).toContain("The fit is doubtful: ");
});

test("a compound without an effect gets no ratio", async () => {
  const job = jobOf(open(doseText("Dose,A,A,A,B,B,B", doseRows({ halves: [40, 1e9] }))));
  expect(differenceSentence(await ask(job, "ec50"), subject("IC50"))).toMatch(
    /is not determined\. The fit is doubtful/,
  );
});

test("a half-way dose is named for its direction, and its interval is symmetric in its logarithm", async () => {
  const rows = doseRows({ halves: [900, 45], counts: [2, 2], noise: 110 }).map(([dose, a, b, c, d]) => [
    dose,
    a,
    b,
    1100 - c,
    1100 - d,
  ]);
  const job = jobOf(open(doseText("Dose,A,A,B,B", rows)));
  const result = namedResult(await fitCurves({ ...job, bootstrap: 0 }), job.datasets, [
    { x: "nM" },
    { x: "nM" },
  ]);
  const { value, stderr, ci, companion } = result.parameters["ec50@1"];
  const factor = studentFactor(0.95, result.statistics.dof);
  expect(value - factor * stderr).toBeLessThan(0);
  expect(ci.map(Math.log)).toEqual(
    [-1, 1].map((sign) => expect.closeTo(Math.log(value) + (sign * factor * stderr) / value, 9)),
  );
  expect(companion.ci).toEqual(ci.map(Math.log10));
  const fits = [{ datasets: ["A", "B"], attempt: result }];
  const lines = parameterRows(fits).filter(([, name]) => name.includes("50"));
  expect(lines.map((cells) => [cells[0], cells[1], cells[7]].join())).toEqual([
    "A,IC50,nM",
    "A,log IC50,log nM",
    "B,EC50,nM",
    "B,log EC50,log nM",
  ]);
  expect(lines[0].slice(4, 6)).toEqual(ci);
  expect(parametersLatex(fits)).toContain("A & IC50 (nM) & ");
});

test("a fit against the logarithm of the dose gives the same dose, interval and ratio", async () => {
  const rows = doseRows().slice(1);
  const plain = jobOf(open(doseText("Dose,A,A,A,B,B,B,C,C,C", rows)));
  const logarithmic = {
    ...plain,
    datasets: plain.datasets.map((one) => ({
      ...one,
      model: "dose_response_log",
      x: [one.x[0].map(Math.log10)],
    })),
  };
  const { value, ci } = (await fitCurves(plain)).parameters["ec50@2"];
  const { companion } = namedResult(await fitCurves(logarithmic), logarithmic.datasets, [
    {},
    { dose: "nM" },
    {},
  ]).parameters["log_ec50@2"];
  expect(companion).toMatchObject({
    label: "IC50",
    unit: "nM",
    value: expect.closeTo(value, 3),
    ci: ci.map((end) => expect.closeTo(end, 3)),
  });
  const [one, other] = [await ask(plain, "ec50"), await ask(logarithmic, "log_ec50")];
  expect(other.contrasts[0].value).toBeCloseTo(one.contrasts[0].value, 4);
});

test("compound units are written out only when all of them is known", () => {
  const units = { x: "m/s", y: "V" };
  expect(["y/x", "y*x", "1/x", "1", "y/x^n"].map((unit) => unitFrom(unit, units))).toEqual([
    "V/(m/s)",
    "V·(m/s)",
    "1/(m/s)",
    undefined,
    undefined,
  ]);
  expect(unitFrom("y/x", { x: "s" })).toBeUndefined();
});

test.skipIf(!hasReference)("ryegrass and S.alba give their published half-way doses", async () => {
  const read = (name) => open(readFileSync(referencePath("lab", name), "utf8"));
  const ryegrass = await fitCurves(jobOf(read("ryegrass.csv")));
  expect(ryegrass.parameters.ec50.value).toBeCloseTo(3.05796, 4);
  const { parameters } = await fitCurves(
    jobOf({ ...splitByGroup(read("S.alba.csv"), 1), shared: ["top", "bottom"] }),
  );
  expect(ryegrass.lackOfFit).toMatchObject({ numeratorDof: 3, denominatorDof: 17 });
  expect([parameters["ec50@1"].value, parameters["ec50@2"].value]).toEqual(
    [66.933, 28.638].map((value) => expect.closeTo(value, 2)),
  );
});
