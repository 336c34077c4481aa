import { expect, test } from "vitest";
import { readTable } from "../../src/formats/read-table.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables, regroup } from "../../src/session/edit-datasets.ts";
import { jobOf } from "../../src/session/job.ts";
import { describeNormalisation, normalisationsFor } from "../../src/session/normalisations.ts";
import { pointsOf, withMovedPoints, yColumnsOf } from "../../src/session/points.ts";
import { unitOf, unitsOf } from "../../src/session/units.ts";
import { doseRows, doseText } from "../support/doses.ts";

const open = (text) => addTables({ ...EMPTY_DOCUMENT, model: "line" }, [readTable(text, { name: "file" })]);
const groupsOf = ({ datasets }) => datasets.map((one) => `${one.name}: ${yColumnsOf(one)}`);
const each = (write, names = ["A", "B", "C"]) =>
  names.flatMap((name) => [1, 2, 3].map((k) => write(name, k))).join();

test.each([
  `Dose,${each((name) => name)}`,
  `Dose,${each((name, k) => `${name}_${k}`)}`,
  `Dose,${each((name, k) => `${name}.${k}`)}`,
  `Dose,${each((name, k) => (k > 1 ? `${name}.${k - 1}` : name))}`,
  `Dose,${each((name, k) => `${name}-${k}`)}`,
  `Dose,${each((name, k) => `${name} rep ${k}`)}`,
  `Dose,${each((name, k) => `${name}_Rep${k}`)}`,
  `Dose,${each((name, k) => `${name}_r${k}`)}`,
  `Dose,${each((name, k) => `${name} (${k})`)}`,
  `Dose,${each((name, k) => `${name} #${k}`)}`,
  `Dose,${each((name, k) => `${name}${k}`)}`,
  `Dose,${each((name, k) => `${name}:Y${k}`)}`,
  `Dose,${each((name, k) => `${name}_${"abc"[k - 1]}`)}`,
  `Dose,${each((name, k) => `${name} ${k} (RFU)`)}`,
  "Dose,A,,,B,,,C,,",
  `Dose,A,,,B,,,C,,\n,${each((_, k) => k)}`,
  `Dose,A,,,B,,,C,,\nnM,${each((_, k) => k)}`,
  `Dose,A,,,B,,,C,,\nnM,${each((_, k) => `Y${k}`)}`,
  `Dose,A,,,B,,,C,,\nnM,${each(() => "RFU")}`,
  `,A,,,B,,,C,,\nDose,${each((_, k) => k)}`,
  `,A,,,B,,,C,,\nDose,${each((_, k) => `Rep ${k}`)}`,
  `,,A,,,B,,,C,\nDose,${each((_, k) => "abc"[k - 1])}`,
  `Dose,${each((name) => name)}\n,${each((_, k) => `r${k}`)}`,
  `,A,,,B,,,C,,\nDose,${each((name, k) => `${name}${k + 3}`)}`,
])("replicates under %j are three datasets", (header) => {
  const document = open(doseText(header));
  expect(groupsOf(document)).toEqual(["A: 1,2,3", "B: 4,5,6", "C: 7,8,9"]);
  expect([document.tables[0].rowCount, document.tables[0].warnings, document.view.means]).toEqual([
    9,
    [],
    "sd",
  ]);
});

test.each([
  [["Drug 1", "Drug 2", "Drug 3"], (name) => name],
  [["Drug 1", "Drug 2", "Drug 3"], (name, k) => `${name}_${k}`],
  [["GSK-126", "AZD6738", "5-FU"], (name) => name],
  [["GSK-126", "AZD6738", "5-FU"], (name, k) => `${name} (${k})`],
  [["Drug (%)", "WT (%)", "KO (%)"], (name) => name],
  [["Control", "Drug a", "Drug b"], (name) => name],
  [["Drug 1", "Drug 2", "Drug 3"], (name, k) => (k === 1 ? name : "")],
])("groups called %j keep their names", (names, write) => {
  expect(open(doseText(`Dose,${each(write, names)}`)).datasets.map(({ name }) => name)).toEqual(names);
});

test("groups may be unequal, interleaved or unnamed, and have gaps", () => {
  const rows = doseRows({ counts: [4, 2, 1] });
  rows[2][2] = "";
  const unequal = open(doseText("Dose,A,A,A,A,B,B,C", rows));
  expect(groupsOf(unequal)).toEqual(["A: 1,2,3,4", "B: 5,6", "C: 7"]);
  expect(jobOf(unequal).datasets[0].y.filter(Number.isFinite)).toHaveLength(35);
  const mixed = doseRows().map((row) => [0, 1, 4, 2, 5].map((at) => row[at]));
  expect(groupsOf(open(doseText("Dose,A_1,B_1,A_2,B_2", mixed)))).toEqual(["A: 1,3", "B: 2,4"]);
  expect(groupsOf(open(doseText(`Dose,${each((_, k) => `Rep ${k}`)}`)))[2]).toBe("Group 3: 7,8,9");
});

const curves = (count, of) =>
  Array.from({ length: count }, (_, row) => [row, ...[1, 2, 3].map((k) => of(row, k))]);
