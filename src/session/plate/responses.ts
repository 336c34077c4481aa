/** From a plate's readings to the responses that are fitted: a reference read, blanks and controls. */
import {
  type Plate,
  type PlateRead,
  type WellMark,
  type WellRole,
  wellName,
} from "../../formats/plate/plate.ts";
import { centred, meanOf, slopeOf } from "../../numerics/vector.ts";

export interface MarkedWell extends WellMark {
  /** Counted row by row from 0, and as in "A1". */
  readonly index: number;
  readonly well: string;
}

export interface Responses {
  /** The whole plate: once, or at each point of `axis`. */
  readonly frames: readonly Float64Array[];
  readonly axis?: PlateRead["axis"];
  readonly name: string;
  readonly unit?: string;
}

/** Column by column, as plates are mostly filled. */
export function markedWells({ reads, map }: Plate, role?: WellRole): MarkedWell[] {
  const read = reads[map.read];
  return Array.from({ length: read.rows * read.columns }, (_, at) => {
    const index = (at % read.rows) * read.columns + Math.floor(at / read.rows);
    const well = wellName(index, read);
    return { ...map.wells[well], index, well };
  }).filter((mark) => mark.role !== undefined && mark.role === (role ?? mark.role));
}

export const haveSameShape = (one: PlateRead, other: PlateRead): boolean =>
  one.columns === other.columns && one.values.length === other.values.length;

const SUMMARIES = {
  slope: (x: Float64Array, y: Float64Array): number => (x.length > 1 ? slopeOf(centred(x), centred(y)) : NaN),
  mean: (_: Float64Array, y: Float64Array): number => meanOf(y),
  last: (_: Float64Array, y: Float64Array): number => y[y.length - 1],
};

/** The read less its reference, with a run summarised if the map says so. A well that lacks a point has no summary. */
export function readingsOf({ reads, map }: Plate): Responses {
  const { rows, columns, values, axis } = reads[map.read];
  const reference = map.reference === undefined ? undefined : reads[map.reference].values;
  const wells = rows * columns;
  const net = reference ? values.map((value, at) => value - reference[at]) : values;
  const frames = Array.from({ length: values.length / wells }, (_, at) =>
    net.subarray(at * wells, (at + 1) * wells),
  );
  const { summary = "course" } = map;
  if (axis === undefined || summary === "course") return { frames, axis, name: "Signal" };
  const summarised = frames[0].map((_, well) =>
    SUMMARIES[summary](
      axis.values,
      Float64Array.from(frames, (frame) => frame[well]),
    ),
  );
  const isSlope = summary === "slope";
  return {
    frames: [summarised],
    name: isSlope ? "Slope" : "Signal",
    unit: isSlope && axis.unit ? `1/${axis.unit}` : undefined,
  };
}

/** Zero is the mean of the 0% controls, or else of the blanks. With 100% controls, responses are percentages. */
export function responsesOf(plate: Plate): Responses {
  const readings = readingsOf(plate);
  const [blanks, lows, highs] = (["blank", "low", "high"] as const).map((role) => markedWells(plate, role));
  const zeros = lows.length > 0 ? lows : blanks;
  if (zeros.length + highs.length === 0) return readings;
  const frames = readings.frames.map((frame) => {
    const meanIn = (wells: readonly MarkedWell[]): number =>
      meanOf(wells.map(({ index }) => frame[index]).filter(Number.isFinite));
    const zero = zeros.length > 0 ? meanIn(zeros) : 0;
    const scale = highs.length > 0 ? 100 / (meanIn(highs) - zero) : 1;
    return frame.map((value) => (Number.isFinite(scale) ? (value - zero) * scale : NaN));
  });
  if (highs.length > 0) return { ...readings, frames, name: "Response", unit: "%" };
  return { ...readings, frames, name: `${readings.name} − ${lows.length > 0 ? "control" : "blank"}` };
}

export function groupWells(
  wells: readonly MarkedWell[],
  keyOf: (well: MarkedWell) => string,
): MarkedWell[][] {
  const groups = new Map<string, MarkedWell[]>();
  for (const well of wells) groups.set(keyOf(well), [...(groups.get(keyOf(well)) ?? []), well]);
  return [...groups.values()];
}
