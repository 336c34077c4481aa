import { describe, expect, test } from "vitest";
import { defaultColumns, findColumn } from "../../../src/formats/columns.ts";
import { complexColumns, frequencyColumn } from "../../../src/formats/complex-columns.ts";
import { measurementFilesIn } from "../../../src/formats/deer/measurement-files.ts";
import { AUTOLAB, BIOLOGIC, codesOf, GAMRY, namesOf, open, TOUCHSTONE, valuesOf, ZPLOT } from "./files.ts";

const named = (table, name) => [...table.columns[findColumn(table, name)].values];
const withCommas = (text) => text.replace(/(?<=\t-?\d)\./g, ",");

describe("impedances", () => {
  test.each([
    ["Gamry", GAMRY, "Zreal"],
    ["Gamry with decimal commas", withCommas(GAMRY), "Zreal"],
    ["BioLogic", BIOLOGIC, "Re(Z)/Ohm"],
    ["BioLogic with decimal commas", withCommas(BIOLOGIC), "Re(Z)/Ohm"],
    ["BioLogic without its header", BIOLOGIC.slice(BIOLOGIC.indexOf("freq/")), "2"],
    ["BioLogic in UTF-16", Buffer.from(`\ufeff${BIOLOGIC}`, "utf16le"), "2"],
    ["ZPlot", ZPLOT, "Z'(a)"],
    ["Autolab", AUTOLAB.replaceAll("\n", "\r\n"), "5"],
  ])("%s gives frequency, real and imaginary parts alike", async (_, content, heading) => {
    const table = await open(content);
    const { first: real, second: imaginary } = complexColumns(table);
    const frequency = frequencyColumn(table);
    expect([frequency, real, imaginary].map((index) => valuesOf(table)[index])).toEqual([
      [1000, 100, 10],
      [1.125, 2.125, 3.125],
      [-0.5, -1.5, -2.5],
    ]);
    expect([
      table.columns[frequency].unit,
      table.columns[imaginary].unit,
      findColumn(table, heading),
    ]).toEqual(["Hz", "Ω", real]);
    expect(defaultColumns(table)).toEqual({ x: [frequency], y: real });
    expect(codesOf(table).filter((code) => code !== "several-sheets")).toEqual([]);
  });

  test("BioLogic's own column keeps its sign, its name and its place", async () => {
    const table = await open(BIOLOGIC);
    expect(namesOf(table)).toEqual(["Frequency", "Re(Z)", "-Im(Z)", "time", "ox/red", "Im(Z)"]);
    expect([named(table, "-Im(Z)/Ohm"), [...table.lines]]).toEqual([
      [0.5, 1.5, 2.5],
      [7, 8, 9],
    ]);
  });

  test("Gamry's other curves can be chosen, and begin with their usual axes", async () => {
    const table = await open(GAMRY, { sheet: "OCVCURVE" });
    const { x, y } = defaultColumns(table);
    expect([table.columns[x[0]].name, table.columns[y].name, table.columns[y].unit]).toEqual([
      "T",
      "Vf",
      "V vs. Ref.",
    ]);
  });

  test("a Gamry file is no half of a Bruker measurement", () => {
    const files = [
      { name: "cell.DTA", start: Buffer.from(GAMRY) },
      { name: "echo.DTA", start: new Uint8Array(64) },
    ];
    expect(measurementFilesIn(files).map(({ name }) => name)).toEqual(["echo.DTA"]);
  });

  test("a sweep that stopped early says so, and its broken row is left out", async () => {
    const table = await open(ZPLOT.slice(0, -13));
    expect([table.rowCount, codesOf(table)]).toEqual([2, ["lines-ignored", "check-failed"]]);
    expect(codesOf(await open(`${GAMRY}EXPERIMENTABORTED\tTOGGLE\tT\tAborted\n`))).toContain("aborted");
  });
});

