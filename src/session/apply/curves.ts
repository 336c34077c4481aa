import type { Warning } from "../../base/errors.ts";
import { withAxisOf } from "../../formats/axis.ts";
import { recompute } from "../../formats/editing/computed.ts";
import type { Table } from "../../formats/table.ts";
import { type CurveDocument, type DatasetChoice, modelOf, type View } from "../document.ts";
import { withComplexParts } from "../edit-complex.ts";
import { append, removeDataset, replaceTables } from "../edit-datasets.ts";
import { portableModel } from "../edit-model.ts";
import { plateMapOn } from "../plate/apply.ts";
import { pointsOf, responseOf } from "../points.ts";
import { type Applied, firstOnly, withComputed, withoutRepeats } from "./columns.ts";
import { type Successor, successorsOn } from "./datasets.ts";
import { groupColumnIn, groupOf, groupsIn, isComputedWithin, pairGroups } from "./groups.ts";

/** A saved table, with the datasets on it. */
interface Part {
  readonly table: Table;
  readonly own: DatasetChoice[];
}

/** For each file that the analysis was made on: its table, or the tables of its groups. */
function filesOf({ tables, datasets }: CurveDocument): Part[][] {
  const parts = new Map<number, Part>();
  for (const dataset of datasets) {
    const part = parts.get(dataset.table) ?? { table: tables[dataset.table], own: [] };
    parts.set(dataset.table, part);
    part.own.push(dataset);
  }
  const files = new Map<string | Part, Part[]>();
  for (const part of parts.values()) {
    const key = groupOf(part.table)?.file ?? part;
    files.set(key, [...(files.get(key) ?? []), part]);
  }
  return [...files.values()];
}

function successorsInFile(parts: readonly Part[], read: Table, warnings: Warning[]): Successor[] {
  const [first] = parts;
  const whole = withComputed(first.table, read, warnings);
  const column = groupColumnIn(first.table, whole, warnings);
  if (column === undefined) {
    if (parts.length > 1) warnings.push(firstOnly(`groups, and ${read.name} has none`));
    return successorsOn(first.table, first.own, whole, warnings);
  }
  const groups = groupsIn(whole, column);
  warnings.push(...groups[0].table.warnings);
  const [before, now] = [
    parts.map(({ table }) => groupOf(table)?.value ?? ""),
    groups.map(({ value }) => value),
  ];
  return pairGroups(before, now, read.name, warnings).flatMap(({ saved, fresh, by }) => {
    const [{ table: old, own }, { name, table: rows }] = [parts[saved], groups[fresh]];
    const computed = withComputed(old, rows, warnings);
    const table = isComputedWithin(old) ? recompute(computed) : computed;
    return successorsOn(old, own, table, warnings).map(({ of, choice, isExtra }) => {
      const usual = choice.name === table.name ? name : `${choice.name} (${name})`;
      const kept = by === "name" && own.length === 1 ? of.name : usual;
      return { of, table, choice: { ...choice, name: kept }, isExtra: isExtra || by === "extra" };
    });
  });
}

/** A formula that called its input by the old heading reads the new column. */
function modelFor(saved: CurveDocument, { of, table, choice }: Successor): DatasetChoice["model"] {
  if (table.columns[choice.x[0]].name === saved.tables[of.table].columns[of.x[0]].name) return of.model;
  const portable = portableModel(saved, of);
  return `${portable}` === `${modelOf(saved, of)}` ? of.model : portable;
}

/** Successors take the places of the saved datasets, so that formulas and styles keep pointing at the right ones. */
function withSuccessors(saved: CurveDocument, successors: readonly Successor[]): CurveDocument {
  const tables = [...new Set(successors.map(({ table }) => table))];
  const places = new Map<DatasetChoice, DatasetChoice>();
  const extras: DatasetChoice[] = [];
  for (const successor of successors) {
    const { of, table, choice, isExtra } = successor;
    const { replicates: _replicates, sigmaX: _sigmaX, response: _response, ...settings } = of;
    const dataset = {
      ...settings,
      ...choice,
      model: modelFor(saved, successor),
      table: tables.indexOf(table),
      exclude: [],
    };
    // What was set for one group, such as its concentration, says nothing about a further one.
    if (isExtra) extras.push({ ...dataset, parameters: {} });
    else if (places.has(of)) extras.push(dataset);
    else places.set(of, dataset);
  }
  const datasets = saved.datasets.map(
    (dataset) => places.get(dataset) ?? { ...dataset, table: tables.length },
  );
  return saved.datasets.reduceRight(
    (rest, dataset, at) => (places.has(dataset) ? rest : removeDataset(rest, at)),
    append({ ...saved, tables, datasets, comparisons: [] }, extras),
  );
}

/** The title of an axis goes if the axis now shows another quantity or unit. */
function viewFor(saved: CurveDocument, document: CurveDocument): View {
  const { view } = saved;
  if (view.labels === undefined) return view;
  const [before, now] = [saved, document].map((one) => {
    const [first] = one.datasets;
    const quantities = [one.tables[first.table].columns[first.x[0]], responseOf(one, first)];
    return quantities.map(({ name, unit }) => `${name} ${unit}`);
  });
  const { x, y, ...rest } = view.labels;
  const labels = {
    ...rest,
    ...(x && before[0] === now[0] && { x }),
    ...(y && before[1] === now[1] && { y }),
  };
  return { ...view, labels };
}

function apply(saved: CurveDocument, given: readonly Table[], namesFiles: boolean): Applied<CurveDocument> {
  const reads = given.map((read) => withAxisOf(saved.tables[saved.datasets[0]?.table], read));
  const warnings = reads.flatMap((read) => read.warnings);
  if (saved.datasets.length === 0)
    return { document: withComplexParts(replaceTables(saved, reads)), warnings };
  const mapped = plateMapOn(saved, reads);
  if (mapped !== undefined) return mapped;
  const files = filesOf(saved);
  const isOneForOne = files.length === reads.length;
  if (!isOneForOne && files.length > 1) warnings.push(firstOnly("tables"));
  const successors = reads.flatMap((read, at) => {
    const found = successorsInFile(files[isOneForOne ? at : 0], read, warnings);
    if (!namesFiles) return found;
    return found.map(({ choice, ...rest }) => {
      const isColumn = rest.table.name === read.name && choice.replicates === undefined;
      const own = isColumn ? rest.table.columns[choice.y].name : choice.name;
      return { ...rest, choice: { ...choice, name: found.length > 1 ? `${own} (${read.name})` : read.name } };
    });
  });
  const document = withSuccessors(saved, successors);
  for (const dataset of saved.normalise ? document.datasets : []) {
    const { fault } = pointsOf(document, dataset);
    if (fault) warnings.push({ code: "not-normalised", message: fault });
  }
  return { document: { ...document, view: viewFor(saved, document) }, warnings: withoutRepeats(warnings) };
}

/**
 * The analysis on other files. As many files as it was made on take their places in order. Otherwise each is treated
 * as the first was.
 */
export function curvesOnFiles(saved: CurveDocument, reads: readonly Table[]): Applied<CurveDocument> {
  return apply(saved, reads, reads.length > 1);
}

/** For one file of a batch, whose name is in that of each of its datasets. */
export function curvesOn(saved: CurveDocument, read: Table): Applied<CurveDocument> {
  return apply(saved, [read], true);
}
