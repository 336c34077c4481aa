import { create } from "zustand";
import { changeDataset } from "../../session/complex.ts";
import {
  type Analysis,
  type CurveDocument,
  type DatasetChoice,
  EMPTY_DOCUMENT,
  type FitOptions,
  type KeptFit,
  type OpenRange,
  type View,
} from "../../session/document.ts";
import { type Edit, editParameters } from "../../session/edit-parameters.ts";
import { undoableEdits } from "../notices/undoable.ts";

/** The document and nothing else. What follows from it is in `fitting.ts`. */
export const useDocument = create<CurveDocument>(() => EMPTY_DOCUMENT);

const useSelectedId = create<string | null>(() => null);

const positionOf = ({ datasets }: CurveDocument, id: string | null): number =>
  Math.max(
    0,
    datasets.findIndex((dataset) => dataset.id === id),
  );

export function selectDataset(id: string): void {
  useSelectedId.setState(id, true);
}

/** The position of the selected dataset: the first, unless another was chosen. */
export const selectedIndex = (): number => positionOf(useDocument.getState(), useSelectedId.getState());

export function useSelectedIndex(): number {
  const id = useSelectedId();
  return useDocument((document) => positionOf(document, id));
}

/** Only for views that are shown when there are data. */
export function useSelectedDataset(): DatasetChoice {
  const id = useSelectedId();
  return useDocument((document) => document.datasets[positionOf(document, id)]);
}

export function replaceDocument(document: CurveDocument): void {
  useDocument.setState(document, true);
}

export function edit(change: (document: CurveDocument) => CurveDocument): void {
  replaceDocument(change(useDocument.getState()));
}

export const editWithUndo = undoableEdits(useDocument);

export function updateDataset(id: string, change: Partial<DatasetChoice>): void {
  useDocument.setState((document) => ({ datasets: changeDataset(document, id, change) }));
}

const datasetWith = (id: string): DatasetChoice | undefined =>
  useDocument.getState().datasets.find((dataset) => dataset.id === id);

/** Excludes the rows, counted from 0, or restores them if all of them were excluded. */
export function toggleRows(id: string, rows: readonly number[]): void {
  const excluded = new Set(datasetWith(id)?.exclude);
  const restoring = rows.every((row) => excluded.has(row));
  for (const row of rows) excluded[restoring ? "delete" : "add"](row);
  updateDataset(id, { exclude: [...excluded].sort((a, b) => a - b) });
}

/** Excludes the range, or restores it if just that range was excluded. */
export function toggleRange(id: string, range: OpenRange): void {
  const ranges = datasetWith(id)?.excludeRanges ?? [];
  const others = ranges.filter(([from, to]) => from !== range[0] || to !== range[1]);
  updateDataset(id, { excludeRanges: others.length < ranges.length ? others : [...ranges, range] });
}

export function restorePoints(id: string): void {
  updateDataset(id, { exclude: [], excludeRanges: [] });
}

export function updateParameters(edits: readonly Edit[]): void {
  edit((document) => editParameters(document, edits));
}

export function updateOptions(change: FitOptions): void {
  useDocument.setState(({ options }) => ({ options: { ...options, ...change } }));
}

export function updateAnalysis(change: Partial<Analysis>): void {
  useDocument.setState(({ analysis }) => ({ analysis: { ...analysis, ...change } }));
}

export function updateView(change: Partial<View>): void {
  useDocument.setState(({ view }) => ({ view: { ...view, ...change } }));
}

export function setComparisons(comparisons: readonly KeptFit[]): void {
  useDocument.setState({ comparisons });
}
