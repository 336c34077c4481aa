import { type Command, Option } from "commander";
import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { counted } from "../base/words.ts";
import type { SecondColumn } from "../curves/complex/data.ts";
import type { Dataset } from "../curves/job.ts";
import { outputNamed } from "../curves/kinds/experiments.ts";
import { readText } from "../curves/kinds/index.ts";
import { completeColumns, requireNumeric } from "../formats/columns.ts";
import { type ComplexColumns, frequencyColumn } from "../formats/complex-columns.ts";
import type { Column, Table } from "../formats/table.ts";
import { isSystem } from "../formula/system/tokens.ts";
import { type Bound, listOf, parseBound, parseLines, parseNumber, repeated } from "./arguments.ts";
import { type ComplexFlags, pairsIn, secondColumn } from "./complex-data.ts";
import { addSettings } from "./curve-flags.ts";
import { namedColumns } from "./named-columns.ts";
import type { ReaderFlags } from "./reader-flags.ts";
import { findResponse, type ResponseSource } from "./response.ts";
import { loadTable } from "./table-file.ts";

export interface DataFlags extends ReaderFlags, ComplexFlags {
  readonly x?: readonly string[];
  readonly y?: readonly string[];
  readonly sigma?: readonly string[];
  readonly sigmaX?: readonly string[];
  readonly response?: readonly string[];
  readonly weighting?: Dataset["weighting"];
  readonly weight?: readonly number[];
  readonly exclude?: readonly Bound[];
  readonly excludeLines?: readonly (readonly [number, number])[];
}

/** The columns of a table that make one dataset. */
export interface Selection {
  readonly name: string;
  readonly table: Table;
  readonly x: readonly number[];
  readonly y: number;
  readonly sigma?: number;
  /** Of complex data, whose first column is `y`. */
  readonly pair?: ComplexColumns;
  readonly sigmaX?: number;
  readonly response?: ResponseSource;
}

export type Data = Omit<Dataset, "model"> & SecondColumn;

export function addDataOptions(command: Command): Command {
  command
    .optionsGroup("Data (a column is a name or a number from 1; 2:5 is a run of columns):")
    .option("--x <columns>", "the input, or several: x1, x2, … in the formula", repeated)
    .option("--y <columns>", "the measured values; each column is a dataset", repeated)
    .option("--sigma <columns>", "the standard deviations: one column, or one for each y", repeated)
    .option("--sigma-x <columns>", "those of x, for orthogonal distance regression", repeated)
    .option(
      "--response <file|column>",
      "the measured response for convolve: one, or one for each dataset",
      repeated,
    );
  return addSettings(command, "data")
    .addOption(
      new Option("--weighting <rule>", "in place of a sigma").choices(["none", "1/y", "1/y2", "modulus"]),
    )
    .option("--weight <numbers>", "a weight for each dataset", listOf(parseNumber))
    .option("--exclude <low:high>", "leave out these ranges of x, ends included", listOf(parseBound))
    .option("--exclude-lines <7,20:25>", "leave out these lines of each file", listOf(parseLines));
}

/** The value for one of `count` things, from a flag that gives one for all or one for each. */
export function oneOrEach<T>(
  values: readonly T[],
  index: number,
  count: number,
  flag: string,
): T | undefined {
  if (values.length <= 1) return values[0];
  if (values.length === count) return values[index];
  throw new InputError(
    "usage",
    `${flag} has ${values.length} values for ${counted(count, "dataset")}. Give one, or one for each.`,
  );
}

/** The default y may be only the first of the replicates that a file declares. */
function withReplicatesNoted(table: Table, y: number): Table {
  const { name, group } = table.columns[y];
  const replicates = [...table.columns.keys()].filter((at) => group && table.columns[at].group === group);
  if (replicates.length < 2) return table;
  const columns = replicates.map((at) => at + 1).join(",");
  const message = `Only "${name}" was fitted, of ${replicates.length} replicates of "${group}". For all of them, give --y ${columns} and --share the parameters.`;
  return { ...table, warnings: [...table.warnings, { code: "replicates-unused", message }] };
}

