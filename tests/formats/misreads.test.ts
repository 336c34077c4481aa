import { describe, expect, test } from "vitest";
import { withAxisOf } from "../../src/formats/axis.ts";
import { defaultColumns } from "../../src/formats/columns.ts";
import { openLargeFile } from "../../src/formats/stream/fit-file.ts";
import { bytesSource } from "../../src/formats/stream/source.ts";
import { exportOnnx, fit as fitCurve, readTable, train } from "../../src/index.ts";
import { file, residua } from "../cli/harness.ts";
import { codesOf, jcamp, namesOf, valuesOf } from "./instruments/files.ts";

const X = [1, 2, 3, 4, 5, 6, 7, 8];
const Y = X.map((x) => 2 * x + 0.5);
const rows = (separator) => X.map((x, at) => `${x}${separator}${Y[at]}\n`).join("");
const sourceOf = (text) => bytesSource(Buffer.from(text));

describe("what stands above a table does not set its width", () => {
  const preambles = [
    "8",
    "Scan\n8",
    "my scan\nIntensity\n   8",
    "0,2,0,1,500",
    "0,2,0,1,500\n8",
    "8\n0,2,0,1,500",
    "2\n8\n1",
    "7,7,7\n9,9,9",
    "Title\n0,2,0,1,500\n8",
  ];
  test.each(preambles.flatMap((preamble) => [",", "\t", " ", ";"].map((separator) => [preamble, separator])))(
    "%j with %j",
    async (preamble, separator) => {
      for (const names of ["", "t,v\n"]) {
        const table = await readTable(`${preamble}\n${names}`.replaceAll(",", separator) + rows(separator));
        expect(valuesOf(table), names).toEqual([X, Y]);
      }
    },
  );

  test.each([
    "Sample A, second run, room temperature",
    "Run 3, 25, 300, 1",
    "Decay, as measured, by day, at night\nt,v",
  ])("%j", async (title) => {
    expect(valuesOf(await readTable(`${title}\n${rows(",")}`))).toEqual([X, Y]);
  });

  test("a first row with a note beside it is still a row", async () => {
    expect(valuesOf(await readTable(rows(",").replace("2.5", "2.5,99"))).slice(0, 2)).toEqual([X, Y]);
  });

  test("names in one quoted cell are names", async () => {
    expect(namesOf(await readTable('"  Freq (Hz)   Zr  Zi"\n1,2,3\n4,5,6\n'))).toEqual([
      "Freq (Hz)",
      "Zr",
      "Zi",
    ]);
  });
});

describe("a reading that loses most of the numbers", () => {
  const text = `x,y\n${rows(",")}${"9,1,2,3\n".repeat(400)}`;

  test("is an error that quotes the lines, unless the header is given", async () => {
    await expect(readTable(text)).rejects.toThrow(/Most of the numbers .* on line 10 \("9,1,2,3"\)/);
    expect(codesOf(await readTable(text, { header: 1 }))).toEqual(["ragged-row"]);
  });

  test("is an error in a file that is read in passes", async () => {
    const large = await openLargeFile(
      sourceOf(`x,y\n${rows(",").repeat(20)}${"9,1,2,3\n".repeat(400)}`),
      {},
      512,
    );
    const drain = async () => {
      for await (const _ of large.pass([0, 1], {}));
    };
    await expect(drain()).rejects.toThrow("Most of the numbers");
  });

  test("an error of the fit shows what the reader left out", async () => {
    const { code, err } = await residua([
      "fit",
      file("few.csv", "x,y\n1,2\n2,3,4\n3,5,6\n4,1\n"),
      "--model",
      "a + b*x + c*x^2",
    ]);
    expect([code, err]).toEqual([
      2,
      expect.stringContaining('do not match the 2 columns on line 3 ("2,3,4")'),
    ]);
  });
});

describe("a known signature never reaches the guesser", () => {
  test("as pasted text, in pieces or over the memory budget", async () => {
    const text = jcamp([4, 8, 12], "AFFN");
    for (const content of [text, new Blob([text])])
      expect(valuesOf(await readTable(content))[1]).toEqual([1, 2, 3]);
    expect(await openLargeFile(sourceOf(text))).toBeUndefined();
  });

  test.each([
    ["VAMAS Surface Chemical Analysis Standard Data Transfer Format", "is a VAMAS spectrum"],
    ["_STEPSIZE=0.02\n_START=10\n_COUNTS", "is a Bruker UXD pattern without angles"],
    ["Title\nBANK 1 16 2 CONST 1000 2 0 0", "is a GSAS pattern without angles"],
    ["BIO-LOGIC MODULAR FILE", "Export it from EC-Lab as text"],
    ['<?xml version="1.0"?>\n<data>', "is an XML or HTML document"],
  ])("%j is refused by name", async (start, message) => {
    await expect(readTable(`${start}\n${rows(" ")}`)).rejects.toThrow(message);
  });

  test.each(["_2THETACOUNTS", "BANK 1 8 8 CONST 1000 2 0 0 FXYE", "##TITLE= mine"])(
    "%j above columns stays a table",
    async (start) => {
      expect(valuesOf(await readTable(`${start}\n${rows(" ")}`))).toEqual([X, Y]);
    },
  );
});

