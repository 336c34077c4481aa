import { spelledOut } from "../curves/catalogue/index.ts";
import { readAnyModel } from "../curves/kinds/index.ts";
import { type Model, readModel } from "../curves/model.ts";
import { noiseParameters } from "../curves/noise/kinds.ts";
import {
  type CurveDocument,
  type DatasetChoice,
  isDefined,
  type ModelChoice,
  modelOf,
  modeOf,
} from "./document.ts";
import { experimentsOf } from "./experiments.ts";
import { namesIn } from "./names.ts";
import { entryOf, type ParameterSettings, settingsOf } from "./parameter-settings.ts";

/** Where settings are kept: with one dataset, by position, or with the document. */
export interface Owner {
  readonly dataset: number | null;
  readonly name: string;
}

/** One parameter of the fit. Shared and linked cells of the table have the same slot. */
export interface Slot {
  /** As the job names it: `tau`, `a@2`, or a group's name. */
  readonly key: string;
  readonly owner: Owner;
  readonly settings: ParameterSettings;
  /** Of its dataset or experiment, if it is linked to a group. */
  readonly number?: number;
}

export interface Row {
  readonly name: string;
  readonly meaning?: string;
  readonly shared: boolean;
  /** For each dataset; null where its model lacks the name. */
  readonly slots: readonly (Slot | null)[];
}

/** The parameters of a document, by name and dataset. */
export interface Layout {
  readonly rows: readonly Row[];
  /** Parameters that only ties mention. */
  readonly extras: readonly Slot[];
  /** All datasets are outputs of one model, with one set of parameters. */
  readonly isOneExperiment?: boolean;
}

/** For each dataset, from the names in its model to their meanings. */
export type Declared = readonly ReadonlyMap<string, string | undefined>[];

/** The heading that a formula without `x` may use for its input. */
export function xNameOf({ tables }: CurveDocument, { table, x }: DatasetChoice): string | undefined {
  return x.length === 1 ? tables[table].columns[x[0]].name : undefined;
}

function hasSetting(document: CurveDocument, dataset: DatasetChoice, name: string): boolean {
  const settings = { ...entryOf(document.parameters, name), ...entryOf(dataset.parameters, name) };
  return Object.values(settings).some((value) => value !== null && value !== false);
}

/** A model as the job will read it for this dataset. Throws if it cannot be read. */
export function readModelFor(
  document: CurveDocument,
  dataset: DatasetChoice,
  model: ModelChoice = modelOf(document, dataset),
): Model {
  return readModel(spelledOut(model), dataset.x.length, xNameOf(document, dataset), (name) =>
    hasSetting(document, dataset, name),
  );
}

/** Throws if a model cannot be read. */
export function declaredNames(document: CurveDocument): Declared {
  const ofCurves = namesOfCurves(document);
  const { noise } = document.options;
  if (noise === undefined) return ofCurves;
  const ofNoise = noiseParameters(noise, (name) => ofCurves.some((names) => names.has(name)));
  return ofCurves.map(
    (names) => new Map([...names, ...ofNoise.map(({ name, meaning }) => [name, meaning] as const)]),
  );
}

function namesOfCurves(document: CurveDocument): Declared {
  return document.datasets.map((dataset) => {
    const {
      names,
      written,
      entry: whole,
    } = readAnyModel({
      model: modelOf(document, dataset),
      inputCount: dataset.x.length,
      xName: xNameOf(document, dataset),
      isReal: dataset.complex === undefined,
      hasSetting: (name) => hasSetting(document, dataset, name),
      namedInSettings: () => [],
    });
    const meanings = new Map<string, string | undefined>(
      names.map((name) => [name, whole?.parameters[name]?.meaning]),
    );
    const components = written?.components ?? [];
    for (const { names: numbered, entry, label } of components) {
      for (const [own, name] of numbered) {
        const meaning = entry?.parameters[own]?.meaning;
        meanings.set(name, meaning && components.length > 1 ? `${meaning} (${label})` : meaning);
      }
    }
    return meanings;
  });
}

function commonSlot({ parameters }: CurveDocument, name: string): Slot {
  return {
    key: name,
    owner: { dataset: null, name },
    settings: { ...settingsOf(parameters, name), link: null },
  };
}

/** `number` is that of the dataset, or of the experiment whose first dataset it is. */
function slotOf(document: CurveDocument, dataset: number, name: string, number: number = dataset + 1): Slot {
  const own = entryOf(document.datasets[dataset].parameters, name);
  const settings = { ...settingsOf(document.parameters, name), ...own };
  if (settings.link !== null) {
    const group = commonSlot(document, settings.link);
    return { ...group, number, settings: { ...group.settings, link: settings.link } };
  }
  if (document.datasets.length === 1) return { key: name, owner: { dataset: null, name }, settings };
  return { key: `${name}@${number}`, owner: { dataset, name }, settings };
}

export function layoutOf(document: CurveDocument, declared: Declared): Layout {
  const canShare = document.datasets.length > 1 && modeOf(document) === "global";
  const meanings = new Map(declared.flatMap((names) => [...names]));
  const experiments = experimentsOf(document);
  const isOneExperiment = experiments?.every((experiment) => experiment === 0) === true;
  const ofCurves = experiments && namesOfCurves(document);
  const rows = [...meanings].map(([name, meaning]): Row => {
    const isOfExperiment = ofCurves?.some((names) => names.has(name)) === true;
    const shared = canShare && (document.shared.includes(name) || (isOneExperiment && isOfExperiment));
    const common = commonSlot(document, name);
    const slots = document.datasets.map((_, dataset) => {
      if (!declared[dataset]?.has(name)) return null;
      if (shared) return common;
      if (experiments === undefined || !isOfExperiment) return slotOf(document, dataset, name);
      return slotOf(document, experiments.indexOf(experiments[dataset]), name, experiments[dataset] + 1);
    });
    return { name, meaning, shared, slots };
  });
  const slots = rows.flatMap((row) => row.slots.filter((slot) => slot !== null));
  const known = new Set([
    ...meanings.keys(),
    ...slots.map(({ key }) => key),
    ...document.derived.filter(isDefined).map(({ name }) => name),
  ]);
  const ties = new Set(slots.map(({ settings }) => settings.tie).filter((tie) => tie !== null));
  const fresh = new Set([...ties].flatMap(namesIn).filter((name) => !known.has(name) && !name.includes("@")));
  const extras = [...fresh].map((name) => {
    const slot = commonSlot(document, name);
    return { ...slot, settings: { ...slot.settings, tie: null } };
  });
  return { rows, extras, isOneExperiment };
}
