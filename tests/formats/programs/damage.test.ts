import { strToU8 } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.ts";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { mutations } from "../../support/mutations.ts";
import { prismFile } from "../../support/prism.ts";
import { cells, fixture, T, Y } from "./support.ts";

const WRITTEN = {
  "decay.pzfx": strToU8(prismFile({ x: [T], y: { A: [Y, Y] } })),
  "decay.json": strToU8(JSON.stringify({ t: T, y: Y })),
};
/** The numbers in these have checksums. */
const CHECKED = ["decay.npz", "decay.ods", "decay.mat"];
const UNCHECKED = [
  "kinds.mat",
  "decay-7.3.mat",
  "decay.h5",
  "decay.xls",
  "uncompressed.parquet",
  "snappy.parquet",
  "zstd.parquet",
];
/** A shorter file has lost its signature. */
const SHORTEST = 200;

test.each([...CHECKED, ...UNCHECKED, ...Object.keys(WRITTEN)])(
  "%s, cut or damaged, gives a table or an error that names it",
  async (name) => {
    const whole = WRITTEN[name] ?? fixture(name);
    const expected = cells(await readTableFile(whole, { name }));
    let refused = 0;
    for (const bytes of mutations(whole, 120).filter(({ length }) => length > SHORTEST)) {
      const table = await readTableFile(bytes, { name }).catch((error) => {
        expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(name)]);
        refused++;
      });
      const mustBeRight = CHECKED.includes(name) || bytes.length < whole.length;
      if (table && mustBeRight) expect(cells(table)).toEqual(expected);
    }
    expect(refused).toBeGreaterThan(15);
    // No library is left in a broken state.
    expect(cells(await readTableFile(whole, { name }))).toEqual(expected);
  },
  60_000,
);

test("a run of two thousand million values in a Parquet page is refused before it is filled in", async () => {
  const bytes = fixture("uncompressed.parquet");
  // The levels of the first column: their length, and then one run of twenty ones.
  const at = Buffer.from(bytes).indexOf(Uint8Array.of(2, 0, 0, 0, 40, 1));
  bytes.set([6, 0, 0, 0, 0xfe, 0xff, 0xff, 0xff, 0x0f, 1], at);
  await expect(readTableFile(bytes)).rejects.toThrow("more values than it declares");
});

test("an HDF5 heap on which the library would never return is refused", async () => {
  const bytes = fixture("decay.h5");
  bytes[Buffer.from(bytes).indexOf("GCOL") + 16] = 0;
  await expect(readTableFile(bytes)).rejects.toThrow("its heap of text is faulty");
});
