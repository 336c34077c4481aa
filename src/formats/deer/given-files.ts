/** The library's readers: the same as the app's, after checking what they were given. */
import * as z from "zod/mini";
import { validate } from "../../base/validate.ts";
import type { LoadedTrace, TraceFile } from "./loaded-trace.ts";
import { loadTraces, readTrace, readTraces, type TraceReading } from "./read-traces.ts";
import type { Selection } from "./recording.ts";

export type FileContent = Uint8Array | ArrayBuffer | string;

export interface BrukerFiles extends Selection {
  readonly dsc: FileContent;
  readonly dta: Uint8Array | ArrayBuffer;
  /** For an uneven time axis. */
  readonly xgf?: Uint8Array | ArrayBuffer;
  /** Without an extension; "trace" by default. */
  readonly name?: string;
}

const binary = z.union(
  [z.instanceof(Uint8Array), z.instanceof(ArrayBuffer)],
  "expected a Uint8Array or an ArrayBuffer",
);
const content = z.union([binary, z.string()], "expected a Uint8Array, an ArrayBuffer or a string");
const FILES = z.array(z.object({ name: z.string(), bytes: content }));
const position = z.int().check(z.gte(1));
const SELECTION = z.strictObject({
  channel: z.optional(position),
  slice: z.optional(
    z.union([position, z.enum(["each", "sum"])], 'expected a number from 1, "each" or "sum"'),
  ),
});
const BRUKER = z.strictObject({
  ...SELECTION.shape,
  dsc: content,
  dta: binary,
  xgf: z.optional(binary),
  name: z.optional(z.string()),
});

const toFile = (name: string, bytes: FileContent): TraceFile => ({
  name,
  bytes: typeof bytes === "string" ? new TextEncoder().encode(bytes) : new Uint8Array(bytes),
});

type GivenFiles = readonly { readonly name: string; readonly bytes: FileContent }[];

const toFiles = (files: GivenFiles): TraceFile[] =>
  validate(FILES, files, "file").map(({ name, bytes }) => toFile(name, bytes));

/** As a callback of `map`, a reader is given an index in the place of a selection. */
const checked = (selection: Selection): Selection =>
  typeof selection === "number" ? {} : validate(SELECTION, selection);

/** Reads spectrometers' files, text and NumPy arrays. A bad file is listed among the `failures`, and stops no other. */
export function readGivenTraces(files: GivenFiles, selection: Selection = {}): TraceReading {
  return readTraces(toFiles(files), checked(selection));
}

/** As `readTraces`, and workbooks too, which need a promise. */
export async function loadGivenTraces(files: GivenFiles, selection: Selection = {}): Promise<TraceReading> {
  return loadTraces(toFiles(files), checked(selection));
}

/** Reads one Bruker BES3T measurement, or throws an `InputError`. */
export function readBruker(files: BrukerFiles): LoadedTrace {
  const { name, dsc, dta, xgf, ...selection } = validate(BRUKER, files, "file");
  const parts = Object.entries({ DSC: dsc, DTA: dta, ...(xgf && { XGF: xgf }) });
  return readTrace(
    parts.map(([extension, bytes]) => toFile(`${name || "trace"}.${extension}`, bytes)),
    selection,
  );
}
