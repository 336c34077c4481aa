import { type Zippable, zipSync } from "fflate";
import { InputError } from "../../base/errors.ts";
import { type Entry, openArchive } from "../../formats/archive.ts";
import { damaged } from "./damage.ts";
import { bytesOf, pack } from "./pack.ts";
import { restore } from "./restore.ts";
import type { Session } from "./session.ts";

export interface Limit {
  readonly bytes: number;
  readonly text: string;
}

export const FILE_LIMIT: Limit = { bytes: 2 ** 31, text: "2 GB" };

const MANIFEST = "manifest.json";
const FOLDER = "arrays/";
/** A ZIP directory counts its entries in 16 bits. */
const MOST_ARRAYS = 65_000;
/** Measured values hardly shrink, and deflating them would hold the page up. */
const LARGEST_DEFLATED = 2 ** 20;
/** Fixed, so that equal sessions give equal bytes. */
const MODIFIED = new Date(2000, 0, 1);

export function tooLarge(source: string, limit: Limit): InputError {
  return new InputError("limit", `${source} unpacks to more than the limit of ${limit.text}.`);
}

/** Refuses to write what `readSession` would refuse to read. */
export function writeSession(session: Session, limit: Limit = FILE_LIMIT): Uint8Array {
  const { manifest, arrays } = pack(session);
  if (arrays.size > MOST_ARRAYS)
    throw new InputError("limit", "This session has more than the limit of 65,000 columns in all.");
  const entries: Zippable = {};
  let total = 0;
  const add = (name: string, bytes: Uint8Array): void => {
    total += bytes.length;
    if (total > limit.bytes) throw tooLarge("This session", limit);
    entries[name] = [bytes, { level: bytes.length > LARGEST_DEFLATED ? 0 : 6 }];
  };
  add(MANIFEST, new TextEncoder().encode(manifest));
  for (const [name, array] of arrays) add(FOLDER + name, bytesOf(array));
  return zipSync(entries, { mtime: MODIFIED });
}

function entriesOf(bytes: Uint8Array, source: string, limit: Limit): Map<string, Entry> {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b)
    throw new InputError("not-a-session", `${source} is not a Residua fit session.`);
  let entries: Entry[];
  try {
    entries = openArchive(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw error.code === "limit"
      ? tooLarge(source, limit)
      : damaged(source, "it is cut short, or its directory cannot be read");
  }
  // No entry unpacks beyond the size that it declares, so this settles the limit before any work is done.
  if (entries.reduce((total, { size }) => total + size, 0) > limit.bytes) throw tooLarge(source, limit);
  return new Map(entries.map((entry) => [entry.name, entry]));
}

export function readSession(bytes: Uint8Array, source: string, limit: Limit = FILE_LIMIT): Session {
  const entries = entriesOf(bytes, source, limit);
  const read = (name: string): Uint8Array | undefined => {
    try {
      return entries.get(name)?.unpack();
    } catch {
      throw damaged(source, `${name} fails its checksum, or is packed by a method other than deflate`);
    }
  };
  const manifest = read(MANIFEST);
  if (manifest === undefined)
    throw new InputError("not-a-session", `${source} is not a Residua fit session: it has no manifest.`);
  if (manifest.length > 2 ** 28) throw damaged(source, "its manifest is larger than 256 MB");
  return restore({
    source,
    manifest: new TextDecoder().decode(manifest),
    bytesOf: (name: string): Uint8Array | undefined => read(FOLDER + name),
  });
}
