import { InputError, type Warning } from "../base/errors.ts";
import { counted } from "../base/words.ts";
import type { SecondColumn } from "../curves/complex/data.ts";
import type { Dataset, Numbers } from "../curves/job.ts";
import type { Table } from "./table.ts";

/** The rows with each value of a column, in the order in which the values first appear. */
export function rowsByValue(
  table: Pick<Table, "name" | "columns"> & { readonly lines: ArrayLike<number> },
  column: number,
): { groups: Map<string, number[]>; warnings: Warning[] } {
  const { name, values, labels, doubt } = table.columns[column];
  if (doubt !== undefined) throw new InputError("ambiguous", doubt, { file: table.name });
  const groups = new Map<string, number[]>();
  let rows: number[] = [];
  for (let row = 0; row < values.length; row++) {
    // A group's rows usually stand together.
    const goesOn = row > 0 && (labels ? labels[row] === labels[row - 1] : values[row] === values[row - 1]);
    if (!goesOn) {
      const value = labels?.[row] ?? (Number.isNaN(values[row]) ? "" : String(values[row]));
      rows = groups.get(value) ?? [];
      groups.set(value, rows);
    }
    rows.push(row);
  }
  const blank = groups.get("");
  groups.delete("");
  if (groups.size === 0)
    throw new InputError("usage", `Column "${name}" of ${table.name} is empty, so it makes no groups.`);
  if (blank === undefined) return { groups, warnings: [] };
  const message = `Skipped ${counted(blank.length, "row")} without a value in "${name}", the first on line ${table.lines[blank[0]]}.`;
  return { groups, warnings: [{ code: "rows-skipped", message }] };
}

/** Some rows of the data as data of their own. `excluded` holds the rows of the whole that are left out. */
export function withRows<Data extends Omit<Dataset, "model"> & SecondColumn>(
  data: Data,
  name: string,
  rows: readonly number[],
  excluded: ReadonlySet<number>,
): Data {
  const [first] = rows;
  const areAdjacent = rows[rows.length - 1] - first === rows.length - 1;
  const of = (values: Numbers): Float64Array =>
    areAdjacent && values instanceof Float64Array
      ? values.slice(first, first + rows.length)
      : new Float64Array(rows.map((row) => values[row] ?? NaN));
  return {
    ...data,
    name,
    x: data.x.map(of),
    y: of(data.y),
    ...(data.yImag && { yImag: of(data.yImag) }),
    ...(data.yPhase && { yPhase: of(data.yPhase) }),
    sigma: data.sigma && of(data.sigma),
    sigmaX: data.sigmaX && of(data.sigmaX),
    // A response that is not in the rows is that of every group.
    response: data.response?.length === data.y.length && !data.responseX ? of(data.response) : data.response,
    lines: data.lines && rows.map((row) => data.lines?.[row] as number),
    exclude: data.exclude && [...rows.keys()].filter((at) => excluded.has(rows[at])),
  };
}
