import { expect, test } from "vitest";
import { writeNpy } from "../../src/formats/numpy/npy.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables } from "../../src/session/edit-datasets.ts";
import { fitFileBatch } from "../../src/workers/file-batch.ts";
import { DECAY, expectClose, linspace, runFit, sample } from "../curves/support.ts";
import { workbook } from "../support/workbook.ts";

const RANGE = [3, 3.6];

/** Files differ in their length, their x and their sigmas. */
function dataOf(index) {
  const x = [...linspace(0, 9 + (index % 3), 20 + (index % 4))];
  const y = [...sample(DECAY, x, { a: 3, tau: 1 + index / 300, c: 0.5 }, 0.02, index + 1).y];
  return { x, y, sigma: x.map((_, row) => 0.02 + 0.002 * ((row + index) % 3)) };
}

const rowsOf = ({ x, y, sigma }) => x.map((time, row) => [time, y[row], sigma[row]]);
const textOf = (rows, header = "time,signal,error") => `${header}\n${rows.join("\n")}\n`;
const fileOf = (name, content) => ({ name, content: new Blob([content]) });
const good = (index, name = `${index}.csv`) => fileOf(name, textOf(rowsOf(dataOf(index))));

const opened = addTables(EMPTY_DOCUMENT, [readTable(textOf(rowsOf(dataOf(0))))]);
const document = {
  ...opened,
  model: DECAY,
  datasets: [{ ...opened.datasets[0], sigma: 2, exclude: [0], excludeRanges: [RANGE] }],
};
const fitFiles = (files, { budget = 2 ** 30, options = {}, ...control } = {}) =>
  fitFileBatch({ document, files, options, budget }, control);

async function recordsOf({ csv }) {
  const cellsOf = (line) => [...line.matchAll(/(?:^|,)("(?:[^"]|"")*"|[^,]*)/g)].map(([, cell]) => cell);
  const [header, ...rows] = (await csv.text()).trim().split("\n").map(cellsOf);
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

async function expectSingleFit(record, index) {
  const { parameters, statistics } = await runFit({ model: DECAY, ...dataOf(index), excludeRanges: [RANGE] });
  for (const [name, { value, stderr, ci }] of Object.entries(parameters)) {
    expectClose(Number(record[name]), value);
    expectClose(Number(record[`${name}_stderr`]), stderr, 1e-5);
    expectClose(Number(record[`${name}_lower`]), ci[0]);
    expectClose(Number(record[`${name}_upper`]), ci[1]);
  }
  expectClose(Number(record.rss), statistics.rss);
  expectClose(Number(record.r_squared), statistics.rSquared);
  expect(Number(record.dof)).toBe(statistics.dof);
}

test.each([5, 520])("%i files get every number of their single fits, past a bad one", async (count) => {
  const files = Array.from({ length: count }, (_, index) => good(index));
  files[2] = fileOf("2.csv", "");
  const records = await recordsOf(await fitFiles(files));
  expect(records.map(({ file }) => file)).toEqual(files.map(({ name }) => `"${name}"`));
  expect(records[2]).toMatchObject({ status: "error", tau: "", notes: '"2.csv is empty."' });
  const checked = [...files.keys()].filter((index) => index < 12 || index % 11 === 0 || index === count - 1);
  for (const index of checked) if (index !== 2) await expectSingleFit(records[index], index);
});

test("columns are found by name, or by position with a warning, in every kind of file", async () => {
  const reversed = rowsOf(dataOf(1)).map((row) => row.toReversed());
  const rows = rowsOf(dataOf(3));
  const records = await recordsOf(
    await fitFiles([
      fileOf("a.csv", textOf(reversed, "error,Signal,time")),
      fileOf("b.xlsx", workbook({ Data: [["time", "signal", "error"], ...rowsOf(dataOf(2))] })),
      fileOf("c.npy", writeNpy({ shape: [rows.length, 3], values: Float64Array.from(rows.flat()) })),
    ]),
  );
  for (const [at, record] of records.entries()) await expectSingleFit(record, at + 1);
  expect(records.map(({ notes }) => /has no column ""signal"", so column 2/.test(notes))).toEqual([
    false,
    false,
    true,
  ]);
});

test("a bad file's row has the cause and the place, and its name stays text", async () => {
  const rows = rowsOf(dataOf(1));
  const gone = {
    size: 9,
    arrayBuffer: () => Promise.reject(new DOMException("", "NotFoundError")),
  };
  const summary = await fitFiles([
    fileOf("=1+1", textOf(rows.with(2, [1, 2, -1]))),
    fileOf("short.csv", "time,signal\n1,2\n2,3\n"),
    fileOf("notes.txt", "Measured on Monday"),
    { name: "gone.csv", content: gone },
    good(4),
  ]);
  expect(summary.converged).toBe(1);
  expect(summary.remarks.slice(0, 4).map(({ text }) => text)).toEqual([
    expect.stringContaining("Sigma is -1 in line 4 of =1+1."),
    'short.csv has no column "error", and none to stand in for it.',
    'notes.txt has no rows of numbers. Line 1 reads "Measured on Monday".',
    expect.stringContaining("Cannot read gone.csv"),
  ]);
  expect((await recordsOf(summary))[0].file).toBe(`"'=1+1"`);
  expect(await fitFiles([fileOf("a.csv", "")])).toMatchObject({ count: 1, converged: 0, doubtful: 1 });
});

test("the reader's settings hold for every file", async () => {
  const sheets = Object.fromEntries([1, 2].map((index) => [`Run ${index}`, rowsOf(dataOf(index))]));
  const summary = await fitFiles([fileOf("a.xlsx", workbook(sheets))], { options: { sheet: "Run 2" } });
  await expectSingleFit((await recordsOf(summary))[0], 2);
});

test("a file over the memory budget is refused alone, and files that are over it together stop the batch", async () => {
  const budget = 4000;
  const { remarks } = await fitFiles([fileOf("big.csv", "1,2\n".repeat(1001)), good(0)], { budget });
  expect(remarks[0].text).toMatch(/^big.csv is over the memory budget/);
  await expect(fitFiles([good(0), good(1), good(2)], { budget })).rejects.toThrow(/With 2.csv.*budget/);
});

test("reading reports its progress and stops when it is cancelled", async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = ({ fraction }) => {
    if (fractions.push(fraction) === 3) controller.abort();
  };
  const files = Array.from({ length: 10 }, (_, index) => good(index));
  await expect(fitFiles(files, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(fractions).toEqual([0, 0.1, 0.2]);
});
