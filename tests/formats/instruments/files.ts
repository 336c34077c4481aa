/** Small files of each instrument format, written from the formats' descriptions. */
import { readTableFile } from "../../../src/formats/read-file.ts";

export const open = (content, options = {}) => readTableFile(content, { name: "file", ...options });
export const valuesOf = (table) => table.columns.map(({ values }) => [...values]);
export const namesOf = (table) => table.columns.map(({ name }) => name);
export const codesOf = (table) => table.warnings.map(({ code }) => code);

const lettered = (positive, negative) => (number) =>
  (number < 0 ? negative : positive)[String(Math.abs(number))[0]] + String(Math.abs(number)).slice(1);
const squeezed = lettered("@ABCDEFGHI", " abcdefghi");
const difference = lettered("%JKLMNOPQR", " jklmnopqr");
const repeats = lettered(" STUVWXYZs");

function withRepeats(tokens) {
  let text = "";
  for (let at = 0, end = 0; at < tokens.length; at = end) {
    while (tokens[end] === tokens[at]) end++;
    text += tokens[at] + (end - at > 1 ? repeats(end - at) : "");
  }
  return text;
}

const differences = (ys) => ys.map((y, at) => (at === 0 ? squeezed(y) : difference(y - ys[at - 1])));

export const PACKINGS = {
  AFFN: (ys) => ` ${ys.join(" ")}`,
  exponents: (ys) => ` ${ys.map((y) => y.toExponential().toUpperCase()).join(", ")}`,
  PAC: (ys) => ys.map((y) => (y < 0 ? y : `+${y}`)).join(""),
  SQZ: (ys) => ys.map(squeezed).join(""),
  SQZDUP: (ys) => withRepeats(ys.map(squeezed)),
  DIF: (ys) => differences(ys).join(""),
  DIFDUP: (ys) => withRepeats(differences(ys)),
};

/** x runs from 100 in steps of 2, and y is a quarter of `ys`. */
export function jcamp(ys, packing = "DIFDUP", perLine = 5, title = "Test") {
  const overlap = Number(packing.startsWith("DIF"));
  const lines = [];
  for (let at = 0; at < ys.length; at += perLine)
    lines.push(50 + at + PACKINGS[packing](ys.slice(at, at + perLine + overlap)));
  return `##TITLE= ${title}\n##JCAMP-DX= 4.24 $$ comment\n##XUNITS= 1/CM\n##YUNITS= ABSORBANCE\n##XFACTOR= 2\n##YFACTOR= 0.25
##FIRSTX= 100\n##LASTX= ${98 + 2 * ys.length}\n##NPOINTS= ${ys.length}\n##FIRSTY= ${ys[0] / 4}\n##XYDATA= (X++(Y..Y))\n${lines.join("\n")}\n##END=\n`;
}

export const NTUPLES = `##TITLE= Decay\n##JCAMP-DX= 5.00\n##NTUPLES= NMR FID\n##VAR_NAME= TIME, FID/REAL, FID/IMAG, PAGE
##SYMBOL= X, R, I, N\n##VAR_DIM= 4, 4, 4, 2\n##UNITS= SECONDS, ARBITRARY UNITS, ARBITRARY UNITS,\n##FIRST= 0, 2, -10, 1
##LAST= 0.3, 8, -40, 2\n##FACTOR= 0.1, 2, 10, 1\n##PAGE= N=1\n##DATA TABLE= (X++(R..R)), XYDATA\n0AJU\n3D
##PAGE= N=2\n##DATA TABLE= (X++(I..I)), XYDATA\n0abcd\n##END NTUPLES= NMR FID\n##END=\n`;

