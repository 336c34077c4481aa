import type { Context } from "../../backends/context.ts";
import { mapTasks } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import { InputError, type Warning } from "../../base/errors.ts";
import { tableOf } from "../read-table.ts";
import type { Table } from "../table.ts";
import { isValue, parseLine } from "../text/cells.ts";
import { isVouchedFor, mostlyLeftOut } from "../text/left-out.ts";
import { CARRIAGE_RETURN, LINE_FEED } from "../text/plain-rows.ts";
import { isLineEnd, Scanner } from "../text/scanner.ts";
import { type ColumnChunk, cannotStream, type LargeFile } from "./large-file.ts";
import {
  absorb,
  noOddities,
  ODDITIES,
  type Oddities,
  type ParsedPiece,
  type PieceRequest,
  parsePiece,
} from "./parse-piece.ts";
import { type TextFile, type TextPiece, textPieces } from "./text-pieces.ts";

const TASK: PoolTask<PieceRequest, ParsedPiece> = { name: "parsePiece", run: parsePiece };

/** More than the rows which the scanner might still take for a heading. */
const PRIMER_ROWS = 30;
/** Pieces in memory at once. */
const ROUND = 12;
/** Lines searched for a place to cut. */
const REACH = 200;

const WARNINGS: readonly (readonly [keyof Oddities, string, (places: string) => string])[] = [
  ["ignored", "lines-ignored", (places) => `Left out as no row of the table: ${places}.`],
  ["outside", "lines-ignored", (places) => `Other rows of numbers begin on ${places}. They were left out.`],
  [
    "ragged",
    "ragged-row",
    (places) => `The cells do not match the columns on ${places}. Such rows count as missing.`,
  ],
  ["odd", "odd-cell", (places) => `A fitted column has no value on ${places}. Such cells count as missing.`],
  ["foreign", "mixed-decimals", (places) => `There is another decimal mark on ${places}. Check those cells.`],
  [
    "parts",
    "parts-joined",
    (places) => `x turns back after an empty line, on ${places}. The parts were joined.`,
  ],
];

function firstLines(bytes: Uint8Array, count: number): Uint8Array {
  let at = 0;
  for (let line = 0; line < count && at < bytes.length; at++)
    if (isLineEnd(bytes[at]) && !(bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED)) line++;
  return bytes.slice(0, at);
}

/** The end of the last ordinary row. The scanner holds nothing back there, so the next piece can be read by itself. */
function afterLastRow({ dialect }: TextFile, bytes: Uint8Array): number {
  for (let [end, tries] = [bytes.length, 0]; end > 0 && tries < REACH; tries++) {
    const last = bytes.subarray(0, end).findLastIndex((byte) => !isLineEnd(byte));
    const start = bytes.subarray(0, last + 1).findLastIndex(isLineEnd) + 1;
    const { role, kinds, text } = parseLine(
      0,
      new TextDecoder().decode(bytes.subarray(start, last + 1)),
      dialect.separator,
    );
    if (role === "values" && kinds.some(isValue) && text.split('"').length % 2 === 1)
      return last + (bytes[last + 1] === CARRIAGE_RETURN && bytes[last + 2] === LINE_FEED ? 3 : 2);
    end = start;
  }
  return bytes.length;
}

async function* inRounds(pieces: AsyncIterable<TextPiece>): AsyncGenerator<TextPiece[]> {
  let round: TextPiece[] = [];
  for await (const piece of pieces) {
    if (round.push(piece) < ROUND && piece.fraction < 1) continue;
    yield round;
    round = [];
  }
}

function refuseDoubts(
  { dialect: { decimalSource }, options: { name } }: TextFile,
  { grouped, foreign, doubtful }: Oddities,
): void {
  const isSettled = decimalSource === "given" || (decimalSource === "seen" && foreign.count === 0);
  const [cell] = [...doubtful.first, ...(isSettled ? [] : grouped.first)];
  if (cell === undefined) return;
  const flag = doubtful.count > 0 ? "--date-order or --clock" : "--decimal";
  const message = `${name}, line ${cell.line}: "${cell.text}" may have two readings. Set ${flag}.`;
  throw new InputError("ambiguous", message, { file: name, line: cell.line });
}

async function* passOver(
  file: TextFile,
  head: Table,
  primer: Uint8Array,
  chosen: readonly number[],
  { signal, threads }: Context,
): AsyncGenerator<ColumnChunk, Warning[]> {
  const { dialect, options } = file;
  if (options.part !== undefined) throw cannotStream(options.name, "one part of it was chosen");
  if (head.warnings.some(({ code }) => code === "time-base"))
    throw cannotStream(options.name, "its times come from a Start and an Increment");
  const columns = chosen.map((index) => ({ index, kind: head.columns[index].kind }));
  const common = { dialect, options, columns, firstLine: head.lines[0] };
  const oddities = noOddities();
  let [nextLine, percents, taken, rows] = [1, 0, 0, 0];
  for await (const round of inRounds(textPieces(file, signal, (bytes) => afterLastRow(file, bytes)))) {
    const requests = round.map(({ bytes }) => ({
      ...common,
      bytes,
      primer: taken++ > 0 ? primer : new Uint8Array(0),
    }));
    for (const [index, parsed] of (await mapTasks(TASK, requests, { signal, threads })).entries()) {
      const { fraction } = round[index];
      const shift = nextLine - parsed.startLine;
      if (parsed.nextTable !== undefined && fraction < 1)
        throw cannotStream(
          options.name,
          `another table begins on line ${parsed.nextTable + shift}`,
          parsed.nextTable + shift,
        );
      for (const name of ODDITIES) absorb(oddities[name], parsed.oddities[name], shift);
      refuseDoubts(file, oddities);
      percents += parsed.percents;
      rows += parsed.lines.length;
      nextLine = parsed.endLine + shift;
      const lines = new Float64Array(parsed.lines.length);
      for (let row = 0; row < lines.length; row++) lines[row] = parsed.lines[row] + shift;
      yield { columns: parsed.columns, lines, fraction };
    }
  }
  const { ragged } = oddities;
  if (2 * ragged.count > rows && !isVouchedFor(options))
    throw mostlyLeftOut(
      options.name,
      ragged.first[0].line,
      `The cells do not match the columns on ${ragged.describe()}.`,
    );
  const percent = { code: "percent", message: "Percentages are read as written: 12% is 12, not 0.12." };
  return [
    ...head.warnings.filter(({ code }) => code === "encoding-guessed" || code === "header-ignored"),
    ...WARNINGS.filter(([name]) => oddities[name].count > 0).map(([name, code, describe]) => ({
      code,
      message: describe(oddities[name].describe()),
    })),
    ...(percents > 0 ? [percent] : []),
  ];
}

export async function openLargeText(file: TextFile): Promise<LargeFile> {
  const { dialect, options } = file;
  const first = await textPieces(file, undefined, (bytes) => afterLastRow(file, bytes)).next();
  const { bytes, fraction }: TextPiece = first.value;
  const scanner = new Scanner(dialect, options.name, options.header);
  scanner.push(bytes);
  const head = tableOf(scanner, file, options);
  const primer = firstLines(bytes, head.lines[Math.min(PRIMER_ROWS, head.rowCount - 1)]);
  return {
    head,
    rows: Math.round(head.rowCount / fraction),
    pass: (columns, context) => passOver(file, head, primer, columns, context),
  };
}
