/** Galactic (Thermo GRAMS) SPC, after the structures of Galactic's SPC.H. */
import { brief } from "../../base/words.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Table } from "../table.ts";
import {
  checkCounts,
  checkSize,
  damaged,
  evenSteps,
  numberColumn,
  type Scan,
  tableOfScans,
} from "./scans.ts";
import { type Quantity, X_TYPES, Y_TYPES } from "./spc-axes.ts";

const FLAGS = {
  short: 1,
  multiple: 4,
  randomZ: 8,
  orderedZ: 16,
  labels: 32,
  ownX: 64,
  listedX: 128,
} as const;
const [BIG_ENDIAN, OLD] = [0x4c, 0x4d];
const [HEADER_BYTES, OLD_HEADER_BYTES, SUBHEADER_BYTES, DIRECTORY_ENTRY_BYTES] = [512, 224, 32, 12];
/** In the place of an exponent. */
const FLOATING = -128;
/** The old format's type of z that stands for labels in text. */
const OLD_LABELS = 15;

interface Header {
  readonly exponent: number;
  /** Where each subfile has its own x, this is the offset of their directory, or 0. */
  readonly points: number;
  readonly first: number;
  readonly last: number;
  readonly subfiles: number;
  readonly zStep: number;
  readonly axes: readonly Quantity[];
}

class SpcFile {
  readonly isOld: boolean;
  readonly isLittle: boolean;
  readonly bytes: Uint8Array;
  readonly name: string;

  constructor(bytes: Uint8Array, name: string) {
    this.bytes = bytes;
    this.name = name;
    this.isOld = bytes[1] === OLD;
    this.isLittle = bytes[1] !== BIG_ENDIAN;
  }

  has(flag: keyof typeof FLAGS): boolean {
    return (this.bytes[0] & FLAGS[flag]) !== 0;
  }

  view(at: number, length: number): DataView {
    if (at + length > this.bytes.length)
      throw damaged(this.name, `it ends after ${this.bytes.length} bytes, but needs ${at + length}`);
    return new DataView(this.bytes.buffer, this.bytes.byteOffset + at, length);
  }

  floats(at: number, count: number): Float64Array {
    const view = this.view(at, 4 * count);
    return new Float64Array(count).map((_, index) => view.getFloat32(4 * index, this.isLittle));
  }

  bytesPerY(exponent: number): number {
    return this.has("short") && exponent !== FLOATING ? 2 : 4;
  }

  /** Signed fractions times 2^exponent. The old format has the more significant of two words first. */
  ordinates(at: number, count: number, exponent: number): Float64Array {
    if (exponent === FLOATING) return this.floats(at, count);
    const size = this.bytesPerY(exponent);
    const view = this.view(at, size * count);
    const integerAt = (offset: number): number => {
      if (size === 2) return view.getInt16(offset, this.isLittle);
      if (!this.isOld) return view.getInt32(offset, this.isLittle);
      return view.getInt16(offset, true) * 2 ** 16 + view.getUint16(offset + 2, true);
    };
    const scale = 2 ** (exponent - 8 * size);
    return new Float64Array(count).map((_, index) => scale * integerAt(size * index));
  }
}

function axesOf(file: SpcFile, types: readonly number[], labelsAt: number | undefined): Quantity[] {
  const text = labelsAt === undefined ? "" : new TextDecoder("latin1").decode(file.view(labelsAt, 30));
  const labels = text.split("\0");
  return [X_TYPES, Y_TYPES, X_TYPES].map((known, axis) =>
    labels[axis]?.trim() ? [labels[axis].trim()] : (known[types[axis]] ?? ["xyz"[axis]]),
  );
}

function newHeader(file: SpcFile): Header {
  const view = file.view(0, HEADER_BYTES);
  return {
    exponent: view.getInt8(3),
    points: view.getUint32(4, file.isLittle),
    first: view.getFloat64(8, file.isLittle),
    last: view.getFloat64(16, file.isLittle),
    subfiles: file.has("multiple") ? view.getUint32(24, file.isLittle) : 1,
    zStep: view.getFloat32(312, file.isLittle),
    axes: axesOf(file, [...file.bytes.subarray(28, 31)], file.has("labels") ? 218 : undefined),
  };
}

