import * as z from "zod/mini";
import type { Column, Layout, Table, TableExtent } from "../../../formats/table.ts";
import * as s from "./pieces.ts";
import { plate } from "./plate.ts";

const MOST_COLUMNS = 10_000;

const column = s.objectOf<Column>()({
  name: s.text,
  unit: s.someText,
  heading: s.someText,
  role: s.optional(z.enum(["x", "y"])),
  group: s.someText,
  kind: z.enum(["number", "duration", "date", "text"]),
  values: s.doubles,
  labels: s.optional(s.texts),
  formula: s.someText,
  doubt: s.someText,
});

const extent = s.objectOf<TableExtent>()({
  firstLine: s.number,
  lastLine: s.number,
  rowCount: s.number,
  columnCount: s.number,
});

const separator = z.enum([",", ";", "\t", "|", " ", "none"]);
const decimal = z.enum([".", ","]);

const layout = s.objectOf<Layout>()({
  encoding: s.text,
  separator,
  decimal,
  headerLine: s.numberOrNull,
  firstLine: s.number,
  lastLine: s.number,
  tables: s.listOf(extent),
  table: s.number,
});

function isRectangular({ columns, rowCount, lines }: Table): boolean {
  return (
    lines.length === rowCount &&
    columns.every(({ values, labels = values }) => values.length === rowCount && labels.length === rowCount)
  );
}

export const table = s.where(
  s.objectOf<Table>()({
    name: s.text,
    columns: s.where(s.listOf(column), ({ length }) => length <= MOST_COLUMNS, "more than 10,000 columns"),
    rowCount: s.index,
    lines: s.integers,
    warnings: s.warnings,
    layout: s.optional(layout),
    sheets: s.optional(s.texts),
    sheet: s.someText,
    sampleOf: s.optional(s.number),
    plate: s.optional(plate),
  }),
  isRectangular,
  "its columns differ in length",
);
