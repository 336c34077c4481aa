import { expect, test } from "vitest";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import {
  addColumns,
  addReplicates,
  addTables,
  removeDataset,
  spareColumns,
} from "../../src/session/edit-datasets.ts";
import { jobOf } from "../../src/session/job.ts";
import { documentOf, table } from "./support.ts";

const plate = addTables({ ...EMPTY_DOCUMENT, model: "line" }, [
  table("plate", { t: [1, 2], A: [3, 4], B: [5, 6] }),
]);

test("spare columns become datasets named after them", () => {
  const { datasets } = addColumns(plate, 0, spareColumns(plate, plate.datasets[0]));
  expect(datasets.map(({ id, name, y }) => [id, name, y])).toEqual([
    ["1", "A", 1],
    ["2", "B", 2],
  ]);
});

test("replicates are stacked against a repeated x", () => {
  const [{ x, y, lines }] = jobOf(addReplicates(plate, 0, [2])).datasets;
  expect([x[0], y, lines].map((values) => [...values])).toEqual([
    [1, 1, 2, 2],
    [3, 5, 4, 6],
    [2, 2, 3, 3],
  ]);
});

test("removing a dataset keeps formulas and tables with the others", () => {
  const { penalties, datasets, tables } = removeDataset(documentOf(3, { penalties: ["a@1 + a@2 + a@3"] }), 1);
  expect(penalties).toEqual(["a@1 + a@0 + a@2"]);
  expect(datasets.map((dataset) => tables[dataset.table].name)).toEqual(["t1", "t3"]);
});
