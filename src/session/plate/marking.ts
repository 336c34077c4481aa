/** What the user says about a selection of wells, as marks. */
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { type PlateMap, type PlateSize, type WellMark, wellName } from "../../formats/plate/plate.ts";

export type Marks = PlateMap["wells"];
export type Direction = "down" | "across";

export interface Selection {
  readonly size: PlateSize;
  /** Counted row by row from 0. */
  readonly wells: readonly number[];
}

/** The selected wells in lines that run in this direction. */
export function linesOf({ size, wells }: Selection, direction: Direction): string[][] {
  const lineOf = (well: number): number =>
    direction === "down" ? well % size.columns : Math.floor(well / size.columns);
  const sorted = wells.toSorted((a, b) => a - b);
  return [...new Set(sorted.map(lineOf))]
    .sort((a, b) => a - b)
    .map((line) => sorted.filter((well) => lineOf(well) === line).map((well) => wellName(well, size)));
}

const crossing = (direction: Direction): Direction => (direction === "down" ? "across" : "down");

export function markAll(selection: Selection, mark: WellMark): Marks {
  return Object.fromEntries(selection.wells.map((well) => [wellName(well, selection.size), mark]));
}

export interface Dilutions {
  readonly direction: Direction;
  /** One for each step, or only the first. */
  readonly concentrations: readonly number[];
  /** Each step is the one before divided by this. */
  readonly factor: number;
}

/** The concentration changes in the direction, and the wells beside each other are replicates. */
export function markSeries(
  selection: Selection,
  mark: WellMark,
  { direction, concentrations, factor }: Dilutions,
): Marks {
  const steps = linesOf(selection, crossing(direction));
  const isListed = concentrations.length > 1;
  if (concentrations.length === 0 || !concentrations.every((value) => value >= 0 && Number.isFinite(value)))
    throw new InputError(
      "invalid",
      "Give the first concentration, or one for each step, as numbers from 0 up.",
    );
  if (isListed && concentrations.length !== steps.length) {
    const message = `There are ${concentrations.length} concentrations for ${counted(steps.length, "step")} ${direction}.`;
    throw new InputError("invalid", message);
  }
  if (!isListed && !(factor > 0 && Number.isFinite(factor)))
    throw new InputError("invalid", "The dilution at each step must be a number above 0, such as 2.");
  return Object.fromEntries(
    steps.flatMap((wells, step) => {
      const amount = isListed
        ? concentrations[step]
        : Number((concentrations[0] / factor ** step).toPrecision(12));
      return wells.map((well) => [well, { ...mark, amount }]);
    }),
  );
}

export interface Unknowns {
  /** Of a lone sample, or the start of several names. */
  readonly name: string;
  /** How many wells a sample has, and which way they lie. */
  readonly replicates: number;
  readonly direction: Direction;
  readonly dilution: number;
}

/** Several samples are numbered on from those that the map has outside the selection. */
export function markUnknowns(
  selection: Selection,
  { name, replicates, direction, dilution }: Unknowns,
  marks: Marks,
): Marks {
  if (!(dilution > 0 && Number.isFinite(dilution)))
    throw new InputError("invalid", "The dilution factor must be a number above 0: 10 for 1 in 10.");
  const lines = linesOf(selection, direction);
  if (
    !Number.isInteger(replicates) ||
    replicates < 1 ||
    lines.some(({ length }) => length % replicates !== 0)
  )
    throw new InputError(
      "invalid",
      `The selection does not divide into samples of ${replicates} wells ${direction}.`,
    );
  const samples = lines
    .flatMap((wells) =>
      wells.flatMap((_, at) => (at % replicates ? [] : [{ at, wells: wells.slice(at, at + replicates) }])),
    )
    .sort((one, other) => one.at - other.at);
  const chosen = new Set(lines.flat());
  const taken = new Set(Object.entries(marks).flatMap(([well, mark]) => (chosen.has(well) ? [] : mark.name)));
  let number = 0;
  const nextName = (): string => {
    while (taken.has(`${name || "Sample"} ${++number}`));
    return `${name || "Sample"} ${number}`;
  };
  return Object.fromEntries(
    samples.flatMap(({ wells }) => {
      const mark = {
        role: "unknown",
        name: samples.length === 1 && name ? name : nextName(),
        amount: dilution,
      } as const;
      return wells.map((well) => [well, mark]);
    }),
  );
}
