/** Touchstone networks. The file's columns keep their places, and the other forms of each parameter follow them. */
import { fileError } from "../../base/errors.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { portsByName } from "./formats.ts";
import { checkCounts, damaged, linesOf, numberColumn, type Scan, tableOfScans } from "./scans.ts";
import { type NumberLine, type Sections, sectionsOf } from "./touchstone-header.ts";

/** With five columns for each of their parameters, more would not fit in a table. */
const MOST_PORTS = 44;
const NOISE_WIDTH = 5;
const RADIANS = Math.PI / 180;

type Ports = readonly [row: number, column: number];

/** Only a line that begins with a frequency has an odd number of values. */
function portsByLayout(network: readonly NumberLine[]): number {
  const next = network.findIndex(({ values }, index) => index > 0 && values.length % 2 === 1);
  const first = network.slice(0, next < 0 ? undefined : next);
  return Math.sqrt((first.reduce((sum, { values }) => sum + values.length, 0) - 1) / 2);
}

function portsOf({ keywords, network }: Sections, file: string): number {
  const byLayout = portsByLayout(network);
  // Analysers save one port under the ending of two, and pasted text has no ending.
  const ports = Number(
    keywords.get("number of ports") ?? (Number.isInteger(byLayout) ? byLayout : portsByName(file)),
  );
  if (!(Number.isInteger(ports) && ports > 0))
    throw damaged(file, "the numbers of the first frequency fit no number of ports", network[0].number);
  if (ports > MOST_PORTS) throw fileError("limit", file, `has ${ports} ports. The limit is ${MOST_PORTS}.`);
  return ports;
}

/** Row by row, except that two ports usually come as 11, 21, 12, 22. */
function parameterOrder({ keywords }: Sections, ports: number): Ports[] {
  const shape = keywords.get("matrix format");
  const numbers = Array.from({ length: ports }, (_, index) => index + 1);
  const all = numbers.flatMap((row) => numbers.map((column): Ports => [row, column]));
  if (shape === "lower") return all.filter(([row, column]) => column <= row);
  if (shape === "upper") return all.filter(([row, column]) => column >= row);
  const isByColumns = ports === 2 && keywords.get("two-port data order") !== "12_21";
  return isByColumns ? all.map(([row, column]) => [column, row]) : all;
}

/** Joins the lines of each frequency, which always begins a line. */
function rowsOf(lines: readonly NumberLine[], width: number, file: string): NumberLine[] {
  const rows: { number: number; values: number[] }[] = [];
  const fault = ({ number, values }: NumberLine): Error =>
    damaged(file, `a frequency has ${values.length} numbers in the place of ${width}`, number);
  for (const { number, values } of lines) {
    if ((rows.at(-1)?.values.length ?? width) === width) rows.push({ number, values: [] });
    const row = rows[rows.length - 1];
    for (const value of values) row.values.push(value);
    if (row.values.length > width) throw fault(row);
  }
  const last = rows[rows.length - 1];
  if (last.values.length < width) throw fault(last);
  return rows;
}

/** In version 1 the noise parameters of two ports begin where the frequency falls back. */
function splitNoise({ network, noise, keywords }: Sections, ports: number): NumberLine[][] {
  if (keywords.has("version") || ports !== 2) return [network, noise];
  // Some makers begin them higher up. One short line alone may be a row that was cut.
  const isNoise = ({ values }: NumberLine, at: number): boolean =>
    values.length === NOISE_WIDTH &&
    (values[0] <= network[at - 1]?.values[0] || network[at + 1]?.values.length === NOISE_WIDTH);
  const start = network.findIndex(isNoise);
  const isWrapped = network[0].values.length !== 9;
  return start < 0 || isWrapped ? [network, noise] : [network.slice(0, start), network.slice(start)];
}

/** The power of the ohm in a parameter's unit. */
function ohmPower(parameter: string, [row, column]: Ports): number {
  const hybrid = row === column ? 3 - 2 * row : 0;
  return { Z: 1, Y: -1, H: hybrid, G: -hybrid }[parameter] ?? 0;
}

