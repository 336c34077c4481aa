/** The pieces of the WebAssembly binary format that instructions and modules share. */

export type ValueType = "i32" | "f64" | "v128";

/**
 * One byte in each character. Engines join strings without copying them and in native code, which matters because a
 * kernel is assembled once, before any of this has been optimised.
 */
export type Bytes = string;

export const bytes: (...values: number[]) => Bytes = String.fromCharCode;

export const TYPE_CODES: Readonly<Record<ValueType, Bytes>> = { i32: "\x7f", f64: "\x7c", v128: "\x7b" };

/** Unsigned LEB128. */
export function unsigned(value: number): Bytes {
  return value < 0x80 ? bytes(value) : bytes((value & 0x7f) | 0x80) + unsigned(value >>> 7);
}

/** Signed LEB128 of a 32-bit integer. */
export function signed(value: number): Bytes {
  return value >= -0x40 && value < 0x40
    ? bytes(value & 0x7f)
    : bytes((value & 0x7f) | 0x80) + signed(value >> 7);
}

export const float = (value: number): Bytes => bytes(...new Uint8Array(Float64Array.of(value).buffer));

export const list = (items: readonly Bytes[]): Bytes => unsigned(items.length) + items.join("");

/** Prefixed with the length. A name in ASCII is its own bytes. */
export const sized = (content: Bytes): Bytes => unsigned(content.length) + content;

export function toBinary(content: Bytes): Uint8Array<ArrayBuffer> {
  const binary = new Uint8Array(content.length);
  for (let at = 0; at < content.length; at++) binary[at] = content.charCodeAt(at);
  return binary;
}
