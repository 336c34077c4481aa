import { expect, test } from "vitest";
import { writeNpy } from "../../src/formats/numpy/npy.ts";
import {
  analyseTraces,
  chooseModel,
  fitDeer,
  loadTraces,
  readBruker,
  readTraces,
  run,
  simulate,
} from "../../src/index.ts";
import { brukerPair } from "../formats/deer/bruker-files.ts";
import { workbook } from "../support/workbook.ts";

const t = Array.from({ length: 150 }, (_, i) => 0.1 + 0.02 * i);
const experiment = { name: "4pdeer", delays: [0.3, 3] };
const r = [2, 5, 0.1];
const truth = { mean: 3.4, std: 0.25, mod: 0.3, conc: 80 };
const model = { t, r, experiment, distribution: "gauss" };
const real = await simulate({ ...model, parameters: truth, noise: { kind: "gaussian", sigma: 0.003 } });

test("a simulated trace gives back its parameters, by options and by job", async () => {
  const { parameters, verdict } = await fitDeer({ ...model, real });
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(parameters[name].value - value), name).toBeLessThan(4 * parameters[name].stderr);
  expect(verdict).toBeUndefined();
  const job = {
    version: 1,
    kind: "deer",
    r,
    distribution: "gauss",
    traces: [{ t, real: [...real], experiment }],
  };
  expect((await run(JSON.parse(JSON.stringify(job)))).parameters).toEqual(parameters);
});

test("without an experiment the analysis is automatic, and keeps the reader's warnings", async () => {
  const bytes = `t,V,fit\n${t.map((time, i) => `${time},${real[i]},1`).join("\n")}`;
  const [trace] = readTraces([{ name: "a.csv", bytes }]).traces;
  const { verdict, distribution, warnings } = await fitDeer(trace);
  expect([verdict.code, warnings[0].code]).toEqual(["good", "columns-ignored"]);
  expect(distribution.moments.mean.value).toBeCloseTo(3.4, 1);
  const attempts = await analyseTraces({ traces: [{ t: [0, 1], real: [1, 1] }] });
  expect(attempts.map(({ status }) => status)).toEqual(["error"]);
});

test("arrays are read as traces, and workbooks by loadTraces, in the order given", async () => {
  const rows = t.map((time, i) => [time, real[i]]);
  const files = [
    { name: "a.xlsx", bytes: workbook({ Data: [["t (us)", "V"], ...rows] }) },
    { name: "cut.xlsx", bytes: workbook({ Data: rows }).slice(0, 100) },
    { name: "b.npy", bytes: writeNpy({ shape: [rows.length, 2], values: rows.flat() }) },
    { name: "c.csv", bytes: rows.join("\n") },
  ];
  const { traces, failures } = await loadTraces(files);
  expect(traces.map(({ name }) => name)).toEqual(["a", "b", "c"]);
  for (const trace of traces) expect([[...trace.t], [...trace.real]]).toEqual([t, [...real]]);
  expect(failures).toEqual([
    { name: "cut.xlsx", message: "cut.xlsx is not an .xlsx workbook, or it is cut short." },
  ]);
  const atOnce = readTraces(files);
  expect(atOnce.traces).toEqual(traces.slice(1));
  expect(atOnce.failures[0].message).toMatch(/^a.xlsx is a workbook, which loadTraces reads/);
});

test("settings beside the traces are their defaults", async () => {
  const { traces } = await fitDeer({
    r,
    experiment,
    truncate: [null, 2.08],
    traces: [
      { t, real },
      { t, real, truncate: [null, null] },
    ],
  });
  expect(traces.map(({ points }) => points)).toEqual([100, 150]);
});

test("chooseModel finds one Gaussian", async () => {
  const { candidates, best } = await chooseModel({ t, real, r, experiment, vary: "gaussians" });
  expect(candidates[best].change).toEqual({ distribution: "gauss" });
});

test("a density on the grid simulates like its model", async () => {
  const P = Array.from({ length: 31 }, (_, j) => 7 * Math.exp(-0.5 * ((2 + 0.1 * j - 3.4) / 0.25) ** 2));
  const free = await simulate({ t, r, P, parameters: { mod: 0.3, conc: 80, reftime: 0.3 } });
  for (const [i, value] of (await simulate({ ...model, parameters: truth })).entries())
    expect(free[i]).toBeCloseTo(value, 12);
});

test("readBruker takes the contents of a pair", () => {
  const [dsc, dta] = brukerPair([1, 2, 3, 4, 5, 6]).map(({ bytes }) => bytes);
  expect([...readBruker({ dsc: new TextDecoder().decode(dsc), dta: dta.buffer }).real]).toEqual([1, 3, 5]);
  expect(() => readBruker({ dsc, dta: dta.slice(1), name: "run" })).toThrow("run.DTA is too short");
});

test.each([
  [() => fitDeer(undefined), /one object/],
  [() => fitDeer({ t }), /real/],
  [() => fitDeer({ t, real, regparm: 1 }), /regparm/],
  [() => fitDeer({ t, real, spins: 3 }), /spins needs an experiment/],
  [
    () =>
      fitDeer({
        traces: [
          { t, real },
          { t, real },
        ],
      }),
    /analyseTraces/,
  ],
  [() => simulate({ ...model, parameters: { mean: 3, std: 0.2 } }), /value for mod and conc/],
  [() => simulate({ t, parameters: {} }), /Give P/],
  [async () => readTraces([{ name: "a.csv" }]), /bytes/],
])("bad input is an InputError: %#", async (call, message) => {
  await expect(call()).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});
