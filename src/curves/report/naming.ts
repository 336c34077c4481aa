/** Results in the user's words: each quantity with its label, its unit and its dataset's name. */
import type { Dataset } from "../job.ts";
import { readText } from "../kinds/index.ts";
import type { Component } from "../model.ts";
import type { CurveResult, Estimate } from "../result.ts";
import { componentsIn, onLogScale } from "./half-doses.ts";

export interface Units {
  readonly x?: string;
  readonly y?: string;
  /** Where x is the logarithm of a dose, the unit of the dose. */
  readonly dose?: string;
}

/** In a typed formula such a name is a half-way dose too. */
const HALF_DOSE = /^(?:[eilc][cd]|gi)_?50(?:_\d+)?$/i;

/** The units of a circuit's elements, where y is in ohms. */
const ELECTRICAL: Readonly<Record<string, string>> = {
  "s/y": "F",
  "y*s": "H",
  "y/√s": "Ω/√s",
  "s^α/y": "S·s^α",
};

/** The unit that a catalogue's formula of units, such as "y/x", stands for. Undefined unless all of it is known. */
export function unitFrom(formula: string, units: Units): string | undefined {
  if (formula === "x" || formula === "y") return units[formula];
  if (formula === "s") return "s";
  if (/^(?:Ω|ohms?)$/i.test(units.y ?? "") && Object.hasOwn(ELECTRICAL, formula)) return ELECTRICAL[formula];
  if (formula === "1" || /[a-wz]/i.test(formula)) return undefined;
  const parts = formula.match(/[xy]/g) as ("x" | "y")[] | null;
  if (parts === null || parts.some((part) => !units[part])) return undefined;
  const enclosed = (unit: string): string => (/^[\p{L}%°]+$/u.test(unit) ? unit : `(${unit})`);
  return formula
    .replace(/[xy]/g, (part) => enclosed(units[part as "x" | "y"] as string))
    .replaceAll("*", "·");
}

function mapped(estimate: Estimate, to: (value: number) => number, slope: number): Estimate {
  const { value, stderr, ci, role, profile, bootstrap } = estimate;
  const open = (end: number | null): number | null =>
    end !== null && Number.isFinite(to(end)) ? to(end) : null;
  return {
    value: to(value),
    stderr: stderr === null ? null : stderr * slope,
    ci: ci && [to(ci[0]), to(ci[1])],
    role: role === "fixed" ? role : "derived",
    ...(profile && {
      profile: { ...profile, ci: [open(profile.ci[0]), open(profile.ci[1])], values: profile.values.map(to) },
    }),
    ...(bootstrap && {
      bootstrap: {
        stderr: bootstrap.stderr * slope,
        ci: [to(bootstrap.ci[0]), to(bootstrap.ci[1])],
        histogram: { ...bootstrap.histogram, edges: bootstrap.histogram.edges.map(to) },
      },
    }),
  };
}

function withLogarithm(estimate: Estimate): Estimate {
  const dose = onLogScale(estimate);
  const { value, label, unit, dataset } = dose;
  if (!(value > 0)) return dose;
  const logarithm = mapped(dose, Math.log10, 1 / (value * Math.LN10));
  return {
    ...dose,
    companion: { ...logarithm, label: `log ${label}`, unit: unit && `log ${unit}`, dataset },
  };
}

function withAntilogarithm(estimate: Estimate, label: string, unit: string | undefined): Estimate {
  const dose = mapped(estimate, (value) => 10 ** value, Math.LN10 * 10 ** estimate.value);
  const companion: Estimate = { ...dose, label, unit, dataset: estimate.dataset, logScale: true };
  return { ...estimate, label: `log ${label}`, unit: unit && `log ${unit}`, companion };
}

/** One use of a quantity, by one dataset's model. */
interface Use {
  readonly dataset: number;
  readonly name: string;
  readonly unit?: string;
  /** Only for the half-way dose of a catalogue's dose-response curve. */
  readonly potency?: { readonly falls: boolean; readonly isLogarithm: boolean; readonly suffix: string };
}

