import { describe, expect, test } from "vitest";
import { hasReference, referenceJson } from "../support/reference.ts";
import { checkCase } from "./cases.ts";
import { file, residua } from "./harness.ts";

const spectra = referenceJson("mechanisms/cases.json").filter(({ args }) => args.includes("--y-imag"));

describe.skipIf(!hasReference)("measured and simulated spectra, without starts", () => {
  test("are all there", () => expect(spectra.length).toBeGreaterThanOrEqual(6));
  test.each(spectra)("$name", (entry) => checkCase("mechanisms", entry));
});

const FREQUENCIES = Array.from({ length: 30 }, (_, row) => 10 ** (row / 5));
/** Exact rows of R0-p(R1,C1) with R0 = 10 and C1 = 1e-5. */
function csvOf(heading, cells, R1 = 200) {
  const rows = FREQUENCIES.map((f) => {
    const turn = 2 * Math.PI * f * R1 * 1e-5;
    return cells(f, 10 + R1 / (1 + turn ** 2), (-R1 * turn) / (1 + turn ** 2));
  });
  return [heading, ...rows].join("\n");
}
const CIRCUIT = ["--circuit", "R0-p(R1,C1)"];
const polar = (re, im, unit) => [Math.hypot(re, im), Math.atan2(im, re) * unit];

test.each([
  ["Z' (ohm),-Z'' (ohm),f (Hz)", (f, re, im) => [re, -im, f], []],
  ["freq/kHz,Zreal,Zimag", (f, re, im) => [f / 1000, re, im], []],
  ["Frequency,|Z|,-Phase (°)", (f, re, im) => [f, ...polar(re, im, -180 / Math.PI)], []],
  ["f,Z,angle (rad)", (f, re, im) => [f, ...polar(re, im, 1)], ["--y", "Z", "--y-phase", "3"]],
  ["u,v,w", (f, re, im) => [f, ...polar(re, im, 1)], ["--y", "v", "--y-phase", "w", "--polar", "radians"]],
])("the columns %s are read as their headings say", async (heading, cells, flags) => {
  const { out, err } = await residua([
    "fit",
    file("z.csv", csvOf(heading, cells)),
    ...CIRCUIT,
    ...flags,
    "--json",
  ]);
  expect(err).toBe("");
  const { R0, R1, C1 } = JSON.parse(out).parameters;
  for (const ratio of [R0.value / 10, R1.value / 200, C1.value / 1e-5]) expect(ratio).toBeCloseTo(1, 6);
});

test("--each gives a line for each spectrum, and goes on past a bad file", async () => {
  const files = [100, 300].map((R1) =>
    file(
      `${R1}.csv`,
      csvOf("f,re,im", (...cells) => cells, R1),
    ),
  );
  const bad = file("bad.csv", "a,b\n1,2\n3,4");
  const { out, err } = await residua(["fit", bad, ...files, ...CIRCUIT, "--each", "--json"]);
  const fits = out.trim().split("\n").map(JSON.parse);
  expect(fits.map(({ parameters }) => parameters && Math.round(parameters.R1.value))).toEqual([
    undefined,
    100,
    300,
  ]);
  expect(err).toMatch(/Name the two columns of .*bad.csv with --y and --y-imag/);
});
