import { expect, test, vi } from "vitest";
import { AmbiguityError, columnOf, readTable } from "../../src/index.ts";

const TEXT = "Run 4\nTime;2;note\ns;V;\n0,5;1;a\n1,5;;b\n";
const bytes = new TextEncoder().encode(TEXT);

test.each([TEXT, bytes, bytes.buffer, new Blob([bytes])])(
  "a table is read from any form of contents: %#",
  async (file) => {
    const table = await readTable(file);
    expect([...columnOf(table, "time")]).toEqual([0.5, 1.5]);
    expect([...columnOf(table, 2)]).toEqual([1, NaN]);
    expect(() => columnOf(table, "note")).toThrow("does not hold numbers");
    expect(() => columnOf(table, 4)).toThrow('no column "4"');
  },
);

test("an ambiguity offers the options that settle it", async () => {
  const file = new File(["a;b\n1,234;2\n2,345;3"], "run.csv");
  const error = await readTable(file).catch((error) => error);
  expect(error).toBeInstanceOf(AmbiguityError);
  expect(error.message).toContain("run.csv, line 2");
  const tables = await Promise.all(error.choices.map(({ options }) => readTable(file, options)));
  expect(tables.map((table) => columnOf(table, "a")[0]).sort()).toEqual([1.234, 1234]);
});

test("reading reports progress and can be cancelled", async () => {
  const onProgress = vi.fn();
  await readTable(bytes, { name: "a.csv", onProgress });
  expect(onProgress).toHaveBeenLastCalledWith({ stage: "Reading a.csv", fraction: 1 });
  await expect(readTable(bytes, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: "AbortError",
  });
});

test.each([
  ["data/run.csv", {}, "name of a file"],
  [[1, 2], {}, "contents of the file"],
  [TEXT, { separator: "semicolon" }, "Bad setting separator"],
  [TEXT, { heder: 2 }, "heder"],
])("bad input is refused: %#", async (file, options, reason) => {
  await expect(readTable(file, options)).rejects.toThrow(reason);
});