/** The two columns that the file has, and the three that follow from them. */
function formsOf(sections: Sections, ports: Ports, pair: readonly number[][], name: string): Column[][] {
  const { format, parameter, resistances } = sections.options;
  const power = ohmPower(parameter, ports);
  const [rowOhms, columnOhms] = ports.map((port) => resistances[port - 1] ?? resistances[0]);
  // Version 1 divides impedances by the reference resistance, and multiplies admittances by it.
  const scale = sections.keywords.has("version") ? 1 : Math.sqrt(rowOhms * columnOhms) ** power;
  const unit = ["S", undefined, "Ω"][power + 1];
  const first = pair[0].map((value) => (format === "DB" ? value + 20 * Math.log10(scale) : value * scale));
  const second = format === "RI" ? pair[1].map((value) => value * scale) : pair[1];
  const each = (form: (a: number, b: number) => number): number[] =>
    first.map((a, row) => form(a, second[row]));
  const modulus = each((a, b) => (format === "RI" ? Math.hypot(a, b) : format === "DB" ? 10 ** (a / 20) : a));
  const phase = each((a, b) => (format === "RI" ? Math.atan2(b, a) / RADIANS : b));
  const part = (project: (angle: number) => number): number[] =>
    modulus.map((size, row) => size * project(phase[row] * RADIANS));
  const forms = [
    numberColumn(`Re(${name})`, format === "RI" ? first : part(Math.cos), unit),
    numberColumn(`Im(${name})`, format === "RI" ? second : part(Math.sin), unit),
    numberColumn(`|${name}|`, modulus, unit),
    numberColumn(`dB(${name})`, format === "DB" ? first : modulus.map((size) => 20 * Math.log10(size)), "dB"),
    numberColumn(`Phase(${name})`, phase, "°"),
  ];
  const own = format === "RI" ? forms.slice(0, 2) : [forms[format === "DB" ? 3 : 2], forms[4]];
  return [own, forms.filter((form) => !own.includes(form))];
}

const valuesAt = (rows: readonly NumberLine[], index: number): number[] =>
  rows.map(({ values }) => values[index]);

function checkCount(rows: readonly NumberLine[], declared: string | undefined, file: string): void {
  if (declared !== undefined && Number(declared) !== rows.length)
    throw damaged(file, `it declares ${declared.slice(0, 20)} frequencies, but holds ${rows.length}`);
}

function networkScan(sections: Sections, lines: readonly NumberLine[], ports: number, file: string): Scan {
  const { options, keywords, names } = sections;
  const order = parameterOrder(sections, ports);
  const rows = rowsOf(lines, 1 + 2 * order.length, file);
  checkCount(rows, keywords.get("number of frequencies"), file);
  checkCounts(file, 5 * order.length * rows.length);
  const modes = keywords.get("mixed-mode order")?.toUpperCase().trim().split(/\s+/);
  const forms = order.map((pair, at) => {
    const suffix = modes
      ? ` ${pair.map((port) => modes[port - 1]).join(" ")}`
      : pair.join(ports > 9 ? "," : "");
    return formsOf(
      sections,
      pair,
      [valuesAt(rows, 2 * at + 1), valuesAt(rows, 2 * at + 2)],
      options.parameter + suffix,
    );
  });
  const own = [
    numberColumn("Frequency", valuesAt(rows, 0), options.unit),
    ...forms.flatMap(([given]) => given),
  ];
  const headed =
    names.length === own.length ? own.map((column, at) => ({ ...column, heading: names[at] })) : own;
  const columns = [...headed, ...forms.flatMap(([, derived]) => derived)];
  return { name: "Network", columns, lines: Int32Array.from(rows, ({ number }) => number) };
}

function noiseScan({ options, keywords }: Sections, lines: readonly NumberLine[], file: string): Scan {
  const rows = rowsOf(lines, NOISE_WIDTH, file);
  checkCount(rows, keywords.get("number of noise frequencies"), file);
  const ohms = keywords.has("version") ? 1 : options.resistances[0];
  const resistances = valuesAt(rows, 4).map((value) => value * ohms);
  const columns = [
    numberColumn("Frequency", valuesAt(rows, 0), options.unit),
    numberColumn("Minimum noise figure", valuesAt(rows, 1), "dB"),
    numberColumn("|Γopt|", valuesAt(rows, 2)),
    numberColumn("Phase(Γopt)", valuesAt(rows, 3), "°"),
    numberColumn("Noise resistance", resistances, "Ω"),
  ];
  return { name: "Noise", columns, lines: Int32Array.from(rows, ({ number }) => number) };
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const sections = sectionsOf(linesOf(bytes, options), file);
  if (sections.network.length === 0) return tableOfScans([], options);
  const ports = portsOf(sections, file);
  const [network, noise] = splitNoise(sections, ports);
  const scans = [networkScan(sections, network, ports, file)];
  if (noise.length > 0) scans.push(noiseScan(sections, noise, file));
  return tableOfScans(scans, options);
}
