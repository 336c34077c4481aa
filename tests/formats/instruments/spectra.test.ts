import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  COUNTS,
  codesOf,
  jcamp,
  NTUPLES,
  namesOf,
  open,
  PACKINGS,
  POWDER,
  RANGE,
  spc,
  valuesOf,
  wrapped,
  xrdml,
} from "./files.ts";

const YS = [4, 8, 8, 8, 12, 16, 20, -400, 0, 0, 52, 56];

describe("JCAMP-DX", () => {
  test("every packing gives back the same spectrum", async () => {
    const y = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.constantFrom(5, -51, 500), fc.integer());
    const property = fc.asyncProperty(
      fc.array(y, { minLength: 2, maxLength: 60 }),
      fc.constantFrom(...Object.keys(PACKINGS)),
      fc.integer({ min: 1, max: 25 }),
      async (ys, packing, perLine) => {
        const table = await open(jcamp(ys, packing, perLine));
        expect(valuesOf(table)).toEqual([ys.map((_, at) => 100 + 2 * at), ys.map((value) => value / 4)]);
        expect(table.warnings).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("columns have the names and units of the file's axes", async () => {
    expect((await open(jcamp(YS))).columns).toMatchObject([
      { name: "Wavenumber", unit: "cm⁻¹" },
      { name: "Absorbance" },
    ]);
  });

  test.each([
    [
      "a wrong check value",
      (text) => text.replace("55A6", "55A7"),
      "on line 13: its check value is 17, but the line before ends with 16",
    ],
    ["a lost line", (text) => text.replace(/60E2.*\n/, ""), "declares 12 points, but holds 11"],
    ["a huge repeat count", (text) => text.replace("%T", "%s99999999"), "a repeat count runs past"],
    ["a cut in the last line", (text) => text.replace("\n##END=\n", ""), "without ##END="],
    ["too many points", (text) => text.replace("NPOINTS= 12", "NPOINTS= 1e9"), "over 50 million numbers"],
  ])("%s is an error", async (_, damage, message) => {
    await expect(open(damage(jcamp(YS)))).rejects.toThrow(message);
  });

  test.each([
    ["LASTX= 122", "LASTX= 222", "Line 13 begins at x = 110"],
    ["YFACTOR= 0.25", "YFACTOR= 25", "its first y as 1, but its data begin with 100"],
  ])("a header that disagrees with the data is a warning: %s", async (right, wrong, message) => {
    const ys = YS.map((y) => Math.abs(y) % 60);
    expect((await open(jcamp(ys).replace(right, wrong))).warnings[0].message).toContain(message);
  });

  test.each([
    ["exponents without a sign", "50 4E0 8E0 1.2E1", [1, 2, 3]],
    ["decimal commas", "50,0 4,0 8,0\n52,0 12,0", [1, 2, 3]],
    ["differences without check values", "50DM\n52A2", [1, 2, 3]],
    ["a zero for the last check value", "50DMT\n52@", [1, 2, 3]],
    ["an unknown value", "50 4 ? 12", [1, Number.NaN, 3]],
  ])("%s are understood", async (_, data, expected) => {
    const text = jcamp([4, 8, 12], "AFFN").replace("50 4 8 12", data);
    expect(valuesOf(await open(text))[1]).toEqual(expected);
  });

  test.each([
    [
      "##PEAK TABLE= (XY..XY)\n1,4 2, 8;\n3 , 12",
      [
        [2, 4, 6],
        [1, 2, 3],
      ],
    ],
    [
      "##XYPOINTS= (XY..XY)\n1 4\n2 8\n3 12",
      [
        [2, 4, 6],
        [1, 2, 3],
      ],
    ],
    [
      "##PEAK TABLE= (XYW..XYW)\n1,4,7 2,8,8 3,12,9",
      [
        [2, 4, 6],
        [1, 2, 3],
        [7, 8, 9],
      ],
    ],
    [
      "##PEAK ASSIGNMENTS= (XYA)\n(1, 4, <a, (b)>)\n(2, 8,\n<c>) (3, 12, <>)",
      [
        [1, 2, 3],
        [4, 8, 12],
      ],
    ],
  ])("tables of points are read: %#", async (data, expected) => {
    const table = await open(jcamp([4, 8, 12]).replace(/##XYDATA[^#]*/, `${data}\n`));
    expect([valuesOf(table), table.warnings]).toEqual([expected, []]);
  });

  test("faulty peaks do not stop the spectrum, and borrowed labels do not stop a table", async () => {
    const table = await open(jcamp(YS).replace("##END", "##PEAK TABLE= (XY..XY)\n1,2 3\n##END"));
    expect([table.rowCount, codesOf(table)]).toEqual([12, ["lines-ignored"]]);
    expect((await open("##TITLE= Mine\n##DATA TYPE= Raman\n1, 2\n3, 4\n##END=")).rowCount).toBe(2);
  });

  test("the pages of NTUPLES have their own factors, and share their axis", async () => {
    const table = await open(NTUPLES);
    expect(valuesOf(table)).toEqual([
      [0, 0.1, 0.2, 0.3],
      [2, 4, 6, 8],
      [-10, -20, -30, -40],
    ]);
    expect([namesOf(table), table.warnings]).toEqual([["Time", "Fid/real", "Fid/imag"], []]);
    await expect(open(NTUPLES.replace(/##PAGE= N=2[\s\S]*/, "##PAGE= N=2"))).rejects.toThrow(
      "before the end of its pages",
    );
  });

  test("blocks are offered as sheets, and side by side where they share an axis", async () => {
    const linked = (...blocks) =>
      `##TITLE= Series\n##DATA TYPE= LINK\n##BLOCKS= 2\n${blocks.join("")}##END=\n`;
    const [first, second] = [jcamp([4, 8, 12], "PAC", 5, "Cold"), jcamp(YS, "SQZ", 5, "Hot")];
    const table = await open(linked(first, second));
    expect([table.sheets, table.rowCount, codesOf(table)]).toEqual([["Cold", "Hot"], 3, ["several-sheets"]]);
    expect((await open(linked(first, second), { sheet: "hot" })).rowCount).toBe(12);
    expect(namesOf(await open(linked(first, first)))).toEqual(["Wavenumber", "Cold", "Cold 2"]);
    expect(codesOf(await open(linked(first).slice(0, -7)))).toEqual(["check-failed"]);
  });
});

describe("SPC", () => {
  const ys = [70000, -3, 5];
  test.each([
    ["32-bit integers", { exponent: 31, subfiles: [{ ys }] }, [35000, -1.5, 2.5]],
    ["big-endian", { version: 0x4c, subfiles: [{ ys }] }, ys],
    ["the old format", { version: 0x4d, subfiles: [{ ys }] }, ys],
    ["16-bit integers", { short: true, exponent: 17, subfiles: [{ ys: [1, -2, 3] }] }, [2, -4, 6]],
    ["floating values", { exponent: -128, subfiles: [{ ys: [0.5, -1, 2] }] }, [0.5, -1, 2]],
  ])("%s", async (_, file, expected) => {
    const table = await open(spc(file));
    expect(valuesOf(table)).toEqual([[10, 20, 30], expected]);
    expect(table.columns).toMatchObject([{ name: "Wavelength", unit: "nm" }, { name: "Absorbance" }]);
  });

  test.each([0x4b, 0x4d])("subfiles have their own exponents, 0 among them: %i", async (version) => {
    const table = await open(
      spc({ version, subfiles: [{ ys }, { ys: [2 ** 30, 0, -(2 ** 30)], exponent: 0 }] }),
    );
    expect(valuesOf(table).slice(1)).toEqual([ys, [0.25, 0, -0.25]]);
  });

  test("x may be listed once, or for each subfile, which a directory may reorder", async () => {
    const listed = await open(spc({ x: [1, 2, 4], subfiles: [{ ys }, { ys }] }));
    expect([valuesOf(listed)[0], namesOf(listed)]).toEqual([
      [1, 2, 4],
      ["Wavelength", "Time = 0 s", "Time = 5 s"],
    ]);
    const subfiles = [
      { x: [1, 2, 4], ys },
      { x: [7, 8], ys: [1, 2] },
    ];
    expect(valuesOf(await open(spc({ subfiles }), { sheet: "2" }))).toEqual([
      [7, 8],
      [1, 2],
    ]);
    expect(valuesOf(await open(spc({ subfiles, directory: true }), { sheet: "2" }))).toEqual([[1, 2, 4], ys]);
  });

  test("text whose second letter is K, L or M stays text, in UTF-16 too", async () => {
    const text = `Mass,y\n${"1,2\n3,4\n".repeat(9)}`;
    for (const bytes of [Buffer.from(`m${text}`), Buffer.from(text, "utf16le").swap16()])
      expect((await open(bytes)).rowCount).toBe(18);
  });
});

describe("XRDML", () => {
  const attenuated = (tag) =>
    `${RANGE}<beamAttenuationFactors>1 10 1</beamAttenuationFactors><${tag} unit="counts">5 6 7</${tag}>`;

  test("raw counts are corrected for the attenuator, and intensities are not corrected again", async () => {
    const raw = await open(xrdml(["Gonio", attenuated("counts")]));
    expect([valuesOf(raw), codesOf(raw)]).toEqual([
      [
        [10, 11, 12],
        [5, 60, 7],
        [5, 6, 7],
      ],
      ["intensities"],
    ]);
    expect(valuesOf(await open(xrdml(["Gonio", attenuated("intensities")])))[1]).toEqual([5, 6, 7]);
  });

  test("x is the axis that each scan names", async () => {
    const listed =
      '<positions axis="Phi"><listPositions>1 2 4</listPositions></positions><counts>1 2 3</counts>';
    const file = xrdml(["Omega-2Theta", `${RANGE}<counts>5 6 7</counts>`], ["Phi", listed]);
    expect(namesOf(await open(file))).toEqual(["Omega", "Intensity", "2Theta"]);
    expect(valuesOf(await open(file, { sheet: "Scan 2" }))[0]).toEqual([1, 2, 4]);
    await expect(open(file.replace("1 2 4", "1 2"))).rejects.toThrow("holds 2 numbers in the place of 3");
  });
});

describe("wrapped counts", () => {
  const positions = COUNTS.map((_, at) => 10 + at / 2);
  test.each([
    ["under a title", POWDER],
    ["with a footer", `${POWDER} a4=2.9 3.; owner='x'\n`],
    ["filled up with zeros", `10 0.5 31\n${wrapped([...COUNTS, 0, 0, 0, 0, 0], 8)}`],
    ["one to a line", `10, 0.5, 31\n${COUNTS.join("\r\n")}`],
    ["after a start, end and step", `10 31 0.5\n${wrapped(COUNTS)}`],
  ])("%s", async (_, text) => {
    expect(valuesOf(await open(text))).toEqual([positions, COUNTS]);
  });

  test("a second run of as many numbers is their sigma", async () => {
    expect(valuesOf(await open(`${POWDER}${wrapped(COUNTS.map(() => 3))}`))[2]).toEqual(COUNTS.map(() => 3));
  });

  test("a pattern that is cut short is not taken for a table of ten columns", async () => {
    await expect(open(POWDER.slice(0, -50))).rejects.toThrow(
      "start, step and end of 43 points, but 35 numbers follow",
    );
  });

  test("a table whose first row could be a start, step and end stays a table", async () => {
    const table = await open(`1 1 20 4 5\n${wrapped(COUNTS.slice(0, 20), 5)}`);
    expect([table.rowCount, table.columns.length]).toEqual([5, 5]);
  });
});
