import type { Unknown } from "../../curves/result.ts";
import type { Rows } from "../../formats/export/cells.ts";
import { meanOf } from "../../numerics/vector.ts";
import type { Sample } from "./unknowns.ts";

/** What was in a sample before it was diluted. */
export interface Concentration extends Sample, Pick<Unknown, "y" | "x" | "stderr" | "ci" | "place"> {
  /** The coefficient of variation of the responses, in percent. */
  readonly cv: number | null;
  /** What a sample outside the standards is less or more than. */
  readonly limit: number | null;
  readonly flags: readonly string[];
}

const PLACES: Readonly<Record<Unknown["place"], string | undefined>> = {
  within: undefined,
  below: "below range",
  above: "above range",
  ambiguous: "on the curve twice",
  unreached: "not on the curve",
  unread: "no reading",
};

function variationOf(responses: readonly number[]): number | null {
  const mean = meanOf(responses);
  if (responses.length < 2 || !(mean > 0)) return null;
  const squares = responses.reduce((sum, response) => sum + (response - mean) ** 2, 0);
  return (100 * Math.sqrt(squares / (responses.length - 1))) / mean;
}

export function concentrationsOf(samples: readonly Sample[], unknowns: readonly Unknown[]): Concentration[] {
  return samples.map((sample, at) => {
    const { y, x, stderr, ci, place, range, disagrees } = unknowns[at];
    const undiluted = (value: number | null): number | null =>
      value === null ? null : value * sample.dilution;
    const unread = sample.wells.length - sample.responses.length;
    const flags = [
      PLACES[place],
      disagrees && "replicates disagree",
      unread > 0 && place !== "unread" && `${unread} of ${sample.wells.length} wells unread`,
    ];
    return {
      ...sample,
      y,
      place,
      x: undiluted(x),
      stderr: undiluted(stderr),
      ci: ci && [undiluted(ci[0]), undiluted(ci[1])],
      cv: variationOf(sample.responses),
      limit: undiluted(place === "below" ? range[0] : place === "above" ? range[1] : null),
      flags: flags.filter((flag) => typeof flag === "string"),
    };
  });
}

/** For a spreadsheet. `doubt` is what speaks against the curve, and goes with every number read off it. */
export function concentrationRows(
  concentrations: readonly Concentration[],
  { unit = "", level, doubt }: { unit?: string; level: number; doubt?: string },
): Rows {
  const percent = `${Number((100 * level).toPrecision(6))}%`;
  const results = [
    "Concentration",
    "Standard error",
    `Lower ${percent}`,
    `Upper ${percent}`,
    "Limit of range",
  ];
  return [
    ["Sample", "Wells", "Mean response", "CV (%)", "Dilution factor", ...results, "Unit", "Flags"],
    ...concentrations.map(({ name, wells, y, cv, dilution, x, stderr, ci, limit, flags }) => [
      ...[name, wells.join(" "), y, cv, dilution, x, stderr, ci?.[0], ci?.[1], limit, unit],
      (doubt === undefined ? flags : [...flags, doubt]).join("; "),
    ]),
  ];
}