/** `subfiles` hold `ys` as stored. Without listed x, x runs from 10 to 30. */
export function spc({ version = 0x4b, short = false, exponent = 32, x, subfiles, directory = false }) {
  const [isOld, little, ownX] = [version === 0x4d, version !== 0x4c, "x" in subfiles[0]];
  const view = new DataView(new ArrayBuffer(2000));
  let at = isOld ? 224 : 512;
  const put = (type, ...values) => {
    for (const value of values) {
      view[`set${type}`](at, value, little);
      at += Number(/\d+/.exec(type)) / 8;
    }
  };
  const putY = (y, power) => {
    if (power === -128) put("Float32", y);
    else if (short) put("Int16", y);
    else if (isOld) put("Int16", y >> 16, y & 0xffff);
    else put("Int32", y);
  };
  put("Float32", ...(x ?? []));
  const offsets = subfiles.map(({ ys, x: own = [], exponent: power = exponent }, index) => {
    const start = at;
    put("Int8", 0, subfiles.length > 1 ? power : 0, 0, 0);
    put("Float32", 5 * index, 5 * index + 5, 0);
    put("Uint32", own.length, 0, 0, 0);
    put("Float32", ...own);
    for (const y of ys) putY(y, power);
    return start;
  });
  const points = ownX ? Number(directory) * at : subfiles[0].ys.length;
  if (directory) put("Uint32", ...offsets.toReversed().flatMap((offset) => [offset, 0, 0]));
  const length = at;
  at = 0;
  put("Uint8", Number(short) + (subfiles.length > 1 ? 4 : 0) + (ownX ? 192 : x ? 128 : 0), version);
  if (isOld) {
    put("Int16", exponent);
    put("Float32", points, 10, 30);
  } else {
    put("Int8", 0, exponent);
    put("Uint32", points);
    put("Float64", 10, 30);
    put("Uint32", subfiles.length);
  }
  put("Uint8", 3, 2, isOld ? 0 : 4);
  return new Uint8Array(view.buffer.slice(0, length));
}

export const RANGE = `<positions axis="Omega" unit="deg"><startPosition>5</startPosition><endPosition>6</endPosition></positions>
<positions axis="2Theta" unit="deg"><startPosition>10</startPosition><endPosition>12</endPosition></positions>`;

export const xrdml = (...scans) =>
  `<?xml version="1.0"?>\n<xrdMeasurements xmlns="http://www.xrdml.com/XRDMeasurement/2.1"><xrdMeasurement>${scans
    .map(([axis, points]) => `<scan scanAxis="${axis}"><dataPoints>${points}</dataPoints></scan>`)
    .join("\n")}</xrdMeasurement></xrdMeasurements>`;

export const GAMRY = `EXPLAIN\nTAG\tEISPOT\nNOTES\tNOTES\t1\t&Notes...\n\t1\t2
OCVCURVE\tTABLE\t4\n\tPt\tT\tVf\n\t#\ts\tV vs. Ref.\n\t0\t1\t0.1\n\t1\t2\t0.2\n\t2\t3\t0.3\n\t3\t4\t0.4\nEOC\tQUANT\t0.4\tOpen Circuit (V)
ZCURVE\tTABLE\n\tPt\tTime\tFreq\tZreal\tZimag\n\t#\ts\tHz\tohm\tohm
\t0\t1\t1000\t1.125\t-0.500\n\t1\t2\t100\t2.125\t-1.500\n\t2\t3\t10\t3.125\t-2.500\n`;

export const BIOLOGIC = `EC-Lab ASCII FILE\nNb header lines : 6   \n\nPotentio Electrochemical Impedance Spectroscopy\nfi\t1\t2
freq/Hz\tRe(Z)/Ohm\t-Im(Z)/Ohm\ttime/s\tox/red\t
1000\t1.125\t0.500\t1\t0\n100\t2.125\t1.500\t2\t0\n10\t3.125\t2.500\t3\t0\n`;

const Z_ROWS = "1000,0,0,1,1.125,-0.5,0,0,4\n100,0,0,2,2.125,-1.5,0,0,4\n10,0,0,3,3.125,-2.5,0,0,4\n";
const Z_NAMES = "  Freq(Hz)    Ampl     Bias   Time(Sec)   Z'(a)    Z''(b)    GD   Err   Range";
export const AUTOLAB = `"Z60W Data File: Version 1.1"\n""\n0,2,0,1,10,1000\n3\n"${Z_NAMES}"\n${Z_ROWS}`;
export const ZPLOT = `ZPLOT2 ASCII\n  Data Points:  3\n${Z_NAMES}\nEnd Comments\n${Z_ROWS.replaceAll(",", "\t")}`;

export const TOUCHSTONE = `! Amplifier\n# MHz S RI R 50\n1 11 0 21 0 12 0 22 0 ! first\n2 11 1 21 1 12 1 22 1\n3 11 2 21 2 12 2 22 2
1 0.7 0.6 69 0.4\n2 2.7 0.5 -33 0.5\n3 2.9 0.4 -40 0.6\n`;

export const COUNTS = Array.from({ length: 43 }, (_, at) => 100 + ((at * at * 37) % 23));
export const wrapped = (values, width = 10) =>
  values.map((value, at) => `${value}.${(at + 1) % width === 0 ? "\n" : "  "}`).join("");
export const POWDER = `Sample 3, run 2\n 10.0 0.5 31.0 monitor=1000\n${wrapped(COUNTS)}\n`;
