/** Malvern Panalytical's XRDML, schemas 1 and 2. */
import type { Warning } from "../../base/errors.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { childrenOf, textOf as contentOf, parseXml, type XmlElement } from "../xml.ts";
import { checkCounts, damaged, evenSteps, numberColumn, type Scan, tableOfScans, textOf } from "./scans.ts";

/** Undefined if there is no such element. */
function numbersOf(parent: XmlElement, tag: string, file: string, count?: number): number[] | undefined {
  const cells = contentOf(childrenOf(parent, tag)[0]).match(/\S+/g);
  if (!cells) return undefined;
  const odd = cells.find((cell) => !Number.isFinite(Number(cell)));
  if (odd !== undefined) throw damaged(file, `<${tag}> holds "${odd.slice(0, 20)}", which is no number`);
  if (count !== undefined && cells.length !== count)
    throw damaged(file, `<${tag}> holds ${cells.length} numbers in the place of ${count}`);
  return cells.map(Number);
}

/** The axes that move, with the scan's own first. In a coupled scan such as Omega-2Theta that is the first named. */
function movingAxes(scan: XmlElement, points: XmlElement, count: number, file: string): Column[] {
  const axes = childrenOf(points, "positions").flatMap((axis) => {
    const [first, last] = ["startPosition", "endPosition"].map((tag) => numbersOf(axis, tag, file, 1)?.[0]);
    const even = first === undefined || last === undefined ? undefined : evenSteps(first, last, count);
    const values = numbersOf(axis, "listPositions", file, count) ?? even;
    const unit = axis.attributes.unit?.replace(/^deg$/, "°");
    return values ? [numberColumn(axis.attributes.axis ?? "Position", values, unit)] : [];
  });
  const scanned = scan.attributes.scanAxis?.split("-")[0];
  const own =
    axes.find(({ name }) => name === scanned) ?? axes.find(({ name }) => name === "2Theta") ?? axes[0];
  if (own === undefined) throw damaged(file, "a scan has no axis that moves");
  return [own, ...axes.filter((axis) => axis !== own)];
}

/** <intensities> are corrected for the attenuator already. The <counts> of schema 2 are not. */
function readScan(scan: XmlElement, name: string, file: string): Scan[] {
  const [points] = childrenOf(scan, "dataPoints");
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
  if (isAttenuated)
    warn('"Intensity" is corrected for the beam attenuator. "Counts" is what the detector saw.');
  if (times?.some((time) => time !== times[0]))
    warn('The points were counted for different times. "Rate" is the intensity per second.');
  if (corrected === undefined && childrenOf(points, "divergenceCorrections").length > 0)
    warn("The file's divergence corrections were not applied.");
  const unit = corrected && childrenOf(points, "intensities")[0].attributes.unit;
  const rates = times && intensities.map((value, at) => value / times[at]);
  const columns = [
    x,
    numberColumn("Intensity", intensities, unit ?? "counts"),
    ...(isAttenuated ? [numberColumn("Counts", stored)] : []),
    ...(rates ? [numberColumn("Rate", rates, "1/s"), numberColumn("Counting time", times, "s")] : []),
    // In a Gonio scan Omega is half of 2Theta, which tells nothing.
    ...(scan.attributes.scanAxis === "Gonio" ? [] : otherAxes),
  ];
  return [{ name, columns, warnings }];
}

function rootOf(xml: string, file: string): XmlElement {
  try {
    return parseXml(xml);
  } catch (error) {
    throw damaged(file, (error as Error).message);
  }
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const measurements = childrenOf(rootOf(textOf(bytes, options), file), "xrdMeasurement");
  const scans = measurements.flatMap((measurement) => childrenOf(measurement, "scan"));
  checkCounts(file, 0, scans.length);
  return tableOfScans(
    scans.flatMap((scan, index) => readScan(scan, `Scan ${index + 1}`, file)),
    options,
  );
}
