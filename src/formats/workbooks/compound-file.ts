/**
 * The streams of a Compound File ([MS-CFB]), in which .xls workbooks are kept. SheetJS has a reader of its own,
 * which a chain of sectors that runs in a circle sends on until memory runs out.
 */

const LAST_SECTOR = 0xfffffffa;
const HEADER_TABLE_SECTORS = 109;
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
const MINI_STREAM_LIMIT = 4096;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function wordsIn(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length >> 2 }, (_, at) => view.getUint32(4 * at, true));
}

function joined(store: Uint8Array, sectorBytes: number, sectors: readonly number[]): Uint8Array {
  const count = Math.ceil(store.length / sectorBytes);
  if (sectors.length > count || sectors.some((sector) => sector >= count)) throw new Error("it is cut short");
  const bytes = new Uint8Array(sectors.length * sectorBytes);
  for (const [at, sector] of sectors.entries())
    bytes.set(store.subarray(sector * sectorBytes, (sector + 1) * sectorBytes), at * sectorBytes);
  return bytes;
}

function chain(table: readonly number[], first: number): number[] {
  const sectors: number[] = [];
  for (let sector = first; sector <= LAST_SECTOR; sector = table[sector]) {
    if (sectors.push(sector) > table.length) throw new Error("its sectors run in a circle");
  }
  return sectors;
}

/** By their names in lower case. Of two with one name, such as an embedded workbook's, the first is kept. */
export function compoundStreams(bytes: Uint8Array): Map<string, () => Uint8Array> {
  const header = viewOf(bytes);
  const word = (at: number): number => header.getUint32(at, true);
  const sectorBytes = 2 ** header.getUint16(30, true);
  if (sectorBytes !== 512 && sectorBytes !== 4096) throw new Error("its header is faulty");
  const store = bytes.subarray(sectorBytes);
  const tableSectors = wordsIn(bytes.subarray(76, 76 + 4 * HEADER_TABLE_SECTORS));
  for (let next = word(68), left = word(72); next <= LAST_SECTOR && left > 0; left--) {
    if (tableSectors.length > bytes.length / sectorBytes) throw new Error("its sectors run in a circle");
    tableSectors.push(...wordsIn(joined(store, sectorBytes, [next])));
    next = tableSectors.pop() as number;
  }
  const table = wordsIn(joined(store, sectorBytes, tableSectors.slice(0, word(44))));
  const follow = (first: number): Uint8Array => joined(store, sectorBytes, chain(table, first));
  const directory = follow(word(48));
  const entries = viewOf(directory);
  const contentOf = (entry: number): Uint8Array => {
    const [first, size] = [entries.getUint32(entry + 116, true), entries.getUint32(entry + 120, true)];
    // Short streams lie in the root entry's stream, in small sectors with a table of their own.
    const content =
      size < MINI_STREAM_LIMIT
        ? joined(
            follow(entries.getUint32(116, true)),
            MINI_SECTOR_BYTES,
            chain(wordsIn(follow(word(60))), first),
          )
        : follow(first);
    if (content.length < size) throw new Error("it is cut short");
    return content.subarray(0, size);
  };
  const streams = new Map<string, () => Uint8Array>();
  for (let entry = directory.length - ENTRY_BYTES; entry > 0; entry -= ENTRY_BYTES) {
    const name = new TextDecoder("utf-16le")
      .decode(directory.subarray(entry, entry + 64))
      .replace(/\0.*/s, "");
    streams.set(name.toLowerCase(), () => contentOf(entry));
  }
  return streams;
}
