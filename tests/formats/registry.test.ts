import { afterEach, expect, test } from "vitest";
import { fileTypes } from "../../scripts/web-app.ts";
import { measurementFilesIn } from "../../src/formats/deer/measurement-files.ts";
import { readTraces } from "../../src/formats/deer/read-traces.ts";
import { readTableFile } from "../../src/formats/read-file.ts";
import { FORMATS } from "../../src/formats/registry.ts";
import { readInPieces } from "../../src/formats/stream/read.ts";
import { bytesSource } from "../../src/formats/stream/source.ts";

const bytesOf = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
const measured = (files) =>
  measurementFilesIn(Object.entries(files).map(([name, text]) => ({ name, start: bytesOf(text) }))).map(
    ({ name }) => name,
  );

afterEach(() => {
  delete FORMATS.other;
});

test("the installed app is offered for what it saves and reads, and not for what it refuses", () => {
  FORMATS.other = { noun: "a picture", yields: "refusal", endings: [".png"] };
  expect(fileTypes()).toMatchObject({
    "application/x-residua": [".residua"],
    "text/csv": [".csv"],
    "application/x-specman": [".exp", ".d01"],
  });
  expect(Object.values(fileTypes()).flat()).not.toContain(".png");
});

test.each([
  ["\x1f\x8b", "a.csv is a gzip archive, not a text table. Export the data as CSV or tab-separated text."],
  ["%PDF-", "a.csv is a PDF document, not a text table."],
])("a refused format is named, whatever its ending: %#", async (signature, message) => {
  const bytes = bytesOf(`${signature}\n1,2\n3,4\n`);
  await expect(readTableFile(bytes, { name: "a.csv" })).rejects.toThrow(message);
  await expect(readInPieces(bytesSource(bytes), { name: "a.csv" })).rejects.toThrow(message);
  expect(readTraces([{ name: "a.csv", bytes }]).failures[0].message).toContain(message);
});

test("a description is known without its data, and a table of the same ending is not taken for one", () => {
  const files = { "a.par": "JSS 2", "b.par": "1 2", "c.exp": "\xef\xbb\xbf[general]", "d.spc": "JSS 2" };
  expect(measured(files)).toEqual(["a.par", "c.exp"]);
});

test("a signature takes a lone file from the spectrometer with the same ending", () => {
  expect(measured({ "cell.DTA": "EXPLAIN\n", "echo.DTA": "\0\0" })).toEqual(["echo.DTA"]);
  const { failures, waiting } = readTraces([{ name: "cell.DTA", bytes: bytesOf("EXPLAIN\n") }]);
  expect([failures[0].message, waiting]).toEqual([expect.stringContaining("is a Gamry measurement"), []]);
});

test("raw numbers that happen to begin like an archive stay a spectrometer's", () => {
  expect(measured({ "echo.DTA": "\x1f\x8b" })).toEqual(["echo.DTA"]);
});
