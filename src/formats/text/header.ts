import type { Separator } from "../table.ts";
import { isValue, type Line, parseLine } from "./cells.ts";

export interface Header {
  readonly line: Line;
  readonly names: readonly string[];
  readonly units: readonly string[];
}

const SYMBOL =
  "(?:[fpnuµμmcdkMG]?(?:s|m|g|l|L|V|A|W|J|N|K|M|T|F|S|Hz|Pa|eV|mol|bar|Ω|Ohm|Da)|°[CF]?|deg ?[CF]?|C|Å|%|h|hr|d|min|sec|rad|dBm?|pp[mb]|rpm|cps|psi|OD|R[FL]U|m?AU|1)(?:\\^?-?\\d|[⁻¹²³]+)?";
const UNIT_SYMBOLS = new RegExp(`^${SYMBOL}(?:[/·* ]${SYMBOL})*$`);
const UNIT_WORDS =
  /^(?:[([].*[)\]]|-*|a\.? ?u\.?|arb\.?(?: ?u.*)?|(?:milli|micro|nano|kilo)?(?:volt|amp|ampere|watt|second|minute|hour|day|met(?:er|re)|gram|count|degree|unit)s?|kelvin|celsius|arbitrary(?: units)?|sequence|percent)$/i;
/** How many lines that hold something are searched, upwards from the first row. */
const REACH = 4;

/** Names in aligned text may hold spaces, so several ways to split them are tried. */
function alignedNames(line: Line, width: number): readonly string[] | undefined {
  const cells = /:$/.test(line.cells[0] ?? "") ? line.cells.slice(1) : line.cells;
  const withUnits: string[] = [];
  for (const cell of cells) {
    if (/^[([]/.test(cell) && withUnits.length > 0) withUnits[withUnits.length - 1] += ` ${cell}`;
    else withUnits.push(cell);
  }
  const text = line.text.replace(/^\s*[#%!;/]*/, "").trim();
  const ways = [withUnits, text.split(/\s{2,}|\t/), cells, text.split(/, ?/)];
  return ways.find((names) => names.length === width);
}

/** Prose has a space after each comma, unlike the rows, and need not have as many commas as they. */
export function isTitleWithCommas({ text, cells }: Line, row: Line): boolean {
  const isProse = cells.length > 1 && !/,\S|[([]/.test(text) && cells.some((cell) => cell.includes(" "));
  // Too few names above rows without a point may be a sign of decimal commas.
  const differs = cells.length > row.cells.length || (cells.length < row.width && row.text.includes("."));
  return isProse && differs && !row.text.includes(", ");
}

/** The cells of `line` as names for the columns of `row`, if they can be. */
export function namesFor(line: Line, row: Line, separator: Separator): readonly string[] | undefined {
  if (!line.kinds.includes("text") || /^"?sep=/i.test(line.text)) return undefined;
  if (separator === " ") return alignedNames(line, row.width);
  // Some programs put all the names in one quoted cell.
  if (line.cells.length === 1 && row.width > 2 && line.text.startsWith('"') && /\S {2,}\S/.test(line.text))
    return alignedNames(parseLine(line.number, line.cells[0], " "), row.width);
  if (separator === "," && isTitleWithCommas(line, row)) return undefined;
  // Spreadsheets pad a title with separators. A comment is no header unless it fits exactly.
  const fits = line.role === "comment" ? line.width === row.width : line.cells.length >= row.width;
  const filled = line.cells.filter((cell) => cell !== "").length;
  const isTitle = filled === 1 && row.width > 1 && line.cells[0] !== "";
  return fits && !isTitle ? line.cells : undefined;
}

function areUnits(cells: readonly string[]): boolean {
  const known = cells.filter(
    (cell) => cell.length < 40 && (UNIT_SYMBOLS.test(cell) || UNIT_WORDS.test(cell)),
  );
  return known.length === cells.length || known.filter((cell) => cell !== "").length > cells.length / 2;
}

/** "Points,100" is a setting. "Time,25,37" names its columns after temperatures. */
function isSetting(line: Line): boolean {
  return line.role === "values" && line.width === 2 && isValue(line.kinds[1]);
}

/** A title or a remark may happen to split into as many parts as there are columns. */
function isSentence(line: Line, separator: Separator): boolean {
  if (separator === " " ? /\S {2}|\t/.test(line.text) : line.role !== "comment") return false;
  return / (?:the|of|by|for|with|from|and) /.test(line.text);
}

/** The header made of a line that holds numbers, such as "nm,25,37", if a row of units follows it. */
export function numberedHeader(above: readonly Line[], row: Line, separator: Separator): Header | undefined {
  const [line, under] = above.filter(({ role }) => role !== "empty").slice(-2);
  if (line?.role !== "values" || under?.role !== "words") return undefined;
  if (isSetting(line) && under.number > line.number + 1) return undefined;
  const names = namesFor(line, row, separator) ?? line.cells;
  const units = namesFor(under, row, separator);
  const fits = names.findLastIndex((name) => name !== "") + 1 === row.width && !/[:=]$/.test(names[0]);
  return fits && units !== undefined && areUnits(units.slice(0, row.width))
    ? { line, names, units }
    : undefined;
}

/** Finds the names, and the units under them, among the lines above the first row. */
export function findHeader(
  above: readonly Line[],
  row: Line,
  separator: Separator,
  given?: number | "none",
): Header | undefined {
  if (given === "none") return undefined;
  const numbered = given === undefined ? numberedHeader(above, row, separator) : undefined;
  if (numbered !== undefined) return numbered;
  const last = above.at(-1);
  const candidates = above
    .slice(above.findLastIndex(isSetting) + 1)
    .filter((line) => line.role !== "empty" && (line === last || !isSentence(line, separator)))
    .slice(-REACH)
    .reverse()
    .flatMap((line) => {
      const names = namesFor(line, row, separator);
      return names === undefined ? [] : [{ line, names, units: [] }];
    });
  const plain = candidates.filter(({ line }) => line.role !== "comment");
  const [nearest, higher] = plain.length > 0 && plain[0].line.role === "words" ? plain : candidates;
  const units = nearest !== undefined && areUnits(nearest.names.slice(0, row.width)) ? nearest : undefined;

  const named = above.find((line) => line.number === given);
  if (named !== undefined) {
    const names = namesFor(named, row, separator) ?? named.cells;
    return { line: named, names, units: units === undefined || units.line === named ? [] : units.names };
  }
  if (units !== undefined && higher !== undefined && units.line.number - higher.line.number <= 2) {
    if (!higher.names[0].endsWith(":")) return { ...higher, units: units.names };
  }
  return nearest;
}

/** Fills in missing names, and numbers those that repeat. */
export function uniqueNames(names: readonly string[], width: number): string[] {
  const used = new Set<string>();
  const repeats = new Map<string, number>();
  return Array.from({ length: width }, (_, index) => {
    const base = names[index]?.replace(/\s+/g, " ").normalize() || `Column ${index + 1}`;
    let name = base;
    while (used.has(name)) {
      repeats.set(base, (repeats.get(base) ?? 1) + 1);
      name = `${base} ${repeats.get(base)}`;
    }
    used.add(name);
    return name;
  });
}
