/** Makes columns of one table of data, and checks them against what the file says of them. */
import type { Warning } from "../../../base/errors.ts";
import { brief, counted } from "../../../base/words.ts";
import type { Column } from "../../table.ts";
import { damaged, evenSteps, numberColumn, type Scan } from "../scans.ts";
import { type LineStart, ordinatesOf } from "./ordinates.ts";
import { type LabelledRecord, numberIn, roundingOf } from "./records.ts";

export interface Variable {
  readonly name: string;
  readonly unit?: string;
  readonly factor: number;
  /** As written, since their digits tell how exact they are. */
  readonly first?: string;
  readonly last?: string;
}

export interface DataTable {
  readonly record: LabelledRecord;
  /** In the order of the variable list: x, y and any others. */
  readonly variables: readonly Variable[];
  readonly count?: number;
  readonly step?: number;
}

type Content = Omit<Scan, "name">;

const columnOf = ({ name, unit, factor }: Variable, values: readonly number[]): Column =>
  numberColumn(
    name,
    values.map((value) => value * factor),
    unit,
  );

/** Writers disagree by a step about which point the x of a line belongs to. */
const STEPS_OFF = 1.5;

function checkAbscissas(x: Float64Array, starts: readonly LineStart[], { factor }: Variable): Warning[] {
  const step = Math.abs(x[1] - x[0]);
  const stray = starts.find(
    (start) =>
      Math.abs(Number(start.x) * factor - x[start.index]) >
      STEPS_OFF * step + 2 * roundingOf(start.x) * Math.abs(factor),
  );
  if (stray === undefined) return [];
  const message = `Line ${stray.line} begins at x = ${brief(Number(stray.x) * factor, 7)}, but even steps from the first x to the last put it at ${brief(x[stray.index], 7)}. The even steps were used: check the axis.`;
  return [{ code: "check-failed", message }];
}

/** Of the largest value. The first y is often worked out before the data are rounded. */
const FIRST_Y_TOLERANCE = 0.01;

function checkFirstY({ values }: Column, { first = "", factor }: Variable): Warning[] {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const allowed = FIRST_Y_TOLERANCE * largest + 2 * roundingOf(first) + Math.abs(factor);
  if (!(Math.abs((numberIn(first) ?? Number.NaN) - values[0]) > allowed)) return [];
  const message = `The file gives its first y as ${first}, but its data begin with ${brief(values[0], 6)}. Check the scale of y.`;
  return [{ code: "check-failed", message }];
}

function readEvenTable({ record, variables: [x, y], count, step }: DataTable, file: string): Content {
  const { values, starts } = ordinatesOf(record.body, count, file);
  const first = numberIn(x.first) ?? Number(starts[0]?.x) * x.factor;
  const final = starts[starts.length - 1];
  const stepOfLines = (Number(final?.x) * x.factor - first) / final?.index;
  const last = numberIn(x.last) ?? first + (values.length - 1) * (step ?? stepOfLines);
  if (values.length > 1 && !(Math.abs(last - first) > 0))
    throw damaged(file, "it does not say where x begins and ends", record.line);
  const axis = evenSteps(first, last, values.length);
  const ordinates = columnOf(y, values);
  return {
    columns: [numberColumn(x.name, axis, x.unit), ordinates],
    warnings: [...checkAbscissas(axis, starts, x), ...checkFirstY(ordinates, y)],
  };
}

/** The cells of each point, from groups such as `1,2; 3,4` or from assignments such as `(1, 2, <CH3>)`. */
function groupsOf({ record, variables }: DataTable, file: string): string[][] {
  if (record.label === "PEAKASSIGNMENTS" || record.body[0]?.text.startsWith("(")) {
    const text = record.body.map((line) => line.text).join(" ");
    // Some programs leave out the brackets, so the assignment itself may end a group.
    const groups = text.split(/<[^<>]*>|[()]/).filter((group) => /\d/.test(group));
    return groups.map((group) => group.split(",").map((cell) => cell.trim()));
  }
  const width = variables.length;
  return record.body.flatMap(({ text, number }) => {
    const groups = text.replace(/ ?, ?/g, ",").match(/[^\s;]+/g) ?? [];
    const whole = groups.map((group) => group.split(","));
    const cells = whole.every(({ length }) => length === width)
      ? whole.flat()
      : (text.match(/[^\s,;]+/g) ?? []);
    const isWhole = cells.length % width === 0;
    const areNumbers = cells.every(
      (cell, at) => at % width > 1 || cell === "?" || Number.isFinite(Number(cell)),
    );
    if (!isWhole || !areNumbers)
      throw damaged(file, `the line does not hold groups of ${width} numbers`, number);
    return Array.from({ length: cells.length / width }, (_, at) => cells.slice(at * width, (at + 1) * width));
  });
}

function readPoints(table: DataTable, file: string): Content {
  const { record, variables, count } = table;
  const groups = groupsOf(table, file);
  const columns = variables
    .map((variable, at) =>
      columnOf(
        variable,
        groups.map((cells) => (cells[at] ? Number(cells[at]) : Number.NaN)),
      ),
    )
    .filter(({ values }, at) => at < 2 || !values.every(Number.isNaN));
  if (count === undefined || count === groups.length) return { columns };
  // Each point has its own x, so those that are there are right.
  const message = `The table on line ${record.line} declares ${counted(count, "point")}, but holds ${groups.length}.`;
  return { columns, warnings: [{ code: "check-failed", message }] };
}

export function readDataTable(table: DataTable, file: string): Content {
  if (table.variables.length < 2)
    throw damaged(file, `"${table.record.value.slice(0, 30)}" is no list of variables`, table.record.line);
  return table.record.value.includes("++") ? readEvenTable(table, file) : readPoints(table, file);
}
