/** The first bytes of a file as text, well enough to recognise it. */
export function startText(start: Uint8Array): string {
  const mark = (start[0] << 8) | start[1];
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(start);
}
