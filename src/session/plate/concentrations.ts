import { brief } from "../../base/words.ts";
import type { CurveResult, Unknown } from "../../curves/result.ts";
import type { Rows } from "../../formats/export/cells.ts";
import { roundToError } from "../../formats/rounding.ts";
import { meanOf } from "../../numerics/vector.ts";
import type { CurveDocument, DatasetChoice } from "../document.ts";
import { plateOfStandards, type Sample, samplesOf } from "./unknowns.ts";

/** What was in a sample before it was diluted. */
export interface Concentration extends Sample, Pick<Unknown, "y" | "x" | "stderr" | "ci" | "place"> {
  /** The coefficient of variation of the responses, in percent. Near the blank it means nothing. */
  readonly cv: number | null;
  /** What a sample outside the standards is less or more than. */
  readonly limit: number | null;
  readonly unit?: string;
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

/** Of the plate whose standards are `choice`, which was dataset number `index` of the fit. Any other has none. */
export function concentrationsOf(
  document: CurveDocument,
  choice: DatasetChoice,
  result: CurveResult,
  index: number,
): Concentration[] {
  const plate = plateOfStandards(document, choice);
  const unknowns = result.unknowns?.filter(({ dataset }) => dataset === index) ?? [];
  if (plate === undefined || unknowns.length === 0) return [];
  return samplesOf(plate).map((sample, at) => {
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
      cv: place === "below" ? null : variationOf(sample.responses),
      unit: plate.map.unit,
      limit: undiluted(place === "below" ? range[0] : place === "above" ? range[1] : null),
      flags: flags.filter((flag) => typeof flag === "string"),
    };
  });
}

/** For a spreadsheet. A doubt about the curve goes with every number read off it. */
export function concentrationRows(
  concentrations: readonly Concentration[],
  { level, verdict }: CurveResult,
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
    ...concentrations.map(({ name, wells, y, cv, dilution, x, stderr, ci, limit, unit, flags }) => [
      ...[name, wells.join(" "), y, cv, dilution, x, stderr, ci?.[0], ci?.[1], limit, unit],
      (verdict.code === "good" ? flags : [...flags, "doubtful curve"]).join("; "),
    ]),
  ];
}

export const limitText = ({ place, limit }: Concentration): string =>
  limit === null ? "–" : `${place === "below" ? "<" : ">"} ${brief(limit, 3)}`;

/** Rounded for a report, with the heading first. */
export function concentrationTexts(concentrations: readonly Concentration[], level: number): string[][] {
  const rows = concentrations.map((sample) => {
    const { name, dilution, x, stderr, ci, flags } = sample;
    const ends = ci?.map((end) => (end === null ? "no limit" : roundToError(end, stderr).value));
    const rounded = x === null ? [limitText(sample)] : Object.values(roundToError(x, stderr));
    return [
      name,
      brief(dilution),
      rounded.filter(Boolean).join(" ± "),
      ends?.join(" to ") ?? "",
      flags.join(", "),
    ];
  });
  const unit = concentrations[0]?.unit ?? "Concentration";
  return [["Sample", "Dilution", unit, `${brief(100 * level)}% interval`, "Flags"], ...rows];
}
