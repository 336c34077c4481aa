import { memoized } from "../base/cache.ts";
import { type ColumnForm, pairUp, partsFrom } from "../curves/complex/data.ts";
import type { CurveDocument, DatasetChoice } from "./document.ts";

const partners = memoized((datasets: readonly DatasetChoice[]) => {
  const firsts = pairUp(datasets.map(({ complex, table }) => ({ part: complex?.part, experiment: table })));
  const byId = new Map<string, DatasetChoice>();
  for (const [index, first] of firsts.entries())
    if (first < index) byId.set(datasets[first].id, datasets[index]).set(datasets[index].id, datasets[first]);
  return byId;
});

/** The dataset that is the other part of the same complex values. */
export const partnerOf = ({ datasets }: CurveDocument, choice: DatasetChoice): DatasetChoice | undefined =>
  choice.complex && partners(datasets).get(choice.id);

/** The name of the data that a dataset is a part of. */
export const stemOfPart = ({ name }: DatasetChoice): string => name.replace(/ \[(?:real|imaginary)\]$/, "");

/** What is chosen for a row or a spectrum holds for both of its parts. */
const OF_BOTH_PARTS = ["x", "model", "weighting", "weight", "exclude", "excludeRanges"];

/** The datasets with one of them changed. */
export function changeDataset(
  document: CurveDocument,
  id: string,
  change: Partial<DatasetChoice>,
): DatasetChoice[] {
  const partner = partners(document.datasets).get(id);
  const common = Object.fromEntries(Object.entries(change).filter(([key]) => OF_BOTH_PARTS.includes(key)));
  return document.datasets.map((choice) =>
    choice.id === id ? { ...choice, ...change } : choice === partner ? { ...choice, ...common } : choice,
  );
}

/** The real and the imaginary dataset of each spectrum that has both. */
export const spectraOf = (document: CurveDocument): [DatasetChoice, DatasetChoice][] =>
  document.datasets.flatMap((choice) => {
    const partner = choice.complex?.part === "real" ? partnerOf(document, choice) : undefined;
    return partner ? [[choice, partner]] : [];
  });

/** A fit is matched to its points by the identity of their arrays, so the same columns must give the same arrays. */
const converted = memoized((_: Float64Array) =>
  memoized((_: Float64Array) => new Map<string, Float64Array[]>()),
);

/** The real and imaginary parts that two columns stand for. */
export function partsOfColumns(
  first: Float64Array,
  second: Float64Array,
  { form, isNegated = false }: { readonly form: ColumnForm; readonly isNegated?: boolean },
): Float64Array[] {
  const known = converted(first)(second);
  const key = `${form} ${isNegated}`;
  if (!known.has(key))
    known.set(key, partsFrom(first, isNegated ? second.map((value) => -value) : second, form));
  return known.get(key) as Float64Array[];
}