const alike = doseRows({ halves: [12], counts: [3] });

test.each([
  ["Dose,Sample 1,Sample 2,Sample 3", alike],
  ["Time,ch1,ch2,ch3", alike],
  ["Time,A1,A2,A3", alike],
  ["Dose,A01,A02,A03", alike],
  ["Dose,pH 5,pH 6,pH 7", alike],
  ["Dose,T_25,T_37,T_42", alike],
  ["x,y1,y2,y3", alike],
  ["x1,x2,x3,y", alike],
  ["Dose,Mutant 1,Mutant 2,Mutant 3", doseRows({ counts: [1, 1, 1] })],
  ["Dose,Line 1,Line 2,Line 3", doseRows({ halves: [20, 40, 80], counts: [1, 1, 1], noise: 10 })],
  ["Time,P1,P2,P3", curves(9, (row, k) => k * 100 + row)],
  ["Time,Cell 1,Cell 2,Cell 3", curves(60, (row, k) => Math.exp(-row / (15 + 2 * k)))],
  ["Dose,Signal,,", alike.map(([dose, y]) => [dose, y, y / 20, 3])],
])("the columns under %j are not taken for replicates", (header, rows) => {
  expect(open(doseText(header, rows)).datasets.map(({ replicates }) => replicates)).toEqual([undefined]);
});

test("repeated doses are x even in the second column", () => {
  expect(open("length,conc\n7,0\n8,0\n5,1\n6,1\n1,9\n2,9").datasets).toMatchObject([{ x: [1], y: 0 }]);
});

const SMALL = "Dose,A,A,B,B,Blank,Blank\n0,110,90,210,190,9,11\n1,60,50,110,100,10,12\n10,20,10,30,20,8,10";
const valuesOf = (document, at = 0) =>
  [...pointsOf(document, document.datasets[at]).y].map((y) => Number(y.toFixed(9)));

test("a blank is no dataset, and is offered for subtraction", () => {
  const document = open(SMALL);
  expect(groupsOf(document)).toEqual(["A: 1,2", "B: 3,4"]);
  const scaled = (label, at) => {
    const normalise = normalisationsFor(document, document.datasets[0]).find(
      (one) => describeNormalisation(one) === label,
    );
    return valuesOf({ ...document, normalise }, at);
  };
  expect(scaled("% of control (lowest x)", 1)).toEqual([105, 95, 55, 50, 15, 10]);
  expect(scaled("Minus mean of Blank")).toEqual([100, 80, 50, 40, 10, 0]);
  expect(scaled("Minus Blank, row by row")).toEqual([100, 80, 49, 39, 11, 1]);
  expect(scaled("0% at mean of Blank, 100% at control (lowest x)").slice(3)).toEqual([
    44.444444444, 11.111111111, 0,
  ]);
});

test("an excluded control sets no scale, and a missing one is an error", () => {
  const document = { ...open(SMALL), normalise: { full: { from: "lowest-x" } } };
  const without = (exclude) => ({ ...document, datasets: [{ ...document.datasets[0], exclude }] });
  expect(valuesOf(without([0]))[1]).toBe(100);
  expect(() => jobOf(without([0, 1]))).toThrow("A cannot be normalised: no point is left at its lowest x.");
  const lost = { ...document, normalise: { zero: { from: "column", name: "Buffer" } } };
  expect(() => jobOf(lost)).toThrow('file has no numbers under "Buffer"');
  const flat = { ...document, normalise: { zero: { from: "lowest-x" }, full: { from: "lowest-x" } } };
  expect(() => jobOf(flat)).toThrow("0% and 100% are the same value");
});

test("an excluded value stays excluded when columns are regrouped or rows move", () => {
  const opened = open(SMALL);
  const document = { ...opened, datasets: opened.datasets.with(1, { ...opened.datasets[1], exclude: [3] }) };
  const joined = regroup(document, 0, [{ name: "B", columns: [2, 3, 4] }]);
  expect(groupsOf(joined)).toEqual(["B: 2,3,4"]);
  expect(joined.datasets[0].exclude.map((point) => valuesOf(joined)[point])).toEqual([100]);
  const moved = withMovedPoints(
    joined.datasets[0],
    (row) => row - 1,
    (column) => (column === 2 ? -1 : column),
  );
  expect(moved).toMatchObject({ y: 3, replicates: [4], exclude: [1] });
});

test("units are read from headings", () => {
  const names = [
    "Dose (nM)",
    "t [s]",
    "conc_uM",
    "[drug], µg/mL",
    "A (2)",
    "f(x)",
    "[drug]",
    "log[drug]",
    "log [M]",
    "Item",
  ];
  expect(names.map((name) => unitOf({ name }) ?? "")).toEqual([
    "nM",
    "s",
    "uM",
    "µg/mL",
    "",
    "",
    "",
    "",
    "M",
    "",
  ]);
  const document = open("log dose (M),y (mV)\n-9,1\n-8,2");
  expect(unitsOf(document, document.datasets[0])).toEqual({ dose: "M", y: "mV" });
});
