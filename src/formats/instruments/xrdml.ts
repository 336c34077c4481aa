/** Malvern Panalytical's XRDML, schemas 1 and 2. Its elements of interest hold only numbers, and none nests in its like. */
import type { Warning } from "../../base/errors.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { checkCounts, damaged, evenSteps, numberColumn, type Scan, tableOfScans, textOf } from "./scans.ts";

interface Element {
  readonly attributes: string;
  readonly content: string;
}

function elementsOf(xml: string, tag: string, file: string): Element[] {
  const found: Element[] = [];
  const opening = new RegExp(`<${tag}(\\s[^<>]*)?>`, "g");
  for (let match = opening.exec(xml); match !== null; match = opening.exec(xml)) {
    if (match[0].endsWith("/>")) continue;
    const end = xml.indexOf(`</${tag}>`, opening.lastIndex);
    if (end < 0) throw damaged(file, `it ends inside <${tag}>`);
    found.push({ attributes: match[1] ?? "", content: xml.slice(opening.lastIndex, end) });
    opening.lastIndex = end;
  }
  return found;
}

const attributeOf = ({ attributes }: Element, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(attributes)?.[1];

/** Undefined if there is no such element. */
function numbersOf({ content }: Element, tag: string, file: string, count?: number): number[] | undefined {
  const [element] = elementsOf(content, tag, file);
  const cells = element?.content.match(/\S+/g);
  if (!cells) return undefined;
  const odd = cells.find((cell) => !Number.isFinite(Number(cell)));
  if (odd !== undefined) throw damaged(file, `<${tag}> holds "${odd.slice(0, 20)}", which is no number`);
  if (count !== undefined && cells.length !== count)
    throw damaged(file, `<${tag}> holds ${cells.length} numbers in the place of ${count}`);
  return cells.map(Number);
}

/** The axes that move, with the scan's own first. In a coupled scan such as Omega-2Theta that is the first named. */
function movingAxes(scan: Element, points: Element, count: number, file: string): Column[] {
  const axes = elementsOf(points.content, "positions", file).flatMap((axis) => {
    const [first, last] = ["startPosition", "endPosition"].map((tag) => numbersOf(axis, tag, file, 1)?.[0]);
    const even = first === undefined || last === undefined ? undefined : evenSteps(first, last, count);
    const values = numbersOf(axis, "listPositions", file, count) ?? even;
    const unit = attributeOf(axis, "unit")?.replace(/^deg$/, "°");
    return values ? [numberColumn(attributeOf(axis, "axis") ?? "Position", values, unit)] : [];
  });
  const scanned = attributeOf(scan, "scanAxis")?.split("-")[0];
  const own = axes.find(({ name }) => name === scanned) ?? axes.find(({ name }) => name === "2Theta") ?? axes[0];
  if (own === undefined) throw damaged(file, "a scan has no axis that moves");
  return [own, ...axes.filter((axis) => axis !== own)];
}

/** <intensities> are corrected for the attenuator already. The <counts> of schema 2 are not. */
function readScan(scan: Element, name: string, file: string): Scan[] {
  const [points] = elementsOf(scan.content, "dataPoints", file);
  const corrected = points && numbersOf(points, "intensities", file);
  const stored = corrected ?? (points && numbersOf(points, "counts", file));
  if (stored === undefined) return [];
  const count = stored.length;
  checkCounts(file, count);
  const [x, ...otherAxes] = movingAxes(scan, points, count, file);
  const [common] = numbersOf(points, "commonBeamAttenuationFactor", file, 1) ?? [1];
  const factors = numbersOf(points, "beamAttenuationFactors", file, count);
  const intensities = corrected ?? stored.map((value, at) => value * (factors?.[at] ?? common));
  const isAttenuated = intensities.some((value, at) => value !== stored[at]);
  const times = numbersOf(points, "countingTimes", file, count);
  const warnings: Warning[] = [];
  const warn = (message: string): number => warnings.push({ code: "intensities", message });
  if (isAttenuated) warn('"Intensity" is corrected for the beam attenuator. "Counts" is what the detector saw.');
  if (times?.some((time) => time !== times[0]))
    warn('The points were counted for different times. "Rate" is the intensity per second.');
  if (corrected === undefined && points.content.includes("<divergenceCorrections"))
    warn("The file's divergence corrections were not applied.");
  const unit = corrected && attributeOf(elementsOf(points.content, "intensities", file)[0], "unit");
  const rates = times && intensities.map((value, at) => value / times[at]);
  const columns = [
    x,
    numberColumn("Intensity", intensities, unit ?? "counts"),
    ...(isAttenuated ? [numberColumn("Counts", stored)] : []),
    ...(rates ? [numberColumn("Rate", rates, "1/s"), numberColumn("Counting time", times, "s")] : []),
    // In a Gonio scan Omega is half of 2Theta, which tells nothing.
    ...(attributeOf(scan, "scanAxis") === "Gonio" ? [] : otherAxes),
  ];
  return [{ name, columns, warnings }];
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const [root] = elementsOf(textOf(bytes, options), "xrdMeasurements", file);
  const scans = elementsOf(root?.content ?? "", "scan", file);
  checkCounts(file, 0, scans.length);
  return tableOfScans(
    scans.flatMap((scan, index) => readScan(scan, `Scan ${index + 1}`, file)),
    options,
  );
}
