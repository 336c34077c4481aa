/**
 * The HDF5 library never returns from a global heap in which an object has no length, as one damaged byte can cause.
 * The layout is in the HDF5 File Format Specification, II.A and III.E.
 */

const FILE_SIGNATURE = "\x89HDF\r\n\x1a\n";
const HEAP_SIGNATURE = "GCOL\x01";
/** Of a heap and of each object in it, where lengths take eight bytes. */
const HEADER_BYTES = 16;

function* placesOf(signature: string, bytes: Uint8Array): Generator<number, undefined> {
  const [first, ...rest] = Array.from(signature, (letter) => letter.charCodeAt(0));
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (rest.every((code, k) => bytes[at + 1 + k] === code)) yield at;
  }
}

export function checkHeaps(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const superblock = placesOf(FILE_SIGNATURE, bytes).next().value ?? 0;
  const lengthBytes = bytes[superblock + (bytes[superblock + 8] < 2 ? 14 : 10)];
  const lengthAt = (at: number): number =>
    lengthBytes === 8 ? Number(view.getBigUint64(at, true)) : view.getUint32(at, true);
  for (const start of placesOf(HEAP_SIGNATURE, bytes)) {
    // Five bytes of a large file's numbers may spell the signature, but hardly with the three zeros after it.
    const isChance = bytes.subarray(start + 5, start + 8).some((byte) => byte !== 0);
    const end = isChance ? start : start + lengthAt(start + 8);
    for (let at = start + HEADER_BYTES; at + HEADER_BYTES <= end; ) {
      // Object 0 is the free space, whose length includes its header.
      const length = lengthAt(at + 8);
      const step = view.getUint16(at, true) === 0 ? length : HEADER_BYTES + 8 * Math.ceil(length / 8);
      at += step;
      if (step === 0 || at > end) throw new Error("its heap of text is faulty");
    }
  }
}
