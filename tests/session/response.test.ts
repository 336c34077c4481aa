import { expect, test } from "vitest";
import { withRole } from "../../src/app/curves/data/roles.ts";
import { withTableChange } from "../../src/app/curves/data/table-edits.ts";
import { insertColumns, removeColumns } from "../../src/formats/editing/edit-table.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { curvesOn } from "../../src/session/apply/curves.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables, spareColumns } from "../../src/session/edit-datasets.ts";
import { curveDocument } from "../../src/session/file/schema/curves.ts";
import { jobOf } from "../../src/session/job.ts";
import { withDatasetAsResponse, withResponseFile } from "../../src/session/response.ts";

const read = (name, ...lines) => readTable(lines.join("\n"), { name });
const opened = (...tables) => addTables({ ...EMPTY_DOCUMENT, model: "convolve(a*exp(-x/tau))" }, tables);
const firstOf = (document) => jobOf(document).datasets[0];

const DECAY = read("decay.csv", "x,y,dx", "1,0,0.1", "2,5,0.2", "3,3,0.3", "4,2,0.4");
const LAMP = read("lamp.csv", "x,y", "1,1", "2,8", "3,1");

function withBoth() {
  const plain = opened(DECAY);
  const document = withRole(plain, plain.datasets[0], 2, "x-error");
  return withResponseFile(document, document.datasets[0], LAMP);
}

test("a response from a file reaches the job only while the model convolves", () => {
  const document = withBoth();
  expect([...firstOf(document).response]).toEqual([1, 8, 1, NaN]);
  expect(firstOf({ ...document, model: "a*x" }).response).toBeUndefined();
  expect(spareColumns(document, document.datasets[0])).toEqual([]);
});

test("a dataset that becomes the response serves all the others, and is fitted no longer", () => {
  const document = opened(DECAY, LAMP, { ...DECAY, name: "later.csv" });
  const { datasets } = jobOf(withDatasetAsResponse(document, document.datasets[0], document.datasets[1]));
  expect(datasets.map(({ name, response }) => [name, response[1]])).toEqual([
    ["decay.csv", 8],
    ["later.csv", 8],
  ]);
});

test("errors in x and the response follow their columns, and are stored", () => {
  const document = withBoth();
  const wider = withTableChange(document, 0, insertColumns(document.tables[0], 0, 1));
  expect(wider.datasets[0]).toMatchObject({ sigmaX: 3, response: 4 });
  const narrower = withTableChange(document, 0, removeColumns(document.tables[0], 2));
  expect([narrower.datasets[0].sigmaX, narrower.datasets[0].response]).toEqual([undefined, 2]);
  expect(curveDocument.parse(document).datasets[0]).toMatchObject({ sigmaX: 2, response: 3 });
});

test("on other data, errors in x are found by name and the saved response is carried over", () => {
  const { document, warnings } = curvesOn(
    withBoth(),
    read("new.csv", "dx,x,y", "0.5,1,0", "0.6,2,9", "0.7,3,4"),
  );
  const { sigmaX, response } = firstOf(document);
  expect([[...sigmaX], [...response]]).toEqual([
    [0.5, 0.6, 0.7],
    [1, 8, 1],
  ]);
  expect(warnings.map(({ code }) => code)).toEqual(["saved-response"]);
});
