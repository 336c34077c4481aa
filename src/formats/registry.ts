/** Every kind of file that Residua knows. It imports no reader, so that a page can sort files without loading one. */

import { INSTRUMENTS } from "./instruments/formats.ts";
import { isWrapped } from "./instruments/wrapped-start.ts";
import { PROGRAM_FORMATS } from "./program-formats.ts";
import { REFUSALS } from "./refusals.ts";
import { startText } from "./text/start-text.ts";

type Signature = string | RegExp | ((start: Uint8Array) => boolean);

export interface Format {
  /** What a file is, for messages and docs. */
  readonly noun: string;
  readonly yields: "table" | "traces" | "model" | "session" | "refusal";
  /** In lower case. For traces: the description, the data, and then any files that a measurement may have. */
  readonly endings: readonly string[];
  /** The first bytes, a pattern in the first text, or a test. Tables are told apart by this alone, whatever their names. */
  readonly signature?: Signature;
  /** Endings that other programs use too, which prove nothing about a file without its partner. */
  readonly sharedEndings?: readonly string[];
  /** A pattern in the first text of a description, which proves it without its partner. */
  readonly description?: RegExp;
  /** Follows the noun in a refusal. */
  readonly advice?: string;
}

const ENTRIES = {
  text: { noun: "a text table", yields: "table", endings: [".csv", ".tsv", ".txt", ".dat", ".asc"] },
  ...PROGRAM_FORMATS,
  xlsx: { noun: "a workbook", yields: "table", endings: [".xlsx"], signature: "PK\x03\x04" },
  npy: { noun: "a NumPy array", yields: "table", endings: [".npy"], signature: "\x93NUMPY" },
  ...INSTRUMENTS,
  "bruker-bes3t": {
    noun: "a Bruker BES3T measurement",
    yields: "traces",
    endings: [".dsc", ".dta", ".xgf", ".ygf", ".zgf"],
  },
  "bruker-esp": {
    noun: "a Bruker ESP or WinEPR measurement",
    yields: "traces",
    endings: [".par", ".spc"],
    sharedEndings: [".par", ".spc"],
    description: /^(DOS +Format|(JSS|ANZ|RES|XPLS|HCF|GST)[ \t]+[-\d])/im,
  },
  specman: {
    noun: "a SpecMan4EPR measurement",
    yields: "traces",
    endings: [".exp", ".d01"],
    sharedEndings: [".exp"],
    description: /^\[(general|sweep)\]/im,
  },
  onnx: { noun: "an ONNX model", yields: "model", endings: [".onnx"] },
  npz: { noun: "an archive of NumPy weights", yields: "model", endings: [".npz"] },
  residua: { noun: "a fit session", yields: "session", endings: [".residua"] },
  ...REFUSALS,
  // It is known only by its shape, so every signature comes first.
  wrapped: { noun: "a pattern of wrapped counts", yields: "table", endings: [], signature: isWrapped },
} as const satisfies Record<string, Format>;

export type FormatId = keyof typeof ENTRIES;

/** The key of a table of readers, in which the type checker then finds a format that has none. */
export type FormatYielding<Yield extends Format["yields"]> = {
  [Id in FormatId]: (typeof ENTRIES)[Id]["yields"] extends Yield ? Id : never;
}[FormatId];

export const FORMATS: Readonly<Record<FormatId, Format>> = ENTRIES;

export function formatsYielding<Yield extends Format["yields"]>(...yields: Yield[]): FormatYielding<Yield>[] {
  const ids = Object.keys(FORMATS) as FormatYielding<Yield>[];
  return ids.filter((id) => yields.includes(FORMATS[id].yields as Yield));
}

export function hasEnding(name: string, ...ids: FormatId[]): boolean {
  return ids.some((id) => FORMATS[id].endings.some((ending) => name.toLowerCase().endsWith(ending)));
}

/** How much of a file is looked at to recognise it. */
export const START_BYTES = 4096;

export function startMatches(bytes: Uint8Array, sign: Signature | undefined): boolean {
  if (typeof sign === "string") return [...sign].every((letter, at) => bytes[at] === letter.charCodeAt(0));
  const start = bytes.subarray(0, START_BYTES);
  return (typeof sign === "function" ? sign(start) : sign?.test(startText(start))) ?? false;
}

/** The first format whose signature the file has. Text has none. */
export function formatBySignature(bytes: Uint8Array): FormatYielding<"table" | "refusal"> | undefined {
  return formatsYielding("table", "refusal").find((id) => startMatches(bytes, FORMATS[id].signature));
}
