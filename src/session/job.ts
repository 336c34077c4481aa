import { InputError } from "../base/errors.ts";
import type { CurveJob, CurveSettings, Dataset } from "../curves/job.ts";
import { readText } from "../curves/kinds/index.ts";
import type { Table } from "../formats/table.ts";
import { partnerOf } from "./complex.ts";
import { type CurveDocument, type DatasetChoice, modelOf } from "./document.ts";
import { labelsOf } from "./experiments.ts";
import { declaredNames, type Layout, layoutOf, type Row, type Slot, xNameOf } from "./layout.ts";
import type { ParameterSettings } from "./parameter-settings.ts";
import { unknownsFor } from "./plate/unknowns.ts";
import { pointsOf } from "./points.ts";
import { orInputError } from "./refusal.ts";

/** The engine wants a start for a name that only ties mention. */
const EXTRA_START = 1;

export function usesResponse(document: CurveDocument, choice: DatasetChoice): boolean {
  const model = orInputError(() =>
    readText(modelOf(document, choice), choice.x.length, xNameOf(document, choice)),
  );
  return !(model instanceof InputError) && model.usesResponse === true;
}

export function datasetOf(document: CurveDocument, choice: DatasetChoice): Dataset {
  const { x, y, sigma, sigmaX, response, lines } = pointsOf(document, choice);
  const partner = partnerOf(document, choice);
  return {
    ...labelsOf(document, choice),
    model: modelOf(document, choice),
    // A row that was typed has no line.
    lines: lines.includes(0) ? undefined : lines,
    x,
    xName: xNameOf(document, choice),
    y,
    ...(choice.complex && {
      otherPart: partner && pointsOf(document, partner).y,
      xUnit: document.tables[choice.table].columns[choice.x[0]].unit,
    }),
    sigma,
    ...(sigmaX && { sigmaX }),
    ...(response && usesResponse(document, choice) && { response }),
    weighting: choice.sigma === null && choice.weighting !== "none" ? choice.weighting : undefined,
    weight: choice.weight ?? undefined,
    exclude: choice.exclude.length > 0 ? choice.exclude : undefined,
    excludeRanges: choice.excludeRanges.length > 0 ? choice.excludeRanges : undefined,
    unknowns: unknownsFor(document, choice),
  };
}

/** A row that is set alike in all datasets goes under its plain name, which keeps a job of thousands small. */
function keyedSettings({ name, slots }: Row): [string, ParameterSettings][] {
  const present = slots.filter((slot) => slot !== null);
  const [{ settings }] = present;
  const fields = Object.keys(settings) as (keyof ParameterSettings)[];
  const alike = present.every((slot) => fields.every((field) => slot.settings[field] === settings[field]));
  return alike && settings.link === null
    ? [[name, settings]]
    : present.map((slot) => [slot.key, slot.settings]);
}

function withStart({ key, settings }: Slot): [string, ParameterSettings] {
  const { start, fixed, lower, upper } = settings;
  const inside = Math.min(Math.max(EXTRA_START, lower ?? -Infinity), upper ?? Infinity);
  return [key, fixed ? settings : { ...settings, start: start ?? inside }];
}

function parameterSettings({ rows, extras }: Layout): CurveSettings {
  const start: [string, number][] = [];
  const fix: [string, number][] = [];
  const ties: [string, string][] = [];
  const priors: [string, string][] = [];
  const bounds: [string, [number | null, number | null]][] = [];
  for (const [key, settings] of new Map([...rows.flatMap(keyedSettings), ...extras.map(withStart)])) {
    const { start: value, fixed, lower, upper, tie, prior } = settings;
    if (tie !== null) {
      ties.push([key, tie]);
      continue;
    }
    if (fixed && value === null) {
      throw new InputError("no-value", `${key} is fixed: type its value under Start.`, { parameter: key });
    }
    if (value !== null) (fixed ? fix : start).push([key, value]);
    if (!fixed && prior !== null) priors.push([key, prior]);
    if (!fixed && (lower !== null || upper !== null)) bounds.push([key, [lower, upper]]);
  }
  return {
    start: Object.fromEntries(start),
    fix: Object.fromEntries(fix),
    tie: Object.fromEntries(ties),
    ...(priors.length > 0 && { priors: Object.fromEntries(priors) }),
    bounds: Object.fromEntries(bounds),
  };
}

