import { expect, test } from "vitest";
import { selectedText } from "../../../src/app/tables/selection.ts";
import { blockOf } from "../../../src/formats/editing/clipboard.ts";

const copied = (column, height) => selectedText({ columns: [column] }, { top: 0, left: 0, height, width: 1 });

test("copied text cannot run as a formula", () => {
  const labels = ["=1", "＝1", " ＠a", "a,=1"];
  expect(copied({ kind: "text", labels }, 4).split("\n")).toEqual(["'=1", "'＝1", "' ＠a", '"a,=1"']);
});

test("copied text with quotes and commas pastes back as it was", () => {
  const labels = ['"a" b', "a, b"];
  expect(blockOf(copied({ kind: "text", labels }, 2)).flat()).toEqual(labels);
});

test("negative numbers and times are copied as they are", () => {
  expect(copied({ kind: "number", values: [-1.5, NaN, 2] }, 3)).toBe("-1.5\n\n2");
  expect(copied({ kind: "duration", values: [-5] }, 1)).toBe("-0:00:05");
});