describe("one column alone", () => {
  const text = `Signal\n${Y.join("\n")}\n`;
  const line = async (...flags) =>
    JSON.parse(
      (await residua(["fit", file("alone.txt", text), "--model", "a + b*x", "--json", ...flags])).out,
    );

  test("is fitted against the row number, with a warning", async () => {
    const { parameters, warnings } = await line();
    expect([parameters.a.value, parameters.b.value]).toEqual([expect.closeTo(0.5), expect.closeTo(2)]);
    expect(warnings[0].code).toBe("index-added");
  });

  test("is fitted against a given start and step", async () => {
    const { parameters } = await line("--x-start", "-10", "--x-step", "0.5");
    expect([parameters.a.value, parameters.b.value]).toEqual([expect.closeTo(42.5), expect.closeTo(4)]);
    await expect(readTable(text, { xStep: 0 })).rejects.toThrow("the step cannot be 0");
  });

  test("keeps its number in the library, and gets an x only when asked", async () => {
    expect(valuesOf(await readTable(text))).toEqual([Y]);
    const table = await readTable(text.replace("Signal", "x"), { xStart: 1 });
    expect([valuesOf(table), defaultColumns(table)]).toEqual([[Y, X], { x: [1], y: 0 }]);
  });

  test("is numbered on from piece to piece", async () => {
    const large = await openLargeFile(sourceOf("1.5\n".repeat(999)), { needsX: true }, 512);
    const found = [];
    for await (const { columns } of large.pass([1, 0], {})) found.push(...columns[0]);
    expect(found).toEqual(Array.from({ length: 999 }, (_, at) => at + 1));
  });

  test("says that an empty line takes no step, and that its first value may be a count", async () => {
    expect(codesOf(await readTable("5\n6\n7\n\n8\n9\n10", { needsX: true }))).toEqual([
      "index-added",
      "lines-ignored",
      "leading-count",
    ]);
  });

  test("takes the axis of a saved analysis, and none where that had its own x", async () => {
    const numbered = await readTable("7\n8\n9", { needsX: true });
    const stepped = await readTable(text, { xStart: 10, xStep: 5 });
    expect(valuesOf(withAxisOf(stepped, numbered))[1]).toEqual([10, 15, 20]);
    expect(valuesOf(withAxisOf(await readTable(rows(",")), numbered))).toEqual([[7, 8, 9]]);
  });

  test("is not alone beside a named column that is empty", async () => {
    const table = await readTable("time,signal\n1,\n2,\n3,", { needsX: true });
    expect(() => defaultColumns(table)).toThrow("too few numeric columns");
  });

  test("is not alone where the other column could not be read", async () => {
    const table = await readTable(`x,y\n${rows(" mM,")}`, { needsX: true });
    expect(() => defaultColumns(table)).toThrow("does not hold numbers");
  });
});

describe("an ONNX export is checked without the app", () => {
  const seconds = Array.from({ length: 30 }, (_, at) => 2 * at);
  const y = seconds.map((t) => 5 * Math.exp(-t / 20) + 1 + 0.01 * Math.sin(t * t));
  const times = seconds.map((t) => 1.7e9 + t);
  const model = "a*exp(-(x - 1700000000)/tau) + c";
  const parameters = { a: 5, tau: 20, c: 1 };

  test("the library refuses a decay on Unix times, with or without the rows", async () => {
    await expect(exportOnnx({ model, parameters })).rejects.toThrow("does not reproduce this model");
    await expect(exportOnnx({ model, parameters }, { x: times })).rejects.toThrow("about 7 digits");
    const trained = await train({ model: "a*x + b", x: times, y, standardize: true, steps: 50 });
    await expect(exportOnnx(trained)).rejects.toThrow("does not reproduce this model");
  });

  test("a sound model is exported, even with a far origin", async () => {
    const decay = await fitCurve({ model: "a*exp(-x/tau) + c", x: seconds, y });
    expect(
      (await exportOnnx({ model: "a*exp(-x/tau) + c", parameters: decay.parameters }, { x: seconds })).length,
    ).toBeGreaterThan(100);
    expect((await exportOnnx({ model, parameters: { a: 5, tau: 3e7, c: 1 } })).length).toBeGreaterThan(100);
    const peak = { model: "h*exp(-((x - m)/w)^2)", parameters: { h: 1e-3, m: 20000, w: 30 } };
    expect((await exportOnnx(peak)).length).toBeGreaterThan(100);
  });

  test("the command line writes no such file", async () => {
    const data = file("unix.csv", `x,y\n${times.map((time, at) => `${time},${y[at]}`).join("\n")}`);
    const { code, err } = await residua(["fit", data, "--model", model, "--onnx", `${data}.onnx`]);
    expect([code, err]).toEqual([2, expect.stringContaining("does not reproduce this model")]);
  });
});
