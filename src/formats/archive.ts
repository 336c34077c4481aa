import { Inflate } from "fflate";
import { InputError } from "../base/errors.ts";
import { crc32 } from "./crc32.ts";

// fflate's own unzip checks no checksums, so that a flipped bit would become a wrong weight, and it does not stop
// at the size that an entry declares. Hence this reader of the ZIP directory (PKWARE's APPNOTE, 4.3 and 4.5.3).

export interface Entry {
  readonly name: string;
  readonly size: number;
  readonly unpack: () => Uint8Array;
}

/** What the archive is to the user, for its errors. */
export interface ArchiveKind {
  readonly code: string;
  /** It follows "the" or "an". */
  readonly noun: string;
  readonly file?: string;
}

const ANY_ARCHIVE: ArchiveKind = { code: "archive", noun: "archive" };
const MOST_BYTES = 2 ** 31;
const IN_ZIP64 = 0xffffffff;
const INFLATE_STEP = 16_384;

function damaged({ code, noun, file }: ArchiveKind, cause: string): InputError {
  return new InputError(code, `The ${noun}${file ? ` ${file}` : ""} is damaged: ${cause}.`, { file });
}

/** Undefined if the data do not unpack to `size` bytes. */
export function inflated(packed: Uint8Array, size: number): Uint8Array | undefined {
  // Deflate packs by a factor of 1,032 at most.
  if (size > packed.length * 1032) return undefined;
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += INFLATE_STEP)
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
  } catch {
    return undefined;
  }
  return filled === size ? bytes : undefined;
}

/** The unpacked size, the packed size and the offset of the entry whose directory record is at `at`. */
function extentOf(view: DataView, at: number): number[] {
  let extra = at + 46 + view.getUint16(at + 28, true);
  const end = extra + view.getUint16(at + 30, true);
  while (extra < end && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true);
  let wide = 0;
  return [24, 20, 42].map((field) => {
    const value = view.getUint32(at + field, true);
    return value === IN_ZIP64 && extra < end
      ? Number(view.getBigUint64(extra + 4 + 8 * wide++, true))
      : value;
  });
}

function entryAt(bytes: Uint8Array, view: DataView, at: number, kind: ArchiveKind): Entry {
  const nameAt = (start: number, length: number): string =>
    new TextDecoder().decode(bytes.subarray(start, start + length));
  const name = nameAt(at + 46, view.getUint16(at + 28, true));
  const [size, packedSize, local] = extentOf(view, at);
  const [method, checksum] = [view.getUint16(at + 10, true), view.getUint32(at + 16, true)];
  const nameLength = view.getUint16(local + 26, true);
  if (nameAt(local + 30, nameLength) !== name)
    throw damaged(kind, "its directory does not match its contents");
  const start = local + 30 + nameLength + view.getUint16(local + 28, true);
  const unpack = (): Uint8Array => {
    if (method !== 0 && method !== 8) throw damaged(kind, `${name} is packed by a method other than deflate`);
    const packed = bytes.subarray(start, start + packedSize);
    const content = method === 0 ? packed : inflated(packed, size);
    if (content?.length !== size || crc32(content) !== checksum)
      throw damaged(kind, `${name} fails its checksum`);
    return content;
  };
  return { name, size, unpack };
}

function readDirectory(bytes: Uint8Array, kind: ArchiveKind): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const earliest = Math.max(0, bytes.length - 22 - 65_535);
  let end = bytes.length - 22;
  while (end >= earliest && view.getUint32(end, true) !== 0x06054b50) end--;
  if (end < earliest) {
    const { code, noun, file } = kind;
    throw new InputError(code, `${file ?? "This"} is not an ${noun}, or it is cut short.`, { file });
  }
  const first = view.getUint32(end + 16, true);
  let at = first;
  const entries = Array.from({ length: view.getUint16(end + 10, true) }, () => {
    if (view.getUint32(at, true) !== 0x02014b50) throw damaged(kind, "its directory cannot be read");
    const entry = entryAt(bytes, view, at, kind);
    at += [28, 30, 32].reduce((length, field) => length + view.getUint16(at + field, true), 46);
    return entry;
  });
  if (at - first !== view.getUint32(end + 12, true)) throw damaged(kind, "its directory is incomplete");
  return entries;
}

/** The entries of an archive, which are unpacked on demand. */
export function openArchive(bytes: Uint8Array, kind: ArchiveKind = ANY_ARCHIVE): Entry[] {
  try {
    const entries = readDirectory(bytes, kind);
    if (entries.reduce((total, { size }) => total + size, 0) <= MOST_BYTES) return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged(kind, "its directory points outside the file") : error;
  }
  const { noun, file } = kind;
  throw new InputError("limit", `${file ?? `The ${noun}`} unpacks to more than the limit of 2 GB.`, { file });
}
