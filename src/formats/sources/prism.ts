/** The data tables of GraphPad Prism's XML files. Its analyses and graphs are in a closed format, and are passed over. */
import { fileError, type Warning } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { numberColumn, tableOfColumns, textColumn } from "../arrays/columns.ts";
import { isNumeric } from "../columns.ts";
import type { Column, Table } from "../table.ts";
import { decode } from "../text/decode.ts";
import { uniqueNames } from "../text/header.ts";
import { childrenOf, parseXml, textOf, type XmlElement } from "../xml.ts";
import { chooseSheet } from "./choose.ts";
import { checkCells, checkSize, reportingDamage } from "./limits.ts";
import type { NamedOptions } from "./text.ts";

const MOST_MEGABYTES = 100;

/** What follows the mean in a data set, by the table's YFormat. In any other format the subcolumns are replicates. */
const SUMMARIES: ReadonlyMap<string, readonly string[]> = new Map([
  ["SD", ["SD"]],
  ["SDN", ["SD", "N"]],
  ["SE", ["SEM"]],
  ["SEN", ["SEM", "N"]],
  ["CV", ["%CV"]],
  ["CVN", ["%CV", "N"]],
  ["low-high", ["error above", "error below"]],
  ["upper-lower-limits", ["upper limit", "lower limit"]],
]);

const cellText = (cell: XmlElement | undefined): string => textOf(cell).replace(/\s+/g, " ").trim();
const titleOf = (element: XmlElement): string => cellText(childrenOf(element, "Title")[0]);
const isExcluded = ({ attributes }: XmlElement): boolean => attributes.Excluded === "1";
const subcolumnsOf = (column: XmlElement | undefined): XmlElement[][] =>
  childrenOf(column, "Subcolumn").map((subcolumn) => childrenOf(subcolumn, "d"));

/** Prism writes the decimal mark of its computer, and no separators of thousands. */
function columnOf(name: string, cells: readonly XmlElement[], rows: number): Column {
  const texts = Array.from({ length: rows }, (_, row) => cellText(cells[row]));
  const values = Float64Array.from(texts, (text, row) =>
    text === "" || isExcluded(cells[row]) ? Number.NaN : Number(text.replace(",", ".")),
  );
  const column = numberColumn(name, values);
  const isText = !isNumeric(column) && texts.some((text, row) => text !== "" && !isExcluded(cells[row]));
  return isText ? textColumn(name, texts) : column;
}

function dataSetColumns(element: XmlElement, group: string, format: string, rows: number): Column[] {
  const subcolumns = subcolumnsOf(element);
  const summary = SUMMARIES.get(format);
  if (summary === undefined) {
    const nameOf = (at: number): string => (subcolumns.length > 1 ? `${group} ${at + 1}` : group);
    return subcolumns
      .map((cells, at) => columnOf(nameOf(at), cells, rows))
      .map((column) => (isNumeric(column) ? { ...column, group } : column));
  }
  const [mean, ...others] = subcolumns.map((cells, at) =>
    columnOf(at === 0 ? group : `${group} ${summary[at - 1] ?? at + 1}`, cells, rows),
  );
  if (mean === undefined || !isNumeric(mean)) return [];
  if (format === "SDN" && others.length === 2) {
    const errors = others[0].values.map((deviation, row) => deviation / Math.sqrt(others[1].values[row]));
    others.push(numberColumn(`${group} SEM`, errors));
  }
  return [{ ...mean, group }, ...others];
}

function readTable(table: XmlElement, file: string): Table {
  const [[titles], [x], ys] = ["RowTitlesColumn", "XColumn", "YColumn"].map((name) =>
    childrenOf(table, name),
  );
  const subcolumns = [titles, x, ...ys].flatMap(subcolumnsOf);
  const rows = subcolumns.reduce((most, cells) => Math.max(most, cells.length), 0);
  checkCells(rows, subcolumns.length, file);
  // For dates and times, XColumn has the elapsed numbers that Prism itself fits against.
  const xName = (x && titleOf(x)) || "X";
  const [axis, ...axisErrors] = subcolumnsOf(x).map((cells, at) =>
    columnOf(at ? `${xName} error` : xName, cells, rows),
  );
  const groups = uniqueNames(
    [xName, ...ys.map((y, at) => titleOf(y) || `Data set ${at + 1}`)],
    ys.length + 1,
  ).slice(1);
  const data = ys.flatMap((y, at) => dataSetColumns(y, groups[at], table.attributes.YFormat, rows));
  if (!data.some(isNumeric))
    throw fileError("no-numbers", file, `has no numbers in the table "${titleOf(table)}".`);
  const warnings: Warning[] = [];
  const hasAxis = axis !== undefined && isNumeric(axis);
  if (!hasAxis)
    warnings.push({ code: "index-added", message: "The table has no X values. The row number serves as x." });
  const excluded = subcolumns.flat().filter(isExcluded).length;
  if (excluded > 0) {
    const message = `Left out, as in Prism: ${counted(excluded, "excluded value")}.`;
    warnings.push({ code: "values-excluded", message });
  }
  const rowNumbers = new Float64Array(rows).map((_, row) => row + 1);
  const labels = subcolumnsOf(titles).map((cells) =>
    textColumn(
      "Row title",
      Array.from(rowNumbers, (_, row) => cellText(cells[row])),
    ),
  );
  const columns = [hasAxis ? axis : numberColumn("Row", rowNumbers), ...data, ...axisErrors, ...labels];
  const isFilled = (column: Column): boolean =>
    column.labels?.some((label) => label !== "") ?? isNumeric(column);
  return tableOfColumns(file, columns.filter(isFilled), warnings);
}

function readPrism(bytes: Uint8Array, options: NamedOptions): Table {
  const root = parseXml(new TextDecoder().decode(decode(bytes, options.name, options.encoding).bytes));
  // Prism's .xml files wrap the same element in a style sheet.
  const project = childrenOf(root, "GraphPadPrismFile")[0] ?? root;
  const references = childrenOf(childrenOf(project, "TableSequence")[0], "Ref");
  const order = new Map(references.map(({ attributes }, at) => [attributes.ID, at]));
  const placeOf = ({ attributes }: XmlElement): number => order.get(attributes.ID) ?? order.size;
  const tables = childrenOf(project, "Table", "HugeTable").sort(
    (one, other) => placeOf(one) - placeOf(other),
  );
  const names = uniqueNames(
    tables.map((table, at) => titleOf(table) || `Data ${at + 1}`),
    tables.length,
  );
  const candidates = tables.map((table, at) => ({
    name: names[at],
    weight: Number(table.attributes.TableType === "XY"),
    read: () => readTable(table, options.name),
  }));
  return chooseSheet(candidates, options);
}

export async function read(bytes: Uint8Array, options: NamedOptions): Promise<Table> {
  checkSize(bytes.length, MOST_MEGABYTES, options.name);
  return reportingDamage("prism", "Prism file", options.name, () => readPrism(bytes, options));
}