describe("Touchstone", () => {
  test("two ports come as 11, 21, 12, 22, and the noise is a table of its own", async () => {
    const table = await open(TOUCHSTONE);
    expect(["11", "21", "12", "22"].map((ports) => named(table, `Re(S${ports})`)[2])).toEqual([
      11, 21, 12, 22,
    ]);
    expect([table.rowCount, table.sheets, complexColumns(table)]).toEqual([
      3,
      ["Network", "Noise"],
      { first: 1, second: 2, form: "parts", isNegated: false },
    ]);
    expect(table.columns[frequencyColumn(table)].unit).toBe("MHz");
    expect(named(await open(TOUCHSTONE, { sheet: "noise" }), "Noise resistance")).toEqual([20, 25, 30]);
  });

  test.each([
    ["# GHz S RI R 50", "0 -0.1"],
    ["# ghz s ma r 50", "0.1 -90"],
    ["# R 50 DB GHz", "-20 -90"],
    ["#", "0.1 -90"],
  ])("every form is given for %s", async (options, pair) => {
    const table = await open(`${"! a long preface\n".repeat(300)}${options}\n1 ${pair}\n2 ${pair}`, {
      name: "a.S1P",
    });
    const forms = { "Re(S11)": 0, "Im(S11)": -0.1, "|S11|": 0.1, "dB(S11)": -20, "Phase(S11)": -90 };
    for (const [name, value] of Object.entries(forms))
      expect(named(table, name)[1], name).toBeCloseTo(value, 12);
    expect([table.columns[0].unit, valuesOf(table)[1][0]]).toEqual(["GHz", Number.parseFloat(pair)]);
  });

  test.each([3, 4, 5, 12])(
    "%i ports run row by row, over several lines, whatever the file's name",
    async (ports) => {
      const numbers = Array.from({ length: ports }, (_, at) => at + 1);
      const matrix = numbers
        .map((row) => numbers.map((column) => `${row} ${column}${column % 4 ? " " : "\n"}`).join(""))
        .join("\n");
      const table = await open(`# Hz S RI R 50\n1 ${matrix}\n2 ${matrix}`);
      const name = ports > 9 ? "S2,3" : "S23";
      expect([named(table, `Re(${name})`), named(table, `Im(${name})`)]).toEqual([
        [2, 2],
        [3, 3],
      ]);
    },
  );

  test("version 1 normalises impedances and admittances, and version 2 does not", async () => {
    expect(named(await open("# Hz Z RI R 75\n1 2 1\n2 2 1"), "Re(Z11)")).toEqual([150, 150]);
    expect(named(await open("# Hz Y MA R 50\n1 2 0\n2 2 0"), "|Y11|")).toEqual([0.04, 0.04]);
    const second = "[Version] 2.0\n# Hz Z RI R 75\n[Number of Ports] 1\n[Network Data]\n1 2 1\n2 2 1\n[End]";
    expect(named(await open(second), "Re(Z11)")).toEqual([2, 2]);
  });

  test("version 2 states its order, its shape and its count", async () => {
    const file = (keywords, row) =>
      `[Version] 2.1\n# Hz S RI\n[Number of Ports] 2\n[Reference]\n50\n75\n[Number of Frequencies] 2\n${keywords}\n[Network Data]\n1 ${row}\n2 ${row}\n[End]`;
    expect(named(await open(file("[Two-Port Data Order] 12_21", "1 0 2 0\n3 0 4 0")), "Re(S21)")).toEqual([
      3, 3,
    ]);
    const lower = file("[Matrix Format] Lower", "1 0\n2 0 3 0");
    expect(namesOf(await open(lower)).slice(1, 6)).toEqual([
      "Re(S11)",
      "Im(S11)",
      "Re(S21)",
      "Im(S21)",
      "Re(S22)",
    ]);
    await expect(open(lower.replace("Frequencies] 2", "Frequencies] 3"))).rejects.toThrow(
      "declares 3 frequencies, but holds 2",
    );
  });

  test("a row that lacks a number is an error on its line", async () => {
    await expect(open(TOUCHSTONE.replace("3 11 2", "3 11"))).rejects.toThrow(
      "on line 5: a frequency has 8 numbers in the place of 9",
    );
  });

  test.each(["# Hz dB", "# z y s"])("a table headed %s is only a table", async (header) => {
    expect(namesOf(await open(`${header}\n1 2\n3 4\n5 6`))).toHaveLength(2);
  });
});
