/** Sorts the lines of a Touchstone file (IBIS Open Forum, versions 1.0 to 2.1) into options, keywords and rows. */
import { damaged } from "./scans.ts";

export interface NumberLine {
  readonly number: number;
  readonly values: readonly number[];
}

export interface Options {
  unit: string;
  parameter: string;
  format: string;
  /** One for all ports, or one for each. */
  resistances: number[];
}

export interface Sections {
  readonly options: Options;
  /** Version 2's, in lower case. */
  readonly keywords: ReadonlyMap<string, string>;
  readonly network: NumberLine[];
  readonly noise: NumberLine[];
  /** The words of the last comment above the data, which may name the columns. */
  readonly names: readonly string[];
}

const UNITS = ["Hz", "kHz", "MHz", "GHz"];

function optionsOf(text: string, line: number, file: string): Options {
  const options: Options = { unit: "GHz", parameter: "S", format: "MA", resistances: [] };
  for (const word of text.toUpperCase().match(/[^\s#]+/g) ?? []) {
    const unit = UNITS.find((known) => known.toUpperCase() === word);
    if (unit !== undefined) options.unit = unit;
    else if (/^[SYZHG]$/.test(word)) options.parameter = word;
    else if (/^(?:MA|DB|RI)$/.test(word)) options.format = word;
    else if (Number(word) > 0) options.resistances.push(Number(word));
    else if (word !== "R") throw damaged(file, `"${word.slice(0, 20)}" is no option of Touchstone`, line);
  }
  if (options.resistances.length === 0) options.resistances.push(50);
  return options;
}

function numbersOf(text: string, line: number, file: string): NumberLine {
  const cells = text.split(/\s+/);
  // Analysers write a decimal comma in some countries, and -inf dB for nothing.
  const values = cells.map((cell) =>
    /^-inf/i.test(cell) ? -Infinity : Number(cell.replace(/,(?=\d)/, ".")),
  );
  const odd = cells.find((cell, at) => Number.isNaN(values[at]) && !/^-?nan$/i.test(cell));
  if (odd !== undefined) throw damaged(file, `"${odd.slice(0, 20)}" is no number`, line);
  return { number: line, values };
}

export function sectionsOf(lines: readonly string[], file: string): Sections {
  const keywords = new Map<string, string>();
  const [network, noise]: NumberLine[][] = [[], []];
  let options: Options | undefined;
  let keyword = "network data";
  let comment = "";
  for (const [index, line] of lines.entries()) {
    const text = line.split("!", 1)[0].trim();
    if (text === "") {
      if (network.length === 0 && line.includes("!")) comment = line;
    } else if (keyword === "begin information" && !/^\[end information\]/i.test(text)) continue;
    else if (text.startsWith("[")) {
      const [name, value = ""] = text.slice(1).toLowerCase().split("]");
      keyword = name.trim();
      keywords.set(keyword, value.trim());
    } else if (text.startsWith("#")) options ??= optionsOf(text, index + 1, file);
    else if (keyword === "network data") network.push(numbersOf(text, index + 1, file));
    else if (keyword === "noise data") noise.push(numbersOf(text, index + 1, file));
    else keywords.set(keyword, `${keywords.get(keyword)} ${text.toLowerCase()}`);
  }
  if (options === undefined) throw damaged(file, "it has no line of options, which begins with #");
  return { options, keywords, network, noise, names: comment.match(/[^\s!]+/g) ?? [] };
}
