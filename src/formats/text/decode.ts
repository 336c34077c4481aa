import { fileError, InputError } from "../../base/errors.ts";
import { NOT_TEXT } from "../refusals.ts";

export interface Decoded {
  /** UTF-8 without a byte-order mark. For a UTF-8 file this is a view, not a copy. */
  readonly bytes: Uint8Array;
  readonly encoding: string;
  /** The encoding is a legacy code page, which a file cannot declare. */
  readonly guessed: boolean;
}

export const SAMPLE_BYTES = 1 << 20;
const END_OF_FILE_MARK = 0x1a;

/** Longest first, since the mark of UTF-32LE begins with that of UTF-16LE. */
const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

function markedEncoding(bytes: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

function detect(sample: Uint8Array): string {
  // Digits in UTF-16 leave every second byte zero.
  const zeros = [0, 0];
  for (let index = 0; index < sample.length; index++) if (sample[index] === 0) zeros[index & 1]++;
  if (zeros[1] > sample.length / 4 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > sample.length / 4 && zeros[1] < zeros[0] / 8) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(sample, { stream: true });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

function decoderFor(encoding: string, file: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    const message = `${file} cannot be read as "${encoding}". Encodings include utf-8, utf-16le, windows-1252 and shift_jis.`;
    throw new InputError("unknown-encoding", message, { file });
  }
}

function transcode(source: Uint8Array, decoder: TextDecoder): Uint8Array {
  if (decoder.encoding === "utf-8") return source;
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  return new TextEncoder().encode(decoder.decode(source, { stream: true }) + decoder.decode());
}

/** Drops a byte-order mark, and the padding or Ctrl-Z with which some loggers end a file. */
export function trim(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (markedEncoding(bytes.subarray(start)) === "utf-8") start += 3;
  let end = bytes.length;
  while (end > start && (bytes[end - 1] === 0 || bytes[end - 1] === END_OF_FILE_MARK)) end--;
  // A plain view, so that the row loop sees one kind of array whether or not it was given a Node Buffer.
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

function looksBinary(sample: Uint8Array): boolean {
  let controls = 0;
  for (const byte of sample) if (byte < 9 || (byte > 13 && byte < 27)) controls++;
  return controls > 2 + sample.length / 100;
}

export function decode(source: Uint8Array | string, file: string, requested?: string): Decoded {
  if (typeof source === "string") return decode(new TextEncoder().encode(source), file, "utf-8");
  const declared = markedEncoding(source) ?? requested;
  const decoder = decoderFor(declared ?? detect(source.subarray(0, SAMPLE_BYTES)), file);
  const bytes = trim(transcode(source, decoder));
  if (looksBinary(bytes.subarray(0, 8192)))
    throw fileError("binary-file", file, `is a binary file, ${NOT_TEXT}`);
  const { encoding } = decoder;
  return { bytes, encoding, guessed: declared === undefined && !encoding.startsWith("utf") };
}
