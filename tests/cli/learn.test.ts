import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasReference, referenceJson, referencePath } from "../support/reference.ts";
import { file, folder, residua } from "./harness.ts";

const rows = Array.from({ length: 80 }, (_, row) => [
  `id${row}`,
  100 + 30 * Math.sin(row),
  Math.cos(3 * row),
]);
const labelled = rows.map((row) => [...row, (row[1] - 100) / 30 + row[2] > 0 ? "ripe" : "=green"]);
const fruit = file("fruit.csv", ["name,mass,hue,state", ...labelled].join("\n"));
const line = file("line.csv", "t,signal\n0,1\n1,3.1\n2,4.9\n3,7\n");
const at = (name) => join(folder, name);

async function json(...argv) {
  const { code, out, err } = await residua([...argv, "--json"]);
  expect(code, err).toBe(0);
  return JSON.parse(out);
}

describe.skipIf(!hasReference)("the reference runs of LambdaML", () => {
  test.each(referenceJson("learning/cases.json"))("$file with $optimizer and $loss", async (entry) => {
    const { name = "constant", ...settings } = entry.schedule ?? {};
    const schedule = `${name}:${Object.entries(settings).map((pair) => pair.join("="))}`;
    const flags = ["model", "loss", "optimizer", "l1", "l2", "steps", "lr"].flatMap((key) => [
      `--${key}`,
      `${entry[key]}`,
    ]);
    const start = file("start.json", JSON.stringify(entry.start));
    const { parameters, statistics } = await json(
      "train",
      referencePath("learning", entry.file),
      ...flags,
      "--schedule",
      schedule,
      "--start",
      start,
    );
    const near = (found, wanted) => expect(Math.abs(found - wanted)).toBeLessThanOrEqual(entry.tolerance);
    for (const [key, wanted] of Object.entries(entry.lambdaml.parameters))
      for (const [k, value] of [wanted].flat(2).entries()) near([parameters[key].value].flat(2)[k], value);
    near(statistics.objective, entry.lambdaml.objective);
    near(statistics.score, entry.lambdaml.score);
  });
});

test("a classifier of text labels is saved, and both files predict alike from columns in another order", async () => {
  const flags = [
    "--model",
    "linear",
    "--lr",
    "0.1",
    "--validation",
    "0.25",
    "--save",
    at("m.npz"),
    "--onnx",
    at("m.onnx"),
  ];
  const { out } = await residua(["train", fruit, ...flags]);
  expect(out).toMatch(/state is "ripe".*from mass and hue.*Held out +20 .*leaves out "name"/s);
  const fresh = file("fresh.csv", "hue,mass\n0.9,125\n-0.9,75\n,80\n0.05,99\n");
  const [weights, onnx] = [
    await json("predict", at("m.npz"), fresh),
    await json("predict", at("m.onnx"), fresh),
  ];
  expect(weights.class.slice(0, 3)).toEqual(["ripe", "=green", null]);
  expect(onnx.class).toEqual(weights.class);
  expect(onnx.Y[3]).toBeCloseTo(weights.probability[3], 5);
  expect((await residua(["predict", at("m.npz"), fresh])).out).toMatch(
    /^line,probability,class\n2,.*,ripe\n3,.*,"'=green"\n4,,\n/,
  );
});

test("--load and --start go on from saved parameters", async () => {
  const first = await json("train", fruit, "--model", "network", "--steps", "20", "--save", at("n.npz"));
  for (const flags of [
    ["--load", at("n.npz")],
    ["--model", "network", "--start", at("n.npz")],
  ]) {
    const again = await json("train", fruit, ...flags, "--steps", "0");
    expect(again.trained).toEqual(first.trained);
    expect(again.warnings.map(({ code }) => code)).not.toContain("rescaled");
  }
  const split = await json("train", fruit, "--load", at("n.npz"), "--steps", "0", "--validation", "0.5");
  expect(split.warnings.map(({ code }) => code)).toContain("rescaled");
});

test("starts are typed as vectors, and another file is the validation set", async () => {
  const flags = [
    "--model",
    "dot(w, x) + b",
    "--start",
    "w=[2],b=1",
    "--steps",
    "0",
    "--validation",
    file("test.csv", "signal,t\n22,10\n3,1\n"),
  ];
  expect((await json("train", line, ...flags)).validation).toMatchObject({ rows: 2, loss: 0.5 });
});

test("training that diverges exits with 1 and writes nothing", async () => {
  const flags = ["--model", "a*x + b", "--optimizer", "sgd", "--lr", "100", "--save", at("lost.npz")];
  expect((await residua(["train", line, ...flags])).code).toBe(1);
  expect(existsSync(at("lost.npz"))).toBe(false);
});

test("a fitted curve is exported with its fixed parameters", async () => {
  const { parameters } = await json(
    "fit",
    line,
    "--model",
    "m*x + b",
    "--fix",
    "b=1",
    "--onnx",
    at("c.onnx"),
  );
  const { Y } = await json("predict", at("c.onnx"), line, "--x", "t");
  expect(Y[3]).toBeCloseTo(3 * parameters.m.value + 1, 5);
});

test.each([
  [["train", line], /Give a --model/],
  [["train", line, "--model", "linear", "--schedule", "cosine"], /schedule.*cosine_annealing/],
  [["train", line, "--model", "linear", "--start", file("bad.json", "{")], /Bad --start .*bad.json/],
  [["train", line, "--model", "linear", "--x", "t", "--y", "t"], /not a feature/],
  [["train", line, "--model", "linear", "--save", line], /not overwritten/],
  [["fit", line, line, "--model", "line", "--onnx", at("two.onnx")], /needs one dataset/],
  [["predict", file("bad.npz", "text"), line], /bad.npz: This is not an .npz/],
  [["predict", file("bad.onnx", "text"), line], /bad.onnx: This is not an ONNX/],
])("bad input exits with 2 (%#)", async (argv, message) => {
  expect(await residua(argv)).toMatchObject({ code: 2, err: expect.stringMatching(message) });
  expect(readFileSync(line, "utf8")).toMatch(/^t,signal/);
});

test("a last column of classes is the target beside x and y, unless the command was written for y", async () => {
  const points = labelled.map(([, mass, hue, state]) => [mass / 100, hue, state]);
  const path = file("points.csv", ["x,y,class", ...points].join("\n"));
  const trained = async (...flags) => (await json("train", path, "--steps", "2", ...flags)).trained;
  expect(await trained("--model", "sigmoid(dot(w, x) + b)")).toMatchObject({
    target: "class",
    features: ["x", "y"],
  });
  expect(await trained("--model", "a*x + b")).toMatchObject({ target: "y", features: ["x"] });
  expect((await trained("--model", "dot(w, x)", "--start", "w=[0]")).target).toBe("y");
});
