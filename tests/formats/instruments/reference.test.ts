import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { defaultColumns } from "../../../src/formats/columns.ts";
import { complexColumns, frequencyColumn } from "../../../src/formats/complex-columns.ts";
import { checkCase } from "../../cli/cases.ts";
import { hasReference, referenceJson, referencePath } from "../../support/reference.ts";
import { open, valuesOf } from "./files.ts";

const openReference = (...parts) => open(readFileSync(referencePath(...parts)));

describe.skipIf(!hasReference)("instruments' own files", () => {
  test.each(referenceJson("formats/tables.json"))(
    "$file has the rows and ends of its header",
    async ({ file, rows, ...ends }) => {
      const table = await openReference("formats", file);
      const chosen = defaultColumns(table);
      const [x, y] = [chosen.x[0], chosen.y].map((index) => table.columns[index].values);
      const found = { firstX: x[0], lastX: x.at(-1), firstY: y[0] };
      expect(table.rowCount).toBe(rows);
      expect(table.warnings.filter(({ code }) => code !== "wrapped-counts")).toEqual([]);
      for (const [name, value] of Object.entries(ends))
        expect(Math.abs(found[name] / value - 1), name).toBeLessThan(0.002);
    },
  );

  test("a spectrum in differences equals the same in plain numbers", async () => {
    expect(valuesOf(await openReference("formats", "o02.jdx"))).toEqual(
      valuesOf(await openReference("formats", "o01.jdx")),
    );
  });

  test.each([
    ["formats/impedance-gamry.DTA", 72, [200015.6, 825.8584, -1367.239]],
    ["formats/impedance-biologic.mpt", 43, [1000.3201, 65.470886, -0.38998979]],
    ["formats/impedance-autolab.txt", 41, [10000, 0.013785863964281, 0.007191946305823]],
    ["formats/resonator.s2p", 401, [1e9, -0.34273978647569076, -0.9252291821731725]],
    ["mechanisms/Circuit1_EIS_1.z", 48, [50000, 29.036, 0.63662]],
  ])("%s begins with its first frequency and value", async (file, rows, first) => {
    const table = await openReference(file);
    const { first: real, second: imaginary } = complexColumns(table);
    const frequency = frequencyColumn(table);
    expect([frequency, real, imaginary].map((index) => table.columns[index].values[0])).toEqual(first);
    expect([table.rowCount, table.warnings.filter(({ code }) => code !== "several-sheets")]).toEqual([
      rows,
      [],
    ]);
  });

  test.each([1, 2, 3])("circuit %i keeps its column numbers", async (number) => {
    const table = await openReference("mechanisms", `Circuit${number}_EIS_1.z`);
    expect(complexColumns(table)).toMatchObject({ first: 4, second: 5 });
    expect(frequencyColumn(table)).toBe(0);
  });

  const cases = referenceJson("formats/cases.json").filter(({ name }) => !name.startsWith("plate"));
  test.each(cases)("$name", (entry) => checkCase("formats", entry));
});
