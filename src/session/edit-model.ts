import { InputError } from "../base/errors.ts";
import { splitModels } from "../curves/catalogue/index.ts";
import { renamed } from "../formula/pasted/input-repairs.ts";
import { changeDataset } from "./complex.ts";
import { type CurveDocument, type DatasetChoice, type ModelChoice, modelOf } from "./document.ts";
import { editParameters, renameInFormulas } from "./edit-parameters.ts";
import { readModelFor, xNameOf } from "./layout.ts";
import { entryOf, type SettingsByName, UNSET } from "./parameter-settings.ts";
import { orInputError } from "./refusal.ts";

/** Each function edits the model that one dataset, given by its position, uses: its own or else the common one. */

export function componentsOf(model: ModelChoice): readonly string[] {
  if (typeof model !== "string") return model;
  return model.trim() === "" ? [] : splitModels(model);
}

export function withModel(document: CurveDocument, dataset: number, model: ModelChoice): CurveDocument {
  const choice = document.datasets[dataset];
  if (choice === undefined || choice.model === null) return { ...document, model };
  return { ...document, datasets: changeDataset(document, choice.id, { model }) };
}

/** The dataset's model with `x` for an input that it finds by the column's name, so that it suits other columns. */
export function portableModel(document: CurveDocument, choice: DatasetChoice): ModelChoice {
  const heading = xNameOf(document, choice) ?? "x";
  function portable(text: string): string {
    const read = orInputError(() => readModelFor(document, choice, [text]));
    const usesHeading = !(read instanceof InputError) && read.components[0].inputs.has(heading);
    return usesHeading ? renamed(text, heading, "x") : text;
  }
  const model = modelOf(document, choice);
  return typeof model === "string" ? portable(model) : model.map(portable);
}

/** For each component, from its names to the model's. Unlike the engine, it passes over one that is half typed. */
function numberedNames(
  components: readonly string[],
  document: CurveDocument,
  choice: DatasetChoice,
): Map<string, string>[] {
  const lists = components.map((text) => {
    const names = orInputError(() => readModelFor(document, choice, [text]).parameters);
    return names instanceof InputError ? [] : names;
  });
  const isRepeated = (name: string): boolean => lists.filter((names) => names.includes(name)).length > 1;
  return lists.map(
    (names, at) => new Map(names.map((name) => [name, isRepeated(name) ? `${name}_${at + 1}` : name])),
  );
}

/** From old names to new ones. Null drops a name. */
type Moves = ReadonlyMap<string, string | null>;

function moved(settings: SettingsByName, moves: Moves): SettingsByName {
  const targets = new Set(moves.values());
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, entry]) => {
      const target = moves.get(name);
      if (target === undefined) return targets.has(name) ? [] : [[name, entry]];
      return target === null ? [] : [[target, entry]];
    }),
  );
}

function moveSettings(document: CurveDocument, dataset: number, moves: Moves): CurveDocument {
  if (moves.size === 0) return document;
  const isCommon = document.datasets[dataset].model === null;
  const isAffected = (at: number | null): boolean =>
    isCommon
      ? at === null || document.datasets[at]?.model === null
      : at === dataset || document.datasets.length === 1;
  const renamed = renameInFormulas(document, (text, scope) => {
    const [name, number] = text.split("@");
    if (!moves.has(name) || !isAffected(number === undefined ? scope : Number(number) - 1)) return text;
    // A formula that used a removed parameter must not silently get the one that inherits its name.
    return (moves.get(name) ?? `removed_${name}`) + text.slice(name.length);
  });
  const datasets = renamed.datasets.map((choice, at) => {
    if (!isAffected(at)) return choice;
    // The document's settings stay with the other datasets, so an own model takes a copy along.
    const copies = [...(isCommon ? [] : moves.keys())].map((name) => [
      name,
      { ...UNSET, ...entryOf(document.parameters, name), ...entryOf(choice.parameters, name) },
    ]);
    return { ...choice, parameters: moved({ ...choice.parameters, ...Object.fromEntries(copies) }, moves) };
  });
  if (!isCommon) return { ...renamed, datasets };
  const shared = Object.keys(moved(Object.fromEntries(document.shared.map((name) => [name, {}])), moves));
  return { ...renamed, datasets, shared, parameters: moved(renamed.parameters, moves) };
}

/** `placeOf` gives each old component's new position, or null. Settings follow their parameters. */
function rearrange(
  document: CurveDocument,
  dataset: number,
  components: readonly string[],
  placeOf: (component: number) => number | null,
): CurveDocument {
  const choice = document.datasets[dataset];
  const after = numberedNames(components, document, choice);
  const moves = new Map<string, string | null>();
  numberedNames(componentsOf(modelOf(document, choice)), document, choice).forEach((names, component) => {
    const place = placeOf(component);
    for (const [own, name] of names) {
      const target = place === null ? null : after[place].get(own);
      if (target !== undefined && target !== name) moves.set(name, target);
    }
  });
  const model = components.length > 1 ? components : (components[0] ?? "");
  return withModel(moveSettings(document, dataset, moves), dataset, model);
}

const currentComponents = (document: CurveDocument, dataset: number): readonly string[] =>
  componentsOf(modelOf(document, document.datasets[dataset]));

/** `starts` go by the component's own names. */
export function addComponent(
  document: CurveDocument,
  dataset: number,
  text: string,
  starts: Readonly<Record<string, number>> = {},
): CurveDocument {
  const components = [...currentComponents(document, dataset), text];
  const choice = document.datasets[dataset];
  const { model } = choice;
  const names = numberedNames(components, document, choice)[components.length - 1];
  const edits = [...names].map(([own, name]) => ({
    owner: { dataset: model === null || document.datasets.length === 1 ? null : dataset, name },
    change: { ...UNSET, start: entryOf(starts, own) ?? null },
  }));
  return editParameters(
    rearrange(document, dataset, components, (at) => at),
    edits,
  );
}

export function editComponent(
  document: CurveDocument,
  dataset: number,
  position: number,
  text: string,
): CurveDocument {
  return rearrange(document, dataset, currentComponents(document, dataset).with(position, text), (at) => at);
}

export function removeComponent(document: CurveDocument, dataset: number, position: number): CurveDocument {
  const components = currentComponents(document, dataset).toSpliced(position, 1);
  return rearrange(document, dataset, components, (at) =>
    at === position ? null : at - Number(at > position),
  );
}
