import { type Command, Option } from "commander";
import type { FileOptions } from "../formats/read-options.ts";
import { oneOf, parseNumber, wholeNumber } from "./arguments.ts";

export type ReaderFlags = Omit<FileOptions, "name">;

const SEPARATORS = { comma: ",", semicolon: ";", tab: "\t", bar: "|", space: " ", none: "none" } as const;

export function addReaderOptions(command: Command): Command {
  const header = (text: string): number | "none" => (text === "none" ? text : wholeNumber(1)(text));
  return command
    .optionsGroup("Reading the file (worked out from it unless given):")
    .option("--separator <name>", Object.keys(SEPARATORS).join(", "), oneOf(SEPARATORS))
    .option("--decimal <mark>", "point or comma", oneOf({ point: ".", comma: "," }))
    .addOption(
      new Option("--date-order <order>", "for dates such as 03/04/2026").choices(["dmy", "mdy", "ymd"]),
    )
    .addOption(new Option("--clock <format>", "for times such as 12:30").choices(["h:mm", "m:ss"]))
    .option("--encoding <name>", "such as windows-1251 or shift_jis")
    .option("--header <line>", "the line with the column names, or none", header)
    .option("--table <number>", "which of several tables in the file", wholeNumber(1))
    .option("--part <number>", "which of the runs of rows that empty lines divide", wholeNumber(1))
    .option("--sheet <name>", "which sheet, block or array of the file, by name or number")
    .option("--transpose", "the data run along the rows")
    .option("--no-transpose", "the data run down the columns, even in an array of two or three rows")
    .option("--x-start <number>", "for data without x: the x of the first row (0)", parseNumber)
    .option("--x-step <number>", "for data without x: the step from row to row (1)", parseNumber);
}

export function readOptionsOf(flags: ReaderFlags): FileOptions {
  const { separator, decimal, dateOrder, clock, encoding, header, table, part, sheet, transpose } = flags;
  const { xStart, xStep, needsX } = flags;
  return {
    separator,
    decimal,
    dateOrder,
    clock,
    encoding,
    header,
    table,
    part,
    sheet,
    transpose,
    xStart,
    xStep,
    needsX,
  };
}
