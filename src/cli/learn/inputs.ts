import { InvalidArgumentError } from "commander";
import { InputError, type Warning } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { findColumn, isNumeric, requireNumeric } from "../../formats/columns.ts";
import type { Weights } from "../../formats/numpy/weights.ts";
import type { Table } from "../../formats/table.ts";
import type { Examples, Tensor, Tensors } from "../../learn/job.ts";
import type { TrainedModel } from "../../learn/result.ts";
import { assignments, parseNumber, splitList } from "../arguments.ts";
import { loadBytes } from "../disk.ts";
import { namedColumns } from "../named-columns.ts";

export interface Roles {
  readonly features: readonly string[];
  readonly target: string;
}

/** Puts the file's name before the message of an error in its contents. */
export async function inFile<Result>(file: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.code, `${file}: ${error.message}`, { ...error.place, file })
      : error;
  }
}

async function readWeights(file: string, signal: AbortSignal): Promise<Weights> {
  const { loadWeights } = await import("../../formats/numpy/weights.ts");
  const bytes = await loadBytes(file, signal);
  return inFile(file, () => loadWeights({ bytes }));
}

export async function readTrained(file: string, signal: AbortSignal): Promise<TrainedModel> {
  const { trained } = await readWeights(file, signal);
  if (trained) return trained;
  const advice = `To use its numbers, give "residua train" a --model and --start ${file}.`;
  throw new InputError("usage", `${file} holds parameters but no formula. ${advice}`, { file });
}

function parseTensor(text: string): Tensor {
  const list = /^\s*\[(.*)\]\s*$/s.exec(text);
  return list ? (splitList(list[1]).map(parseTensor) as Tensor) : parseNumber(text);
}

async function readOneStart(value: string, signal: AbortSignal): Promise<Tensors> {
  if (/\.npz$/i.test(value)) return (await readWeights(value, signal)).parameters;
  try {
    if (!/\.json$/i.test(value)) return assignments(parseTensor)(value);
    const start = JSON.parse(new TextDecoder().decode(await loadBytes(value, signal)));
    if (typeof start === "object" && start !== null && !Array.isArray(start)) return start;
    throw new SyntaxError('Write an object such as {"w": [0, 0], "b": 0}.');
  } catch (error) {
    if (
      !(error instanceof SyntaxError || error instanceof InvalidArgumentError || error instanceof RangeError)
    )
      throw error;
    throw new InputError("usage", `Bad --start ${value.slice(0, 200)}: ${error.message}`);
  }
}

/** The values of every `--start`. A later one wins. */
export async function readStart(values: readonly string[], signal: AbortSignal): Promise<Tensors> {
  const starts = await Promise.all(values.map((value) => readOneStart(value, signal)));
  return Object.fromEntries(starts.flatMap((start) => Object.entries(start)));
}

/** The columns that the flags or a saved model name. Otherwise y or the last is the target, and the rest are features. */
export function chooseRoles(
  table: Table,
  flags: { readonly x?: readonly string[]; readonly y?: string },
  saved: Roles | undefined,
  warnings: Warning[],
): Roles {
  const { columns, name: file } = table;
  const named = flags.x
    ? namedColumns(table, flags.x)
    : saved?.features.map((name) => findColumn(table, name));
  const free = [...columns.keys()].filter((index) => !named?.includes(index));
  const wanted = flags.y ?? saved?.target;
  const y =
    wanted === undefined
      ? (free.find((index) => /^y\s*([([].*)?$/i.test(columns[index].name)) ?? free.at(-1))
      : findColumn(table, wanted);
  if (y === undefined || !free.includes(y))
    throw new InputError("usage", `The target must be a column of ${file} that is not a feature.`, { file });
  const others = free.filter((index) => index !== y);
  const x = named ?? others.filter((index) => isNumeric(columns[index]));
  if (x.length === 0)
    throw new InputError("too-few-columns", `${file} has no numeric column to use as a feature.`, { file });
  const left = named
    ? []
    : others.filter((index) => !x.includes(index)).map((index) => `"${columns[index].name}"`);
  if (left.length > 0)
    warnings.push({
      code: "columns-skipped",
      message: `Only numbers can be features, which leaves out ${listed(left)}.`,
    });
  return { features: x.map((index) => columns[index].name), target: columns[y].name };
}

export const valuesOf = (table: Table, index: number): Float64Array =>
  table.columns[requireNumeric(table, index)].values;

export function examplesOf(table: Table, { features, target }: Roles): Examples {
  const { labels, values } = table.columns[findColumn(table, target)];
  return { x: features.map((name) => valuesOf(table, findColumn(table, name))), y: labels ?? values };
}
