import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FILES } from "../docs/files.ts";
import { file, folder, residua } from "./harness.ts";

const [decay, run1, run2, plate, spectrum] = ["decay", "run1", "run2", "plate", "spectrum"].map((name) =>
  file(`${name}.csv`, FILES[`${name}.csv`]),
);
const MODEL = ["--model", "a*exp(-x/tau) + c"];

async function json(...argv) {
  const { out, err } = await residua([...argv, "--json"]);
  expect(err).toBe("");
  return JSON.parse(out);
}

async function eachJson(...argv) {
  const { code, out, err } = await residua(["fit", ...argv, "--each", "--json"]);
  return {
    code,
    err,
    lines: out
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
  };
}

test("several y columns are one global fit, however they are listed", async () => {
  for (const y of ["A1,A2,A3", "2:4", "A1:A3"]) {
    const { parameters } = await json("fit", plate, "--y", y, ...MODEL, "--share", "tau,c");
    expect(Object.keys(parameters).sort()).toEqual(["a@1", "a@2", "a@3", "c", "tau"]);
    expect(parameters["a@3"].value).toBeCloseTo(3, 1);
  }
});

test("each dataset can have its own model, linked across names", async () => {
  const own = await json(
    "fit",
    run1,
    run2,
    ...MODEL,
    "--model",
    "b*exp(-x/t) + d",
    "--link",
    "life=tau@1,t@2",
  );
  const shared = await json("fit", run1, run2, ...MODEL, "--share", "tau");
  expect(own.parameters.life.value).toBeCloseTo(shared.parameters.tau.value, 6);
});

test("weights, exclusions and penalties reach the fit", async () => {
  const data = file("level.csv", "# title\nx,y\n1,1\n2,2\n3,4\n4,100\n5,200\n");
  const level = async (...flags) => (await json("fit", data, "--model", "c", ...flags)).parameters.c.value;
  expect(await level("--exclude", "4:")).toBeCloseTo(7 / 3, 7);
  expect(await level("--exclude-lines", "3,6:7")).toBeCloseTo(3, 7);
  expect(await level("--exclude", "4:", "--weighting", "1/y")).toBeCloseTo(3 / 1.75, 7);
  expect(await level("--exclude", "4:", "--penalty", "c - 5")).toBeCloseTo(3, 7);
  const pair = file("pair.csv", "x,p,q\n1,1,5\n2,1,5\n");
  const { parameters } = await json(
    "fit",
    pair,
    "--y",
    "p,q",
    "--model",
    "c",
    "--share",
    "c",
    "--weight",
    "3,1",
  );
  expect(parameters.c.value).toBeCloseTo(2, 7);
});

test("the curves are plain arrays in the JSON, and the same numbers in the CSV", async () => {
  const csv = join(folder, "curves.csv");
  const model = ["--model", "gaussian + gaussian", "--component", "m*x + b"];
  const { plots } = await json(
    "fit",
    spectrum,
    ...model,
    "--curves",
    "--csv",
    csv,
    "--range",
    "-2:12",
    "--points",
    "8",
  );
  const { x, y, confidence, prediction, components } = plots[0].curve;
  expect(x).toEqual([-2, 0, 2, 4, 6, 8, 10, 12].map((value) => expect.closeTo(value, 12)));
  const [header, ...rows] = readFileSync(csv, "utf8").trimEnd().split("\n");
  expect(header).toContain('"component 3: m*x + b"');
  const columns = [
    x,
    y,
    confidence.lower,
    confidence.upper,
    prediction.lower,
    prediction.upper,
    ...components.map((part) => part.y),
  ];
  expect(rows).toEqual(x.map((_, row) => [1, ...columns.map((column) => column[row])].join(",")));
});

test("the readable output has profiles, the bootstrap, correlations and readings of x", async () => {
  const flags = [
    "--profile",
    "tau",
    "--bootstrap",
    "50",
    "--correlation",
    "--invert",
    "2,99",
    "--derive",
    "k=1/tau",
  ];
  const { out } = await residua(["fit", decay, ...MODEL, ...flags]);
  expect(out).toMatch(/95% interval +95% profile +95% bootstrap/);
  expect(out).toMatch(/^tau +2\.\d+ +± 0\.\d+( +2\.\d+ to 2\.\d+){3}$/m);
  expect(out).toMatch(/^k .* derived$/m);
  expect(out).toMatch(/^tau +-?0\.\d{3} +1\.000$/m);
  expect(out).toMatch(/^2 +2\.8\d+ +± /m);
  expect(out).toMatch(/^99 +not reached$/m);
});

test("other minima are listed", async () => {
  const twins = await residua([
    "simulate",
    "--model",
    "exp(-(x - 3)^2) + exp(-(x + 3)^2)",
    "--range",
    "-8:8",
    "--noise",
    "0.01",
  ]);
  const { out } = await residua(["fit", file("twins.csv", twins.out), "--model", "h*exp(-(x - m)^2)"]);
  expect(out).toMatch(/^Other minima +Reported +Other 1/m);
});

test("--each goes on past a bad file, which keeps its number, and exits with the worst code", async () => {
  const short = file("short.csv", "x,y\n1,2\n");
  const { code, lines, err } = await eachJson("absent.csv", run1, short, run2, ...MODEL, "--fix", "c@4=0.5");
  expect(lines.map(({ status }) => status)).toEqual(["error", "converged", "error", "converged"]);
  expect([lines[1].parameters.c.role, lines[3].parameters.c.role]).toEqual(["free", "fixed"]);
  expect([code, lines[3].dataset]).toEqual([2, run2]);
  expect(err).toContain("no such file");
  expect(
    (await eachJson(run1, run2, ...MODEL, "--start", "a=1,tau=9,c=0", "--max-evaluations", "1")).code,
  ).toBe(1);
});

