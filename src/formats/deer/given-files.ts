/** The library's readers: the same as the app's, after checking what they were given. */
import * as z from "zod/mini";
import { validate } from "../../base/validate.ts";
import {
  type LoadedTrace,
  loadTraces,
  readTrace,
  readTraces,
  type TraceFile,
  type TraceReading,
} from "./read-traces.ts";

export type FileContent = Uint8Array | ArrayBuffer | string;

export interface BrukerFiles {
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
const BRUKER = z.strictObject({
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

/** Reads Bruker measurements, text and NumPy arrays. A bad file is listed among the `failures`, and stops no other. */
export function readGivenTraces(files: GivenFiles): TraceReading {
  return readTraces(toFiles(files));
}

/** As `readTraces`, and .xlsx workbooks too. */
export async function loadGivenTraces(files: GivenFiles): Promise<TraceReading> {
  return loadTraces(toFiles(files));
}

/** Reads one Bruker BES3T measurement, or throws an `InputError`. */
export function readBruker(files: BrukerFiles): LoadedTrace {
  const { name, dsc, dta, xgf } = validate(BRUKER, files, "file");
  const parts = Object.entries({ DSC: dsc, DTA: dta, ...(xgf && { XGF: xgf }) });
  return readTrace(parts.map(([extension, bytes]) => toFile(`${name || "trace"}.${extension}`, bytes)));
}
