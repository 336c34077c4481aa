import { expect, test } from "vitest";
import { addComputedColumn } from "../../src/formats/editing/edit-table.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { curvesOn, curvesOnFiles } from "../../src/session/apply/curves.ts";
import { deerOn } from "../../src/session/apply/deer.ts";
import { EMPTY_DEER_DOCUMENT } from "../../src/session/deer/document.ts";
import { addTraces, chooseForTrace } from "../../src/session/deer/edit.ts";
import { asksSameFit, EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addColumns, addTables, removeDataset } from "../../src/session/edit-datasets.ts";
import { EMPTY_LEARN_DOCUMENT } from "../../src/session/learn/document.ts";
import { withTable } from "../../src/session/learn/edit.ts";
import { pointsOf } from "../../src/session/points.ts";
import { splitByGroup } from "../../src/session/split-groups.ts";
import { table } from "./support.ts";

const read = (name, ...lines) => readTable(lines.join("\n"), { name });
const opened = (...tables) => addTables({ ...EMPTY_DOCUMENT, model: "a*x" }, tables);
const changed = (document, at, change) => ({
  ...document,
  datasets: document.datasets.with(at, { ...document.datasets[at], ...change }),
});
const fitted = (document) => document.datasets.map((one) => [one.name, ...pointsOf(document, one).y]);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const OWN = { a: { start: 7 } };

const LONG = read("old.csv", "drug,x,y", "A,1,1", "A,2,3", "B,1,10", "B,2,30", "C,1,5", "C,2,6");
const grouped = (source = LONG, y = 2) => splitByGroup(changed(opened(source), 0, { y }), 0);

test("groups are found again by name, and keep their places, settings and formulas", () => {
  const derived = [{ name: "ratio", formula: "a@3/a@2" }];
  const saved = { ...changed(grouped(), 1, { name: "Mine", parameters: OWN, exclude: [0] }), derived };
  const applied = curvesOnFiles(saved, [read("new.csv", "y,x,drug", "4,1,C", "8,1,B", "9,2,B")]);
  expect(fitted(applied.document)).toEqual([
    ["Mine", 8, 9],
    ["C", 4],
  ]);
  expect(applied.document.datasets[0]).toMatchObject({ parameters: OWN, exclude: [] });
  expect(applied.document.derived[0].formula).toBe("a@2/a@1");
  expect(codes(applied)).toEqual(["group-missing"]);
});

test("other groups take the free places, and further ones borrow no group's own settings", () => {
  const saved = changed(grouped(), 0, { parameters: OWN });
  const applied = curvesOnFiles(saved, [read("new.csv", "drug,x,y", "D,1,1", "B,1,2", "E,1,3", "F,1,4")]);
  expect(fitted(applied.document)).toEqual([
    ["D", 1],
    ["B", 2],
    ["E", 3],
    ["F", 4],
  ]);
  expect(applied.document.datasets.map(({ parameters }) => parameters)).toEqual([OWN, {}, {}, {}]);
  expect(new Set(applied.document.datasets.map(({ id }) => id)).size).toBe(4);
  expect(codes(applied)).toEqual(["group-by-position"]);
});

test("a file without the column of groups is fitted whole", () => {
  const applied = curvesOn(grouped(), read("one.csv", "x,y", "1,2", "2,4"));
  expect(fitted(applied.document)).toEqual([["one.csv", 2, 4]]);
  expect(codes(applied)).toEqual(["first-only"]);
});

test("a mean is of the whole file or of each group, as it was", () => {
  const fresh = read("new.csv", "drug,x,y", "A,1,1", "A,2,3", "B,1,5", "B,2,7");
  const centred = (source) => addComputedColumn(source, "centred", "y - mean(y)");
  const before = grouped(centred(LONG), 3);
  expect(fitted(curvesOnFiles(before, [fresh]).document)).toEqual([
    ["A", -3, -1],
    ["B", 1, 3],
  ]);
  const after = { ...before, tables: grouped().tables.map(centred) };
  expect(fitted(curvesOnFiles(after, [fresh]).document)).toEqual([
    ["A", -1, 1],
    ["B", -1, 1],
  ]);
});

test("a computed column reads its inputs by name, and else by position with a warning", () => {
  const source = addComputedColumn(read("old.csv", "t,raw,dark", "1,5,1", "2,7,1"), "net", "raw - dark");
  const saved = changed(opened(source), 0, { y: 3 });
  const moved = curvesOn(saved, read("a.csv", "Dark,t,raw", "2,1,9", "2,2,8"));
  expect([fitted(moved.document), codes(moved)]).toEqual([[["a.csv", 7, 6]], []]);
  const renamed = curvesOn(saved, read("b.csv", "t,counts,dark", "1,9,2", "2,8,2"));
  expect([fitted(renamed.document), codes(renamed)]).toEqual([[["b.csv", 7, 6]], ["column-by-position"]]);
  expect(() => curvesOn(saved, read("c.csv", "t,raw", "1,9", "2,8"))).toThrow('no column "net"');
});

