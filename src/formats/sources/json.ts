import { InputError } from "../../base/errors.ts";
import { jsonContents } from "../arrays/json.ts";
import { tableOfArrays } from "../arrays/tables.ts";
import type { Table } from "../table.ts";
import { decode } from "../text/decode.ts";
import { checkSize } from "./limits.ts";
import { type NamedOptions, readText } from "./text.ts";

const MOST_MEGABYTES = 250;

function parsed(text: string): unknown {
  // Python writes NaN and Infinity, which JSON lacks. The first alternative passes over strings.
  const strict = /NaN|Infinity/.test(text)
    ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity/g, (found) =>
        found[0] === '"' ? found : "null",
      )
    : text;
  return JSON.parse(strict);
}

function isJson(text: string): boolean {
  try {
    parsed(text);
    return true;
  } catch {
    return false;
  }
}

/** One value, or a list of the values on each line. */
function parseJson(text: string, file: string): unknown {
  const firstLine = /^.*/.exec(text)?.[0] ?? "";
  const hasLines = firstLine.length < text.length && isJson(firstLine);
  const parseAt = (piece: string, line?: number): unknown => {
    try {
      return parsed(piece);
    } catch (error) {
      const place = line === undefined ? file : `${file}, line ${line},`;
      const message = `${place} is not valid JSON, or is cut short: ${(error as Error).message.slice(0, 200)}.`;
      throw new InputError("json", message, { file, line });
    }
  };
  if (!hasLines) return parseAt(text);
  return text.split(/\r\n?|\n/).flatMap((line, at) => (line.trim() === "" ? [] : [parseAt(line, at + 1)]));
}

/** Some loggers write their settings as JSON, and then rows of plain text. */
function endsAsTextTable(text: string): boolean {
  const lines = text
    .slice(-4096)
    .split(/\r\n?|\n/)
    .slice(1)
    .slice(-2);
  return (
    lines.length === 2 && lines.every((line) => /^[^[\]{}]*[^[\]{},\s]\s*$/.test(line) && !/":/.test(line))
  );
}

export function read(source: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const { bytes } = decode(source, file, options.encoding);
  const textOf = (part: Uint8Array): string => new TextDecoder().decode(part).trim();
  if (endsAsTextTable(textOf(bytes.subarray(-8192)))) return readText(source, options);
  checkSize(bytes.length, MOST_MEGABYTES, file);
  return tableOfArrays(jsonContents(parseJson(textOf(bytes), file), file), options);
}
