/** How instruments' files are recognised. Like the registry, it imports no reader. */

/** The version byte alone is a letter, K, L or M, so the rest of the header must make sense too. */
function isSpc(start: Uint8Array): boolean {
  const [flags, version] = start;
  if (start.length < 32 || version < 0x4b || version > 0x4d) return false;
  const ownAxesWithoutAxes = (flags & 0xc0) === 0x40;
  const isPadded = start.subarray(0, 256).some((byte, at) => byte === 0 && start[at + 1] === 0);
  if (ownAxesWithoutAxes || !isPadded) return false;
  const header = new DataView(start.buffer, start.byteOffset);
  const points = version === 0x4d ? header.getFloat32(4, true) : header.getUint32(4, version === 0x4b);
  return Number.isInteger(points) && points >= 0 && points < 2 ** 29;
}

/** After comments: the version, or three or more options, since "# Hz dB" may head any table. */
const TOUCHSTONE =
  /^(?:\s*![^\r\n]*[\r\n])*\s*(?:\[Version\][ \t]+2\.|#(?:[ \t]*(?:[kMG]?Hz|[SYZHG]|MA|DB|RI|R(?:[ \t]+[\d.][\d.e+-]*)+)(?![^\s!])){3,5}[ \t]*[!\r\n](?<=(?:MA|DB|RI|R[ \t]+[\d.])[^\r\n]*.))/is;

export const INSTRUMENTS = {
  jcamp: {
    noun: "a JCAMP-DX spectrum",
    yields: "table",
    endings: [".jdx", ".dx", ".jcm", ".jcamp"],
    signature:
      /^(?=[\s\S]*^[ \t]*##[ \t]*(?:JCAMP[-_ ]?[DC][XS]|DATA[-_ ]?TYPE|XYDATA|XYPOINTS|PEAK ?TABLE|[XY]FACTOR)[ \t]*=)[ \t]*##[ \t]*(?:TITLE|JCAMP[-_ ]?DX)[ \t]*=/im,
  },
  spc: { noun: "a Galactic SPC spectrum", yields: "table", endings: [".spc"], signature: isSpc },
  xrdml: { noun: "an XRDML pattern", yields: "table", endings: [".xrdml"], signature: /<xrdMeasurements\b/ },
  gamry: {
    noun: "a Gamry measurement",
    yields: "table",
    endings: [".dta"],
    signature: /^(?:EXPLAIN|VFP600)[ \t]*[\r\n]/,
  },
  biologic: {
    noun: "a BioLogic export",
    yields: "table",
    endings: [".mpt"],
    signature: /^(?:(?:EC|BT)-Lab ASCII FILE|(?:[^\t\r\n]+\t)*freq\/Hz\tRe\(Z\)\/Ohm\t-Im\(Z\)\/Ohm)/,
  },
  zplot: {
    noun: "a ZPlot or Autolab spectrum",
    yields: "table",
    endings: [".z"],
    signature: /^"?(?:ZPLOT\d* ASCII|(?:Z60W?|ZPlotW?|ZView\w*)[\w ]{0,20} (?:Data )?File: Version)/i,
  },
  touchstone: {
    noun: "a Touchstone network",
    yields: "table",
    endings: [".s1p", ".s2p", ".s3p", ".s4p"],
    signature: TOUCHSTONE,
  },
} as const;

/** Touchstone 1 states its number of ports in the file's ending alone, and may leave out every option. */
export function portsByName(file: string): number | undefined {
  const digits = /\.[syzhg]([1-9]\d*)p$/i.exec(file)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