const WIDE = read("old.csv", "Dose,A_1,A_2,B_1,B_2", "0,9,11,19,21", "1,4,6,9,11", "10,1,1,2,2");

test("replicates are regrouped, however many there are, and normalised to the new controls", () => {
  const saved = {
    ...changed(opened(WIDE), 1, { parameters: OWN }),
    normalise: { full: { from: "lowest-x" } },
  };
  const fresh = read("new.csv", "Dose,B_1,B_2,B_3,A_1,A_2,A_3", "0,4,4,4,50,50,50", "1,1,2,3,5,10,15");
  const applied = curvesOnFiles(saved, [fresh]);
  expect(fitted(applied.document)).toEqual([
    ["A", 100, 100, 100, 10, 20, 30],
    ["B", 100, 100, 100, 25, 50, 75],
  ]);
  expect(applied.document.datasets[1].parameters).toEqual(OWN);
  expect(applied.warnings).toEqual([]);
  expect(curvesOn(saved, fresh).document.datasets.map(({ name }) => name)).toEqual([
    "A (new.csv)",
    "B (new.csv)",
  ]);
  expect(fitted(curvesOnFiles(removeDataset(saved, 0), [fresh]).document).map(([name]) => name)).toEqual([
    "B",
  ]);
});

test("replicates that the first release stacked are all used", () => {
  const stacked = table("old.csv", { t: [1, 2, 1, 2], "p to q": [1, 2, 3, 4] });
  const saved = opened({ ...stacked, lines: Int32Array.of(2, 3, 2, 3) });
  const applied = curvesOn(saved, read("new.csv", "t,p,q", "1,5,6", "2,7,8"));
  expect([fitted(applied.document), codes(applied)]).toEqual([[["new.csv", 5, 6, 7, 8]], []]);
});

test("as many files as before take their places, and any other number follow the first", () => {
  const files = ["p", "q", "r"].map((name) => table(name));
  const saved = changed(opened(table("one"), table("two")), 1, { parameters: OWN });
  const settings = ({ document }) => document.datasets.map(({ name, parameters }) => [name, parameters]);
  expect(settings(curvesOnFiles(saved, files.slice(0, 2)))).toEqual([
    ["p", {}],
    ["q", OWN],
  ]);
  expect(settings(curvesOnFiles(saved, files))).toEqual([
    ["p", {}],
    ["q", {}],
    ["r", {}],
  ]);
});

test("names and titles carry over, except that of an axis which shows something else", () => {
  const both = addColumns(opened(table("old", { t: [1, 2], u: [3, 4], v: [5, 6] })), 0, [2]);
  const view = { ...both.view, logY: true, labels: { title: "Assay", x: "Time (s)", y: "Signal" } };
  const saved = { ...changed(both, 1, { name: "Mutant" }), view };
  const { document } = curvesOnFiles(saved, [table("new", { minutes: [1, 2], v: [7, 8], u: [9, 10] })]);
  expect(fitted(document)).toEqual([
    ["u", 9, 10],
    ["Mutant", 7, 8],
  ]);
  expect(document.view).toEqual({ ...view, labels: { title: "Assay", y: "Signal" } });
});

test("each DEER trace takes the choices of the one in its place", () => {
  const traces = ["p", "q"].map((name) => ({ name, t: Float64Array.of(0, 1), real: Float64Array.of(1, 0) }));
  const saved = chooseForTrace(addTraces(EMPTY_DEER_DOCUMENT, traces), "2", { regparam: 3 });
  expect(deerOn(saved, traces).document.traces.map(({ choices }) => choices)).toEqual([{}, { regparam: 3 }]);
  expect(codes(deerOn(saved, traces.slice(1)))).toEqual(["first-only"]);
});

test("a blank or half-written quantity or penalty asks for no new fit", () => {
  const saved = opened(table("one"));
  const same = (change) => asksSameFit(saved, { ...saved, ...change });
  expect(same({ derived: [{ name: "", formula: "" }], penalties: [""] })).toBe(true);
  expect(same({ derived: [{ name: "half", formula: "" }] })).toBe(true);
  expect(same({ derived: [{ name: "half", formula: "a/2" }] })).toBe(false);
  expect(same({ penalties: ["a"] })).toBe(false);
});

test.each([
  ["label", 2],
  ["Class", 2],
  ["weight", 1],
])("beside x and y, a last column %s makes column %i the target", (name, target) => {
  const source = table("points", { x: [1, 2, 3], y: [4, 5, 6], [name]: [0, 1, 0] });
  expect(withTable(EMPTY_LEARN_DOCUMENT, source).target).toBe(target);
});
