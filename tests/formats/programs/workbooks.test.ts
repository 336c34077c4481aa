import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { longestDuration } from "../../../src/formats/workbooks/times.ts";
import { workbook } from "../../support/workbook.ts";
import { cells, fixture, open, T } from "./support.ts";

const DAY = 86_400;
const ods = (rows) =>
  zipSync({
    "content.xml": strToU8(
      `<office:document-content><table:table table:name="A">${rows}</table:table></office:document-content>`,
    ),
  });
const number = (value, times = 1) =>
  `<table:table-cell office:value-type="float" office:value="${value}" table:number-columns-repeated="${times}"/>`;
const row = (content, times = 1) =>
  `<table:table-row table:number-rows-repeated="${times}">${content}</table:table-row>`;

test.each(["1", "true"])('an .xlsx workbook with date1904="%s" counts from 1904', async (flag) => {
  const rows = [["day", "elapsed"], ...[0, 1].map((k) => [{ date: 44_561 + k }, { time: 400.25 * k }])];
  const bytes = workbook({ Data: rows }, (xml) =>
    xml.replace("<sheets>", `<workbookPr date1904="${flag}"/>$&`),
  );
  const first = Date.UTC(2026, 0, 1) / 1000;
  expect(cells(await readTableFile(bytes))).toEqual({
    day: [first, first + DAY],
    elapsed: [0, 400.25 * DAY],
  });
});

test("durations of years stay durations in .xlsx, also as the results of formulas", async () => {
  const days = [0.5, 365.5, 367, 1500.25, 20_000];
  const rows = [["elapsed", "y"], ...days.map((time) => [{ time }, 1])];
  const bytes = workbook({ Data: rows }, (xml) =>
    xml.replace('s="2"><v>367', 's="2" t="n"><f>A1+1</f><v>367'),
  );
  expect(cells(await readTableFile(bytes)).elapsed).toEqual(days.map((time) => time * DAY));
});

test.each(["decay.xls", "decay.ods"])("%s has its dates, and durations of years", async (name) => {
  const { day, elapsed } = cells(await open(name));
  expect(day).toEqual(T.map((_, k) => Date.UTC(2026, 2, 1 + k) / 1000));
  expect(elapsed).toEqual(T.map((_, k) => 50.25 * k * DAY));
});

test("a number format tells a duration from a date", () => {
  const durations = ["[h]:mm:ss", "[mm]:ss.0", "[s]", "h:mm AM/PM", 'd "days" hh:mm', "[$-F400]h:mm:ss"];
  const others = ["General", "0.00E+00", "m/d/yy h:mm", "dd.mm. hh:mm", '0.0" h:m"', "[Red]0.0", "mmm-yy"];
  expect([...durations, ...others].filter((format) => longestDuration(format) > 0)).toEqual(durations);
});

test("the repeats of .ods are filled in, up to the limits", async () => {
  const table = await readTableFile(ods(row(number(1) + number(2, 2), 2) + row(number(3, 3))));
  expect(Object.values(cells(table))).toEqual([
    [1, 1, 3],
    [2, 2, 3],
    [2, 2, 3],
  ]);
  await expect(readTableFile(ods(row(number(1), 1e9)))).rejects.toThrow(/1,048,576 rows/);
  await expect(readTableFile(ods(row(number(1, 1e9))))).rejects.toThrow(/10,000 columns/);
});

test("an .xls file whose sectors run in a circle is refused", async () => {
  const bytes = fixture("decay.xls");
  const view = new DataView(bytes.buffer);
  view.setUint32(512 * (1 + view.getUint32(76, true)), 0, true);
  await expect(readTableFile(bytes, { name: "a.xls" })).rejects.toThrow(
    "a.xls is damaged: its sectors run in a circle",
  );
});

test("a sheet of settings is passed over for the measurement", async () => {
  const rows = [
    ["a", "b"],
    [1, 2],
    [3, 4],
    [5, 6],
  ];
  expect((await readTableFile(workbook({ "Run settings": rows, Kinetics: rows }))).sheet).toBe("Kinetics");
});
