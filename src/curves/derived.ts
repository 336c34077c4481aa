import { namesInFormula } from "../parameters/expressions.ts";
import type { DeclaredQuantity } from "../parameters/parameters.ts";
import type { CatalogueEntry, CatalogueQuantity } from "./catalogue/entry.ts";

/** A quantity that a catalogue entry reports, as one model names it. */
export interface ModelQuantity extends DeclaredQuantity, CatalogueQuantity {
  /** The position of its component, and its name in that entry. */
  readonly component: number;
  readonly own: string;
}

interface Named {
  readonly entry?: CatalogueEntry;
  readonly names: ReadonlyMap<string, string>;
}

/**
 * They are numbered like parameters, where another component has the same name. A parameter is never renamed for
 * their sake, so beside a Gaussian's `fwhm_1` a Lorentzian's `fwhm` is reported once more, as `fwhm_2`.
 */
export function derivedOf(components: readonly Named[]): ModelQuantity[] {
  const parameters = new Set(components.flatMap(({ names }) => [...names.values()]));
  const reports = ({ entry }: Named, own: string): boolean => Object.hasOwn(entry?.derived ?? {}, own);
  return components.flatMap(({ entry, names }, component) => {
    const others = components.toSpliced(component, 1);
    const repeats = Object.entries(entry?.parameters ?? {})
      .filter(([own]) => others.some((other) => reports(other, own)))
      .map(([own, { meaning, unit }]) => [own, { meaning, unit, formula: own }] as const);
    return [...Object.entries(entry?.derived ?? {}), ...repeats].flatMap(([own, quantity]) => {
      const isRepeated = others.some((other) => other.names.has(own) || reports(other, own));
      const name = isRepeated ? `${own}_${component + 1}` : own;
      const uses = namesInFormula(quantity.formula).map((used) => names.get(used) as string);
      return parameters.has(name) ? [] : [{ ...quantity, name, uses, component, own }];
    });
  });
}