function linkGroups({ rows }: Layout): CurveSettings["link"] {
  const groups = new Map<string, string[]>();
  for (const { name, slots } of rows) {
    slots.forEach((slot, dataset) => {
      const group = slot?.settings.link ?? null;
      if (group === null) return;
      // The job could not tell the group's settings from the row's.
      if (!groups.has(group) && rows.some((row) => row.name === group && !row.shared)) {
        throw new InputError(
          "invalid",
          `The group ${group} has the name of a parameter. Give it a new name.`,
          {
            parameter: group,
          },
        );
      }
      if (!groups.has(group)) groups.set(group, []);
      groups.get(group)?.push(slots.length === 1 ? name : `${name}@${slot?.number ?? dataset + 1}`);
    });
  }
  return Object.fromEntries(groups);
}

function derivedQuantities({ derived }: CurveDocument): CurveSettings["derive"] {
  const complete = derived.filter(({ name, formula }) => name !== "" && formula.trim() !== "");
  const twin = complete.find(({ name }, at) => complete.findIndex((other) => other.name === name) !== at);
  if (twin !== undefined) {
    throw new InputError("invalid", `Two derived quantities are called ${twin.name}.`, {
      parameter: twin.name,
    });
  }
  return Object.fromEntries(complete.map(({ name, formula }) => [name, formula]));
}

function isFree({ rows, extras }: Layout, name: string): boolean {
  const slots = [...rows.flatMap((row) => row.slots), ...extras];
  return slots.some((slot) => slot?.key === name && !slot.settings.fixed && slot.settings.tie === null);
}

/** The first table in use that is only a sample of its file. */
export function sampleIn({ tables, datasets }: CurveDocument): Table | undefined {
  return datasets.map(({ table }) => tables[table]).find(({ sampleOf }) => sampleOf !== undefined);
}

/**
 * The job that a document describes: for `fitCurves`, or for `fitEachCurve` when `modeOf` says "each".
 * Throws an InputError when it describes none.
 */
export function jobOf(
  document: CurveDocument,
  layout: Layout = layoutOf(document, declaredNames(document)),
): CurveJob {
  const { options, datasets, analysis } = document;
  const sample = sampleIn(document);
  if (sample !== undefined) {
    const message = `The session holds only a sample of ${sample.name}. Run it on the file itself.`;
    throw new InputError("limit", message, { file: sample.name });
  }
  for (const choice of datasets.filter(({ complex }) => complex ?? document.normalise)) {
    const { fault } = pointsOf(document, choice);
    if (fault !== undefined) throw new InputError("invalid", fault);
  }
  return {
    version: 1,
    kind: "curve",
    datasets: datasets.map((choice) => datasetOf(document, choice)),
    ...parameterSettings(layout),
    share: layout.rows.filter(({ shared }) => shared).map(({ name }) => name),
    link: linkGroups(layout),
    derive: derivedQuantities(document),
    penalties: document.penalties.filter((formula) => formula.trim() !== ""),
    ...options,
    // The switch is hidden unless all have a sigma column, so it must not act then.
    absoluteSigma: options.absoluteSigma === true && datasets.every(({ sigma }) => sigma !== null),
    profile: analysis.profile,
    sample: analysis.sample,
    // A parameter that has since been fixed or renamed ends its contour, and not the fit.
    contour: analysis.contour?.every((key) => isFree(layout, key)) ? analysis.contour : undefined,
    bootstrap: analysis.bootstrap ?? undefined,
    invert: analysis.invert.length > 0 ? analysis.invert : undefined,
    plots: { range: analysis.range ?? undefined },
  };
}