/** The columns that are named after the states of a system, which are its y unless others are given. */
function outputColumns(table: Table, { model = [], x }: DataFlags): number[] {
  const inputs = x ? namedColumns(table, x) : [0];
  const { outputs } = model.length === 1 && isSystem(model[0]) ? readText(model[0], inputs.length) : {};
  if (outputs === undefined) return [];
  return [...table.columns.keys()].filter(
    (at) => !inputs.includes(at) && outputNamed(outputs, table.columns[at].name),
  );
}

/** The table as the choice of the default x and y is to see it. */
export function withoutColumns(table: Table, hidden: readonly unknown[]): Table {
  const columns = table.columns.map(
    (column, at): Column => (hidden.includes(at) ? { ...column, name: "", kind: "text" } : column),
  );
  return { ...table, columns };
}

/** One selection for each y column. */
export async function selectFrom(file: string, flags: DataFlags, control: Control): Promise<Selection[]> {
  const table = await loadTable(
    file,
    { ...flags, deferDoubts: true, needsX: true },
    control.signal,
    control.onProgress,
  );
  const named = flags.y ? namedColumns(table, flags.y) : outputColumns(table, flags);
  const pairs = pairsIn(table, named, flags);
  const ys = pairs?.map(({ first }) => first) ?? named;
  const frequency = pairs && frequencyColumn(table);
  const sigmas = namedColumns(table, flags.sigma);
  const chosen = {
    x: flags.x ? namedColumns(table, flags.x) : frequency === undefined ? undefined : [frequency],
    y: ys[0],
    sigma: sigmas[0],
  };
  const sigmasX = namedColumns(table, flags.sigmaX);
  const responses: ResponseSource[] = [];
  for (const text of flags.response ?? []) responses.push(await findResponse(table, text, flags, control));
  const others = [...sigmasX, ...responses.filter((source) => typeof source === "number")];
  const { x, y: onlyY } = completeColumns(withoutColumns(table, others), chosen);
  const measured = [...ys, ...sigmas, ...(pairs ?? []).map(({ second }) => second)];
  if (!flags.x && x.some((column) => measured.includes(column))) {
    throw new InputError("usage", `Name the input column of ${file} with --x.`, { file });
  }
  return (ys.length > 0 ? ys : [onlyY]).map((y, index, all) => ({
    name: all.length > 1 ? `${file} [${table.columns[y].name}]` : file,
    table: ys.length > 0 ? table : withReplicatesNoted(table, y),
    x,
    y,
    sigma: oneOrEach(sigmas, index, all.length, "--sigma"),
    pair: pairs?.[index],
    sigmaX: oneOrEach(sigmasX, index, all.length, "--sigma-x"),
    response: oneOrEach(responses, index, all.length, "--response"),
  }));
}

/** The positions of the rows on these lines. A line that holds no row is refused: it is most likely a slip. */
function rowsOnLines({ lines, name }: Table, runs: DataFlags["excludeLines"]): number[] | undefined {
  return runs?.flatMap(([first, last]) => {
    const rows = [...lines.keys()].filter((row) => lines[row] >= first && lines[row] <= last);
    if (rows.length > 0) return rows;
    const where = first === last ? `line ${first}` : `lines ${first} to ${last}`;
    throw new InputError("usage", `${name} has no row to exclude on ${where}.`, { file: name, line: first });
  });
}

export function toData(
  { name, table, x, y, sigma, pair, sigmaX, response }: Selection,
  flags: DataFlags,
): Data {
  const values = (column: number): Float64Array => table.columns[requireNumeric(table, column)].values;
  return {
    name,
    x: x.map(values),
    xName: x.length === 1 ? table.columns[x[0]].name : undefined,
    y: values(y),
    yName: table.columns[y].name,
    sigma: sigma === undefined ? undefined : values(sigma),
    ...(pair && { ...secondColumn(pair, values(pair.second)), xUnit: table.columns[x[0]].unit }),
    sigmaX: sigmaX === undefined ? undefined : values(sigmaX),
    response: typeof response === "number" ? values(response) : response?.response,
    responseX: typeof response === "number" ? undefined : response?.responseX,
    weighting: flags.weighting,
    exclude: rowsOnLines(table, flags.excludeLines),
    excludeRanges: flags.exclude,
    lines: table.lines,
  };
}

export function withWeights(data: readonly Data[], { weight = [] }: DataFlags): Data[] {
  return data.map((one, index) => ({ ...one, weight: oneOrEach(weight, index, data.length, "--weight") }));
}
