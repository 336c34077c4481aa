/** Passes on only the records of an .xls stream that bear on the values of cells ([MS-XLS] 2.1.4 and 2.3). */

const RECORD = { formula: 0x06, end: 0x0a, password: 0x2f, continuation: 0x3c, sheet: 0x85, begin: 0x809 };
/** Most types have a code for Excel 2, and others for later versions. */
const KEPT: ReadonlySet<number> = new Set(
  Object.values({
    structure: [0x09, 0x209, 0x409, RECORD.begin, RECORD.end, RECORD.sheet, 0x8f, 0x00, 0x200],
    codePageAndCalendar: [0x42, 0x22],
    formats: [0x1e, 0x41e, 0x43, 0x243, 0x443, 0xe0, 0x44],
    numbers: [0x02, 0x03, 0x203, 0x27e, 0xbd],
    text: [0x04, 0x204, 0xd6, 0xfc, 0xfd],
    booleansAndErrors: [0x05, 0x205],
    formulasAndTheirText: [RECORD.formula, 0x206, 0x406, 0x07, 0x207],
  }).flat(),
);
/** From Excel 5 on, a formula's tokens follow its cell, value and flags. */
const FORMULA_TOKENS = 24;

/**
 * SheetJS then never parses drawings, names or the tokens of formulas, whose counts it trusts. It would also give the
 * cells before a break in the records as if they were all. Undefined if the stream has a password.
 */
export function cellRecords(stream: Uint8Array): Uint8Array | undefined {
  const view = new DataView(stream.buffer, stream.byteOffset, stream.length);
  const kept = new Uint8Array(stream.length);
  const isRecent = view.getUint16(0, true) === RECORD.begin && stream[5] >= 5;
  const sheets: number[] = [];
  const beginnings = new Map<number, number>();
  let [length, last, isKept] = [0, 0, false];
  for (let at = 0; at + 4 <= stream.length; ) {
    const [type, end] = [view.getUint16(at, true), at + 4 + view.getUint16(at + 2, true)];
    if (type === RECORD.password) return undefined;
    if (last === RECORD.end && (type & 0xff) !== 0x09) break;
    if (type !== RECORD.continuation) isKept = KEPT.has(type);
    if (type === RECORD.begin) beginnings.set(at, length);
    if (type === RECORD.sheet && isRecent) sheets.push(length + 4);
    if (isKept) {
      const hasTokens = isRecent && (type & 0xff) === RECORD.formula;
      kept.set(stream.subarray(at, hasTokens ? Math.min(end, at + FORMULA_TOKENS) : end), length);
      length += end - at;
    }
    [at, last] = [end, type];
  }
  if (last !== RECORD.end) throw new Error("it is cut short");
  // The list of sheets says where each begins.
  const moved = new DataView(kept.buffer);
  for (const at of sheets) {
    const beginning = beginnings.get(moved.getUint32(at, true));
    if (beginning === undefined) throw new Error("one of its sheets is missing");
    moved.setUint32(at, beginning, true);
  }
  return kept.subarray(0, length);
}
