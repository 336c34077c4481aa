import { crc32 } from "../crc32.ts";

const SIGNATURE_BYTES = 8;
/** A chunk is its length, its type, its data and a checksum. All but the data take four bytes. */
const FRAME_BYTES = 12;
const METRES_PER_INCH = 0.0254;

/** pHYs: pixels per unit along x and y, and 1 for the metre as that unit. */
function resolutionChunk(dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(FRAME_BYTES + 9);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / METRES_PER_INCH));
  chunk[16] = 1;
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

/** The pieces of the same PNG with its resolution recorded, so that it is placed at its size in millimetres. */
export function withResolution(png: Uint8Array<ArrayBuffer>, dpi: number): Uint8Array<ArrayBuffer>[] {
  const view = new DataView(png.buffer, png.byteOffset);
  const pieces = [png.subarray(0, SIGNATURE_BYTES)];
  for (let at = SIGNATURE_BYTES; at < png.length; ) {
    const end = at + FRAME_BYTES + view.getUint32(at);
    const type = String.fromCharCode(...png.subarray(at + 4, at + 8));
    if (type !== "pHYs") pieces.push(png.subarray(at, end));
    if (type === "IHDR") pieces.push(resolutionChunk(dpi));
    at = end;
  }
  return pieces;
}
