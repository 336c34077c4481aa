import { isComplexText } from "../curves/kinds/index.ts";
import {
  type ComplexColumns,
  complexColumns,
  describePair,
  frequencyColumn,
} from "../formats/complex-columns.ts";
import { spectraOf, stemOfPart } from "./complex.ts";
import { type CurveDocument, type DatasetChoice, type ModelChoice, modelOf } from "./document.ts";
import { append, removeDataset, spareColumns } from "./edit-datasets.ts";

/** The columns that the headings name, or else the dataset's y and the next column that is free. */
function pairFor(document: CurveDocument, choice: DatasetChoice): ComplexColumns | undefined {
  const table = document.tables[choice.table];
  if (table.sampleOf !== undefined || choice.replicates !== undefined) return undefined;
  const isAlone = document.datasets.every((other) => other === choice || other.table !== choice.table);
  const named = complexColumns(table, choice.y) ?? (isAlone ? complexColumns(table) : undefined);
  if (named !== undefined) return named;
  const spare = spareColumns(document, choice);
  const second = spare.find((column) => column > choice.y) ?? spare[0];
  return second === undefined ? undefined : describePair(table, choice.y, second);
}

function partsOf(
  document: CurveDocument,
  choice: DatasetChoice,
  { first, second, form, isNegated }: ComplexColumns,
): [DatasetChoice, DatasetChoice] {
  const table = document.tables[choice.table];
  // A file may open as a Nyquist plot, with the real part as x.
  const frequency = choice.x.some((column) => column === first || column === second)
    ? frequencyColumn(table)
    : undefined;
  const stem = stemOfPart(choice);
  const part = (name: "real" | "imaginary", y: number): DatasetChoice => ({
    ...choice,
    name: `${stem} [${name}]`,
    x: frequency === undefined ? choice.x : [frequency],
    y,
    complex: { part: name, form, isNegated },
  });
  return [part("real", first), part("imaginary", second)];
}

/**
 * Each dataset with a complex model becomes its real and its imaginary part, where its table has a column for that.
 * `R0-C1` may be the start of a real formula, so it does this only to columns that are named as complex.
 */
export function withComplexParts(document: CurveDocument): CurveDocument {
  const known = new Map<ModelChoice, { may: boolean; must: boolean }>();
  const readingOf = (model: ModelChoice): { may: boolean; must: boolean } => {
    if (!known.has(model)) {
      const may = isComplexText(model, false);
      known.set(model, { may, must: may && isComplexText(model, true) });
    }
    return known.get(model) as { may: boolean; must: boolean };
  };
  const used = new Set<string>();
  const added: DatasetChoice[] = [];
  const datasets = document.datasets.map((choice) => {
    if (choice.complex !== undefined) return choice;
    const { may, must } = readingOf(modelOf(document, choice));
    const pair =
      must || (may && complexColumns(document.tables[choice.table])) ? pairFor(document, choice) : undefined;
    if (pair === undefined) return choice;
    // Both parts may be datasets already.
    const key = `${choice.table} ${pair.first}`;
    const twin = document.datasets.find((other) => other.table === choice.table && other.y === pair.second);
    const [real, imaginary] = partsOf(document, choice, pair);
    if (used.has(key)) return choice.y === pair.second ? imaginary : choice;
    used.add(key);
    if (twin === undefined || twin === choice) added.push(imaginary);
    return real;
  });
  if (used.size === 0) return document;
  return { ...append({ ...document, datasets }, added), mode: "global" };
}

/** Other columns, or another form, for the spectrum that a dataset is a part of. */
export function withColumns(
  document: CurveDocument,
  [real, imaginary]: readonly [DatasetChoice, DatasetChoice],
  { first, second, form, isNegated }: ComplexColumns,
): CurveDocument {
  const datasets = document.datasets.map((choice): DatasetChoice => {
    if (choice.id === real.id) return { ...choice, y: first, complex: { part: "real", form, isNegated } };
    if (choice.id !== imaginary.id) return choice;
    return { ...choice, y: second, complex: { part: "imaginary", form, isNegated } };
  });
  return { ...document, datasets };
}

/** Each spectrum goes back to its first column, as real data. */
export function withoutComplexParts(document: CurveDocument): CurveDocument {
  const seconds = spectraOf(document).map(([, imaginary]) => document.datasets.indexOf(imaginary));
  const kept = seconds.sort((a, b) => b - a).reduce(removeDataset, document);
  const datasets = kept.datasets.map(
    ({ complex: _, ...choice }): DatasetChoice => ({
      ...choice,
      name: stemOfPart(choice),
      weighting: choice.weighting === "modulus" ? "none" : choice.weighting,
    }),
  );
  return { ...kept, datasets };
}
