import { linspace } from "../../numerics/vector.ts";
import { BINDING } from "./binding.ts";
import { DECAYS } from "./decays.ts";
import type { CatalogueEntry, Values } from "./entry.ts";
import { GROWTH } from "./growth.ts";
import { MECHANISMS } from "./mechanisms.ts";
import { OSCILLATIONS } from "./oscillations.ts";
import { PEAKS } from "./peaks.ts";
import { POLYNOMIALS } from "./polynomials.ts";
import { POWER_LAWS } from "./power-laws.ts";
import { SIGMOIDS } from "./sigmoids.ts";
import { findSpline } from "./spline.ts";

export const FORMULA_GROUPS: Readonly<Record<string, readonly CatalogueEntry[]>> = {
  Polynomials: POLYNOMIALS,
  Decays: DECAYS,
  Peaks: PEAKS,
  "Sigmoids and dose-response": SIGMOIDS,
  "Binding and enzyme kinetics": BINDING,
  Oscillations: OSCILLATIONS,
  Growth: GROWTH,
  "Power laws": POWER_LAWS,
};

export const CATALOGUE_GROUPS: typeof FORMULA_GROUPS = { ...FORMULA_GROUPS, Mechanisms: MECHANISMS };

/** The formulas, which can be added up and ranked. */
export const CATALOGUE: readonly CatalogueEntry[] = Object.values(FORMULA_GROUPS).flat();
export const ALL_ENTRIES: readonly CatalogueEntry[] = [...CATALOGUE, ...MECHANISMS];

const BY_NAME = new Map(CATALOGUE.map((entry) => [entry.name, entry]));

export const findModel = (name: string): CatalogueEntry | undefined => BY_NAME.get(name) ?? findSpline(name);

export const findMechanism = (model: unknown): CatalogueEntry | undefined =>
  typeof model === "string" && model.length < 64
    ? MECHANISMS.find(({ name }) => name === model.trim())
    : undefined;

export const findEntry = (name: string): CatalogueEntry | undefined => findModel(name) ?? findMechanism(name);

/** The text that a mechanism's name stands for. Any other model is as it is. */
export const spelledOut = <Model>(model: Model): Model | string => findMechanism(model)?.formula ?? model;

/** The entries that mention every word of the query, in any case. */
export function searchCatalogue(query: string): CatalogueEntry[] {
  const words = query.toLowerCase().split(/[\s_-]+/);
  return Object.entries(CATALOGUE_GROUPS).flatMap(([group, entries]) =>
    entries.filter(({ name, title, summary, keywords = "", parameters }) => {
      const text = [group, name, title, summary, keywords, ...Object.keys(parameters)]
        .join(" ")
        .toLowerCase();
      return words.every((word) => text.includes(word));
    }),
  );
}

/** The values and a grid of x that show an entry at its most typical. */
export function exampleOf(
  { parameters, range: [low, high], logarithmic }: CatalogueEntry,
  points: number,
): { x: Float64Array; values: Values } {
  return {
    x: logarithmic
      ? linspace(Math.log(low), Math.log(high), points).map(Math.exp)
      : linspace(low, high, points),
    values: Object.fromEntries(Object.entries(parameters).map(([name, { example }]) => [name, example])),
  };
}

/** The text between the plus signs, other than those in a spline's numbers, such as 1e+21. */
export const termsOf = (text: string): string[] => text.split(/(?<!\d[eE])\+/).map((word) => word.trim());

/** The names in a sum of catalogue models, such as "gaussian + line". Any other text is one formula. */
export function splitModels(text: string): string[] {
  const words = termsOf(text);
  return words.every(findModel) ? words : [text];
}
