/** SpecMan4EPR. The layout of the .d01 file is that which EasySpin's `eprload` reads. */

import { fileError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { sumOf } from "../../numerics/vector.ts";
import { type NumberFormat, readNumbers } from "./binary.ts";
import type { Descriptor } from "./descriptor.ts";
import type { TraceFile } from "./loaded-trace.ts";
import { experimentNamedBy } from "./pulse-spel.ts";
import type { Recording, Signal } from "./recording.ts";
import { type Axis, divide } from "./slices.ts";
import { itemsOf, type Sweep, sweepsOf } from "./specman-description.ts";

const MOST_STREAMS = 64;
/** The count of streams and the number format. */
const FILE_HEADER = 8;
/** A stream's count of dimensions, four lengths and their product. */
const STREAM_HEADER = 24;
const FORMATS: readonly NumberFormat[] = ["float64", "float32"];

/** All of the header is little-endian 32-bit integers. The streams follow it, one after the other. */
function readHeader({ name, bytes }: TraceFile): { format: NumberFormat; lengths: number[]; size: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const integerAt = (offset: number): number =>
    offset + 4 <= bytes.length ? view.getUint32(offset, true) : NaN;
  const [streams, format] = [integerAt(0), FORMATS[integerAt(4)]];
  const lengths = Array.from({ length: streams <= MOST_STREAMS ? streams : 0 }, (_, k) =>
    integerAt(FILE_HEADER + STREAM_HEADER * (k + 1) - 4),
  );
  if (format && lengths.length > 0 && !lengths.includes(NaN))
    return { format, lengths, size: FILE_HEADER + STREAM_HEADER * streams };
  throw fileError("bad-header", name, "is not a SpecMan data file, or its header is damaged.");
}

/** A stream is the imaginary part of the one before if it is named so, or if the two are all and have one unit. */
function channelsOf(descriptor: Descriptor, streams: readonly Float64Array[], length: number): Signal[] {
  const [names, units] = ["names", "units"].map((key) => itemsOf(descriptor.text(`streams.${key}`)));
  const isImaginary = (k: number): boolean =>
    k > 0 &&
    streams[k]?.length === streams[k - 1].length &&
    (/^im|im(ag)?\d*$/i.test(names[k] ?? "") ||
      (streams.length === 2 && units[0] === (units[1] ?? units[0])));
  return streams.flatMap((real, k) =>
    real.length !== length || isImaginary(k)
      ? []
      : [{ real, imaginary: isImaginary(k + 1) ? streams[k + 1] : undefined }],
  );
}

/** A sequence may shorten one delay as it lengthens another: the time is the one that rises. */
function timeOf(descriptor: Descriptor, sweep: Sweep | undefined): Required<Axis> {
  const time = sweep?.variables.find(({ unit, valueAt }) => unit === "s" && valueAt(1) > valueAt(0));
  if (time) return time;
  throw descriptor.fault(
    "is a SpecMan measurement whose first sweep is not a rising time, so it is not a time trace",
  );
}

export function readSpecMan(descriptor: Descriptor, data: TraceFile): Recording {
  if (descriptor.text("sweep.transient")?.startsWith("T"))
    throw descriptor.fault(
      "holds SpecMan's whole echo transients. Integrate them first, and open the trace as text",
    );
  const sweeps = sweepsOf(descriptor);
  const time = timeOf(descriptor, sweeps[0]);
  const { format, lengths, size } = readHeader(data);
  const count = sumOf(lengths);
  const read = readNumbers(data, {
    formats: [format],
    count,
    littleEndian: true,
    headerSize: size,
    describedBy: "its header",
  });
  let end = 0;
  const streams = lengths.map((length) => {
    end += length;
    return read.parts[0].subarray(end - length, end);
  });
  const points = sweeps.reduce((product, sweep) => product * sweep.count, 1);
  const channels = channelsOf(descriptor, streams, points);
  if (channels.length === 0)
    throw descriptor.fault(
      `describes ${counted(points, "point")}, but ${data.name} has ${lengths[0]} in its first stream`,
    );
  const t = new Float64Array(time.count).map((_, i) => Number((1e9 * time.valueAt(i)).toPrecision(12)));
  if (!t.every(Number.isFinite)) throw descriptor.fault(`does not give all ${time.count} of its times`);
  const axes = sweeps
    .slice(1)
    .map((sweep) => sweep.variables[0] ?? { count: sweep.count, name: "", unit: "" });
  const { signals, warnings } = divide(descriptor.name, channels, axes);
  const experiment = experimentNamedBy(descriptor.text("program") ?? "");
  return {
    file: descriptor.name,
    t,
    signals,
    timeUnit: "ns",
    ...(experiment && { pulseProgram: { experiment } }),
    warnings: [...read.warnings, ...warnings],
  };
}
