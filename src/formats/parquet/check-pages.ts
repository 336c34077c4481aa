/**
 * hyparquet believes the counts in a page, so one damaged byte can make it fill gigabytes. These checks come first
 * (apache/parquet-format: "Data Pages", "Checksumming" and Encodings.md).
 */
import type { ColumnMetaData, Compressors, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { crc32 } from "../crc32.ts";

type PageHeader = ReturnType<typeof parquetHeader>;

/** Writers fill their last bit-packed run up to a block. */
const MOST_PADDING = 4096;

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

/** The number of values in runs of the hybrid of run lengths and bit packing, up to `most`. */
function countRuns(bytes: Uint8Array, bitWidth: number, most: number): number {
  const reader = readerOf(bytes);
  let count = 0;
  while (count < most && reader.offset < bytes.length) {
    const header = readVarInt(reader) >>> 0;
    const [isPacked, length] = [header & 1, header >>> 1];
    count += isPacked ? 8 * length : length;
    reader.offset += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
  }
  if (count > most + MOST_PADDING || bitWidth > 32)
    throw new Error("a page has more values than it declares");
  return count;
}

function checkRuns(
  header: PageHeader,
  stored: Uint8Array,
  element: SchemaElement,
  unpack: (bytes: Uint8Array, size: number) => Uint8Array,
): void {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  const { num_values: count, encoding } = (first ?? second) as NonNullable<typeof first>;
  const isOptional = element.repetition_type !== "REQUIRED";
  let [levels, values] = [stored, stored];
  if (second) {
    const end = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    if (second.repetition_levels_byte_length !== 0 || !(second.num_nulls >= 0 && second.num_nulls <= count))
      throw new Error("a page's header is faulty");
    levels = stored.subarray(0, end);
    values = second.is_compressed ? unpack(stored.subarray(end), size - end) : stored.subarray(end);
  } else {
    const page = unpack(stored, size);
    const end = isOptional ? 4 + readerOf(page).view.getUint32(0, true) : 0;
    [levels, values] = [page.subarray(4, end), page.subarray(end)];
  }
  if (isOptional && countRuns(levels, 1, count) < count)
    throw new Error("a page has fewer values than it declares");
  if (!/RLE|DICTIONARY/.test(encoding)) return;
  if (element.type === "BOOLEAN") countRuns(values.subarray(4), 1, count);
  else if (values[0] > 0) countRuns(values.subarray(1), values[0], count);
}

/** Throws unless the pages of a flat column hold `rows` values in the room that the footer gives them. */
export function checkPages(
  bytes: Uint8Array,
  chunk: ColumnMetaData,
  element: SchemaElement,
  rows: number,
  compressors: Compressors,
): void {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const pages = bytes.subarray(start, start + Number(chunk.total_compressed_size));
  const reader = readerOf(pages);
  const unpack = (stored: Uint8Array, size: number): Uint8Array =>
    size === 0 ? new Uint8Array(0) : decompressPage(stored, size, chunk.codec, compressors);
  const fault = (problem: string): Error => new Error(`a page of "${element.name}" ${problem}`);
  let [seen, room] = [0, Number(chunk.total_uncompressed_size)];
  while (seen < rows) {
    const header = parquetHeader(reader);
    const { compressed_page_size: packedSize, uncompressed_page_size: size, crc } = header;
    const stored = pages.subarray(reader.offset, reader.offset + packedSize);
    reader.offset += packedSize;
    room -= size;
    if (stored.length !== packedSize || !(size >= 0 && room >= 0)) throw fault("has the wrong size");
    if (crc !== undefined && crc >>> 0 !== crc32(stored)) throw fault("fails its checksum");
    if (header.type === "DICTIONARY_PAGE") {
      if (!(Number(header.dictionary_page_header?.num_values) <= 8 * size)) throw fault("has the wrong size");
      continue;
    }
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? -1;
    seen += count;
    if (count < 0 || seen > rows) throw fault("has the wrong number of rows");
    checkRuns(header, stored, element, unpack);
  }
}
