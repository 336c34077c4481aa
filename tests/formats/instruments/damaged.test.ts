import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.ts";
import {
  AUTOLAB,
  BIOLOGIC,
  COUNTS,
  GAMRY,
  jcamp,
  NTUPLES,
  open,
  POWDER,
  RANGE,
  spc,
  TOUCHSTONE,
  valuesOf,
  xrdml,
  ZPLOT,
} from "./files.ts";

const ys = [1, -2, 3];
const CHECKED = {
  jcamp: jcamp(COUNTS),
  ntuples: NTUPLES,
  spc: spc({ x: [1, 2, 4], subfiles: [{ ys }, { ys }] }),
  "spc with a directory": spc({
    subfiles: [
      { x: ys, ys },
      { x: ys, ys },
    ],
    directory: true,
  }),
  xrdml: xrdml(["Gonio", `${RANGE}<countingTimes>1 2 3</countingTimes><counts>5 6 7</counts>`]),
};
const FILES = {
  ...CHECKED,
  "old spc": spc({ version: 0x4d, subfiles: [{ ys }, { ys }] }),
  peaks: jcamp(ys).replace(/##XYDATA[^#]*/, "##PEAK TABLE= (XY..XY)\n1,4 2,8\n3,9\n"),
  GAMRY,
  BIOLOGIC,
  ZPLOT,
  AUTOLAB,
  TOUCHSTONE,
  POWDER,
};

async function attempt(bytes) {
  try {
    return await open(Uint8Array.from(bytes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toContain("file");
    expect(error.message).not.toContain("undefined");
  }
}

test.each(Object.entries(FILES))(
  "a damaged file gives a consistent table or an InputError: %s",
  async (_, content) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("\n\t #=<>[],.-09sJ%\0")));
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 9, 999), fc.array(byte, { maxLength: 2 })),
      { minLength: 1, maxLength: 3 },
    );
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = [...Buffer.from(content)];
      for (const [at, removed, added] of changes) bytes.splice(at % (bytes.length + 1), removed, ...added);
      const table = await attempt(bytes);
      if (table === undefined) return;
      const lengths = [table.lines, ...valuesOf(table)].map(({ length }) => length);
      expect(new Set(lengths)).toEqual(new Set([table.rowCount]));
      expect(new Set(table.columns.map(({ name }) => name)).size).toBe(table.columns.length);
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  },
);

test.each(Object.entries(CHECKED))(
  "a file that states its length is whole or refused, wherever it is cut: %s",
  async (_, content) => {
    const bytes = Buffer.from(content);
    const whole = valuesOf(await open(bytes));
    for (let end = 0; end < bytes.length; end++) {
      const table = await attempt(bytes.subarray(0, end));
      if (table !== undefined && end > 60) expect(valuesOf(table), `${end}`).toEqual(whole);
    }
  },
);
