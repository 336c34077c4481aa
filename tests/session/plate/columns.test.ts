import { expect, test } from "vitest";
import { EMPTY_DOCUMENT } from "../../../src/session/document.ts";
import { addTables } from "../../../src/session/edit-datasets.ts";

const wells = (count) => Array.from({ length: count }, (_, at) => `${"AB"[at % 2]}${1 + (at >> 1)}`);

function opened(names, more = {}) {
  const columns = names.map((name) => ({ name, kind: "number", values: Float64Array.of(1, 2) }));
  const { datasets, mode } = addTables(EMPTY_DOCUMENT, [{ name: "plate", rowCount: 2, columns, ...more }]);
  return { mode, x: names[datasets[0].x[0]], y: datasets.map(({ y }) => names[y]) };
}

test("a plate opens on its wells against time, without the temperature", () => {
  const expected = { mode: "each", x: "Time [s]", y: wells(24) };
  expect(opened(["Cycle Nr.", "Time [s]", "Temp. [°C]", ...wells(24)])).toEqual(expected);
  expect(opened(["Time [s]", ...wells(24)])).toEqual(expected);
});

test("a few such columns against a dose are replicates, and a column named y makes one dataset", () => {
  expect(opened(["dose", ...wells(6)]).y).toEqual(["A1", "B1"]);
  expect(opened(["x", "y", ...wells(24)]).y).toEqual(["y"]);
});

test("a plate over the memory budget opens on its first well", () => {
  expect(opened(["Time", "T° 600", ...wells(24)], { sampleOf: 1e7 }).y).toEqual(["A1"]);
});