/** It does not say how many subfiles there are, so the length of the file tells. */
function oldHeader(file: SpcFile): Header {
  const view = file.view(0, OLD_HEADER_BYTES);
  const [points, first, last] = file.floats(4, 3);
  const exponent = view.getInt16(2, true);
  const room = (file.bytes.length - OLD_HEADER_BYTES) / (SUBHEADER_BYTES + points * file.bytesPerY(exponent));
  const zType = view.getUint16(18, true) >> 12;
  return {
    exponent,
    points,
    first,
    last,
    subfiles: file.has("multiple") ? Math.ceil(room) : 1,
    zStep: 0,
    axes: axesOf(file, [file.bytes[16], file.bytes[17], zType], zType === OLD_LABELS ? 194 : undefined),
  };
}

function sharedX(file: SpcFile, { points, first, last }: Header): Float64Array {
  // Before any room is made for a count that may be damaged.
  file.view(0, 2 * points);
  if (file.has("listedX") && !file.isOld) return file.floats(HEADER_BYTES, points);
  if (!Number.isFinite(first + last)) throw damaged(file.name, "its first or last x is no number");
  return evenSteps(first, last, points);
}

/** The z of evenly spaced subfiles follows from the first. */
function nameOfSubfile(file: SpcFile, header: Header, offsets: readonly number[], index: number): string {
  const [start, next] = file.floats(offsets[0] + 4, 2);
  const isListed = file.has("randomZ") || file.has("orderedZ") || file.has("ownX");
  const z = isListed ? file.floats(offsets[index] + 4, 1)[0] : start + index * (header.zStep || next - start);
  const isKnown = Number.isFinite(z) && (isListed || header.zStep !== 0 || next !== start);
  const [name, unit] = header.axes[2];
  return isKnown ? `${name} = ${brief(z, 6)}${unit ? ` ${unit}` : ""}` : `Spectrum ${index + 1}`;
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  checkSize(bytes, options.name);
  const file = new SpcFile(bytes, options.name);
  const header = file.isOld ? oldHeader(file) : newHeader(file);
  const { subfiles, points, axes } = header;
  const hasOwnX = file.has("ownX") && !file.isOld;
  checkCounts(file.name, hasOwnX ? 0 : points * subfiles, subfiles);
  const [[xName, xUnit], [yName, yUnit]] = axes;
  const shared = hasOwnX ? undefined : numberColumn(xName, sharedX(file, header), xUnit);
  const directory =
    hasOwnX && file.has("multiple") && points > 0
      ? file.view(points, DIRECTORY_ENTRY_BYTES * subfiles)
      : undefined;
  let at = file.isOld ? OLD_HEADER_BYTES : HEADER_BYTES + (file.has("listedX") && !hasOwnX ? 4 * points : 0);
  let total = 0;
  const offsets: number[] = [];
  const scans: Scan[] = [];
  for (let index = 0; index < subfiles; index++) {
    at = directory?.getUint32(DIRECTORY_ENTRY_BYTES * index, file.isLittle) ?? at;
    offsets.push(at);
    const subheader = file.view(at, SUBHEADER_BYTES);
    const count = hasOwnX ? subheader.getUint32(16, file.isLittle) : points;
    total += count;
    checkCounts(file.name, total);
    // Writers of floating values do not all repeat the mark in each subfile.
    const hasOwnExponent = file.has("multiple") && header.exponent !== FLOATING;
    const exponent = hasOwnExponent ? subheader.getInt8(1) : header.exponent;
    at += SUBHEADER_BYTES;
    const x = shared ?? numberColumn(xName, file.floats(at, count), xUnit);
    at += hasOwnX ? 4 * count : 0;
    const y = numberColumn(yName, file.ordinates(at, count, exponent), yUnit);
    at += file.bytesPerY(exponent) * count;
    if (count > 0) scans.push({ name: nameOfSubfile(file, header, offsets, index), columns: [x, y] });
  }
  return tableOfScans(scans, options);
}