function usesIn(
  component: Component,
  dataset: number,
  units: Units,
  valueNamed: (name: string) => number,
): Use[] {
  const { entry, names } = component;
  const value = (own: string): number => valueNamed(names.get(own) ?? own);
  const rise = (): number =>
    names.has("hill")
      ? (value("top") - value("bottom")) * value("hill")
      : value("plateau") - value("baseline");
  return [...names].map(([own, name]) => ({
    dataset,
    name,
    unit: unitFrom(entry?.parameters[own]?.unit ?? (HALF_DOSE.test(own) ? "x" : "1"), units),
    potency:
      entry && own.endsWith("ec50")
        ? { falls: rise() < 0, isLogarithm: own !== "ec50", suffix: name.slice(own.length) }
        : undefined,
  }));
}

/**
 * The result with `label`, `unit` and `dataset` in its estimates. Keys and values stay as they are. `ownNames` are
 * the user's derived quantities, whose units are not known.
 */
export function namedResult(
  result: CurveResult,
  datasets: readonly Dataset[],
  units: readonly Units[],
  ownNames: readonly string[] = [],
): CurveResult {
  const [{ model, x, part }] = datasets;
  const hasOutputs =
    part !== undefined || (typeof model === "string" && readText(model, x.length).outputs !== undefined);
  const usesByKey = new Map<string, Use[]>();
  datasets.forEach((dataset, at) => {
    const keys = new Map(Object.entries(result.datasets[at].parameters));
    const valueNamed = (name: string): number => result.parameters[keys.get(name) ?? name]?.value;
    const derived =
      typeof dataset.model === "function"
        ? []
        : (readText(dataset.model, dataset.x.length, dataset.xName).written?.derived ?? []);
    for (const { name } of derived.filter(({ name }) => !keys.has(name) && !ownNames.includes(name)))
      keys.set(name, Object.hasOwn(result.parameters, name) ? name : `${name}@${at + 1}`);
    const ofDerived = derived.map(
      ({ name, unit }): Use => ({ dataset: at, name, unit: unitFrom(unit, units[at]) }),
    );
    for (const use of [
      ...componentsIn(dataset).flatMap((component) => usesIn(component, at, units[at], valueNamed)),
      ...ofDerived,
    ]) {
      const key = keys.get(use.name);
      if (key === undefined) continue;
      if (!usesByKey.has(key)) usesByKey.set(key, []);
      usesByKey.get(key)?.push(use);
    }
  });
  /** The datasets of an experiment have their parameters in common, under its number. */
  function ownerOf(key: string, position: number): string | undefined {
    if (!hasOutputs || Number.isNaN(position)) return datasets[position]?.name;
    const users = datasets.filter((_, at) => Object.values(result.datasets[at].parameters).includes(key));
    return users.length === 1 ? users[0].name : `experiment ${position + 1}`;
  }
  function named(key: string, estimate: Estimate): Estimate {
    const [name, number] = key.split("@");
    const uses = usesByKey.get(key) ?? [];
    const [first] = uses;
    const unit = uses.every((use) => use.unit === first.unit) ? first?.unit : undefined;
    const plain = { ...estimate, label: name, unit, dataset: ownerOf(key, Number(number) - 1) };
    if (first?.potency === undefined)
      return estimate.logScale || (first && HALF_DOSE.test(name)) ? withLogarithm(plain) : plain;
    const label = `${uses.every(({ potency }) => potency?.falls) ? "IC50" : "EC50"}${first.potency.suffix}`;
    if (!first.potency.isLogarithm) return withLogarithm({ ...plain, label });
    return withAntilogarithm(plain, label, units[first.dataset].dose ?? unit);
  }
  const entries = Object.entries(result.parameters).map(([key, estimate]) => [key, named(key, estimate)]);
  return { ...result, parameters: Object.fromEntries(entries) };
}

/** "IC50 (Drug A)" for `ec50@1`. */
export function titleOf(key: string, { label = key, dataset }: Estimate): string {
  return dataset === undefined ? label : `${label} (${dataset})`;
}

/** Each quantity under its key, and after it its companion, if it has one. */
export function withCompanions<Quantity extends Estimate>(
  parameters: Readonly<Record<string, Quantity>>,
): [string, Quantity | Estimate][] {
  return Object.entries(parameters).flatMap(([key, estimate]): [string, Estimate][] =>
    estimate.companion
      ? [
          [key, estimate],
          [`other scale of ${key}`, estimate.companion],
        ]
      : [[key, estimate]],
  );
}
