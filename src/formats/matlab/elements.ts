/** The tagged data elements of a Level 5 MAT-file (MathWorks, "MAT-File Format", chapter 1). */
import { Inflate } from "fflate";
import { inflated } from "../archive.ts";
import { NUMBERS } from "../numpy/npy.ts";

export interface Element {
  readonly type: number;
  readonly data: Uint8Array;
  readonly isLittleEndian: boolean;
}

export const MATRIX = 14;
export const COMPRESSED = 15;

/** NumPy's names for the types of numbers, by their codes. The last three hold Unicode text. */
const NUMBER_TYPES: Readonly<Record<number, string>> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
  16: "u1",
  17: "u2",
  18: "u4",
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The elements that follow one another in these bytes. */
export function* elementsIn({ data, isLittleEndian }: Omit<Element, "type">): Generator<Element, undefined> {
  const view = viewOf(data);
  for (let at = 0; at < data.length; ) {
    const word = view.getUint32(at, isLittleEndian);
    // Up to four bytes of data share the tag's eight, with their count in the upper half of its first word.
    const isSmall = word >>> 16 !== 0;
    const type = word & 0xffff;
    const [start, size] = isSmall ? [at + 4, word >>> 16] : [at + 8, view.getUint32(at + 4, isLittleEndian)];
    if (start + size > data.length || (isSmall && size > 4)) throw new Error("it is cut short");
    yield { type, data: data.subarray(start, start + size), isLittleEndian };
    at = isSmall ? at + 8 : start + (type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
  }
}

export function countOf({ type, data }: Element): number {
  if (!(type in NUMBER_TYPES)) throw new Error(`it has numbers of the unknown type ${type}`);
  return data.length / Number(NUMBER_TYPES[type][1]);
}

export function numbersOf(element: Element): Float64Array {
  const values = new Float64Array(countOf(element));
  const [view, type] = [viewOf(element.data), NUMBER_TYPES[element.type]];
  const [read, width] = [NUMBERS[type], Number(type[1])];
  return values.map((_, at) => read(view, at * width, element.isLittleEndian));
}

/** RFC 1950, section 8.2. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % 65_521;
    high = (high + low) % 65_521;
  }
  return high * 65_536 + low;
}

/** The element within a compressed one. `reserve` is told its size first, and may refuse it. */
export function unpacked({ data, isLittleEndian }: Element, reserve: (bytes: number) => void): Element {
  const packed = data.subarray(2, -4);
  const head: number[] = [];
  const stream = new Inflate((chunk) => head.push(...chunk.subarray(0, 8)));
  for (let at = 0; head.length < 8 && at < packed.length; at += 512)
    stream.push(packed.subarray(at, at + 512), at + 512 >= packed.length);
  const size = 8 + viewOf(Uint8Array.from(head)).getUint32(4, isLittleEndian);
  reserve(size);
  const content = inflated(packed, size);
  if (content === undefined || adler32(content) !== viewOf(data).getUint32(data.length - 4))
    throw new Error("a compressed variable fails its checksum");
  return elementsIn({ data: content, isLittleEndian }).next().value as Element;
}
