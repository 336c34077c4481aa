import type { Plate } from "../../formats/plate/plate.ts";
import type { CurveDocument, DatasetChoice } from "../document.ts";
import { groupWells, markedWells, responsesOf } from "./responses.ts";

/** The wells of one unknown at one dilution. */
export interface Sample {
  readonly name: string;
  readonly dilution: number;
  readonly wells: readonly string[];
  /** Of the wells that have a number. */
  readonly responses: readonly number[];
}

export function samplesOf(plate: Plate): Sample[] {
  const [frame] = responsesOf(plate).frames;
  return groupWells(markedWells(plate, "unknown"), ({ name, amount = 1 }) => `${amount} ${name}`)
    .map((wells) => ({
      name: wells[0].name ?? "",
      dilution: wells[0].amount ?? 1,
      wells: wells.map(({ well }) => well),
      responses: wells.map(({ index }) => frame[index]).filter(Number.isFinite),
    }))
    .sort(
      (one, other) =>
        one.name.localeCompare(other.name, "en", { numeric: true }) || one.dilution - other.dilution,
    );
}

/** The plate, if the dataset is its standard curve. */
export function plateOfStandards({ tables }: CurveDocument, { table }: DatasetChoice): Plate | undefined {
  const { plate } = tables[table];
  return plate?.part?.role === "standard" && plate.part.name === undefined ? plate : undefined;
}

/** The unknowns' responses, provided that the curve is fitted on their scale: in the columns that the map made. */
export function unknownsFor(
  document: CurveDocument,
  choice: DatasetChoice,
): (readonly number[])[] | undefined {
  const plate = plateOfStandards(document, choice);
  if (plate === undefined) return undefined;
  const { x, y, replicates = [] } = choice;
  const isRescaled = document.normalise?.zero !== undefined || document.normalise?.full !== undefined;
  const [, response, well] = document.tables[choice.table].columns;
  const isAsMapped =
    `${x}` === "0" && y === 1 && replicates.length === 0 && well?.labels && !response.formula;
  return isAsMapped && !isRescaled ? samplesOf(plate).map(({ responses }) => responses) : undefined;
}

export function hasUnknowns(document: CurveDocument, choice: DatasetChoice): boolean {
  const wells = plateOfStandards(document, choice)?.map.wells ?? {};
  return Object.values(wells).some(({ role }) => role === "unknown");
}