test("--each goes on past a column of text, and prints a line each", async () => {
  const mixed = file("mixed.csv", "x,p,note,q\n1,2,u,3\n2,4.1,v,6.1\n3,6,w,9\n");
  const { code, out } = await residua(["fit", mixed, "--y", "2:4", "--model", "m*x", "--each"]);
  expect(code).toBe(2);
  const lines = [/\[p\] +converged +m = 2\.0/, /\[note\] +ERROR/, /\[q\] +converged +m = 3\.0/];
  expect(out.trimEnd().split("\n")).toEqual(lines.map((line) => expect.stringMatching(line)));
});

test("compare prefers the true model, and gives each model its own settings", async () => {
  const argv = ["compare", decay, "--model", "a*exp(-x/tau)", ...MODEL, "--start", "c=1"];
  expect(await json(...argv)).toMatchObject({
    best: 1,
    tests: [{ simpler: 0, fuller: 1, denominatorDof: 58 }],
  });
  expect((await residua(argv)).out).toMatch(/^2 +a\*exp\(-x\/tau\) \+ c +3 .* best$/m);
});

test("compare sets shared against unshared", async () => {
  const { fits, best } = await json("compare", run1, run2, ...MODEL, "--share", "a");
  expect(fits.map(({ share, result }) => [share, result.statistics.fitted])).toEqual([
    [["a"], 5],
    [[], 6],
  ]);
  expect(best).toBe(1);
});

test("compare prints no p value for models that are not nested", async () => {
  const { out } = await residua(["compare", decay, "--model", "a/(1 + x) + c", ...MODEL]);
  expect(out).toContain("No F test of 1 against 2");
  expect(out).not.toContain("p =");
  expect((await json("compare", run1, run2, ...MODEL, "--share", "a")).tests).toMatchObject([
    { nesting: "checked" },
  ]);
});

test("rank names the models that are one fit", async () => {
  const { out } = await residua(["rank", decay, "--model", "line", "--model", "m*(x - x0)"]);
  expect(out).toMatch(/^line +2 +0\.00 +1 [\s\S]*line also stands for m\*\(x - x0\)/m);
});

test("--range takes a range for each dataset", async () => {
  const argv = ["fit", run1, run2, ...MODEL, "--curves", "--range", "0:1,-2:20"];
  const ends = ({ curve: { x } }) => [x[0], x.at(-1)];
  const each = (await residua([...argv, "--each", "--json"])).out.trim().split("\n");
  for (const plots of [(await json(...argv)).plots, each.map((line) => JSON.parse(line).plots[0])])
    expect(plots.flatMap(ends)).toEqual([0, 1, -2, 20]);
});

test("--log-level writes the course of the fit to standard error", async () => {
  const { err } = await residua(["fit", decay, ...MODEL, "--log-level", "debug", "--memory", "64MB"]);
  expect(err).toMatch(/^info: The memory budget is 64 MB[\s\S]*^debug: Iteration 0[\s\S]*^info: Converged/m);
});

test("rank puts the true model first", async () => {
  const { out } = await residua([
    "rank",
    decay,
    "--model",
    "line",
    "--model",
    "exponential_decay",
    "--model",
    "a*epx(x)",
  ]);
  expect(out.split("\n")[1]).toMatch(/^exponential_decay +3 +0\.00 +1 /);
  expect(out).toMatch(/Skipped a\*epx\(x\) .*"exp"/);
});

test("models lists, searches and describes", async () => {
  expect((await json("models")).length).toBeGreaterThanOrEqual(40);
  expect((await residua(["models", "enzyme"])).out).toMatch(/^michaelis_menten /m);
  expect((await residua(["models", "gaussian"])).out).toContain("Height of the peak");
});

test("simulate prints the model, with noise that follows the seed", async () => {
  const argv = ["simulate", "--model", "a*x", "--set", "a=2", "--range", "1:100", "--points", "3", "--log"];
  expect((await residua(argv)).out).toBe("x,y\n1,2\n10,20\n100,200\n");
  const noisy = async (seed) =>
    (await json("simulate", "--model", "gaussian", "--noise", "poisson", "--seed", seed)).y;
  expect(await noisy("1")).toEqual(await noisy("1"));
  expect(await noisy("1")).not.toEqual(await noisy("2"));
});

test.each([
  [["fit", run1, run2, decay, ...MODEL, ...MODEL], "2 values for 3 datasets"],
  [["fit", run1, run2, ...MODEL, "--each", "--share", "tau"], "cannot be used with"],
  [["fit", run1, run2, "--model", "a*epx(x)", "--each"], "epx"],
  [["fit", plate, "--y", "time,A1", ...MODEL], "with --x"],
  [["fit", decay, ...MODEL, "--exclude-lines", "500"], "line 500"],
  [["fit", decay, ...MODEL, "--link", "a,c"], "NAME=MEMBER"],
  [["fit", decay, ...MODEL, "--range", "0:1"], "--csv"],
  [["fit", decay, ...MODEL, "--csv", decay], "not overwritten"],
  [["compare", decay, ...MODEL], "twice"],
  [["compare", decay, ...MODEL, "--model", "line", "--fix", "tua=1"], '"tua"'],
  [["models", "gausian"], "gaussian"],
  [["simulate", "--model", "a*x", "--range", "0:1"], "value for a"],
])("bad input exits with 2 and gives the reason: %#", async (argv, reason) => {
  expect(await residua(argv)).toMatchObject({ code: 2, err: expect.stringContaining(reason) });
});
