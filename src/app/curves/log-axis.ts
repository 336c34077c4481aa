import type { CurveDocument } from "../../session/document.ts";

/** The values span more than a decade, none is negative, and at most a few, such as controls, are zero. */
export function suitsLogAxis(values: Float64Array): boolean {
  const finite = values.filter(Number.isFinite).sort();
  const positive = finite.filter((value) => value > 0);
  return (
    finite[0] >= 0 &&
    positive.length >= 0.75 * finite.length &&
    positive[positive.length - 1] > 30 * positive[0] &&
    positive[positive.length >> 1] < 0.3 * positive[positive.length - 1]
  );
}

/** More rows than this are no series of dilutions, and would take long to sort. */
const MOST_ROWS = 2000;

/** Data that a linear axis would pile up against its left edge open on a logarithmic one. */
export function withOpeningAxis(document: CurveDocument): CurveDocument {
  const columns = document.datasets.map(({ table, x }) => document.tables[table].columns[x[0]].values);
  const isPiledUp = [...new Set(columns)].every((values) => {
    if (values.length > MOST_ROWS) return false;
    const sorted = values.filter(Number.isFinite).sort();
    return sorted[sorted.length >> 1] < 0.05 * sorted[sorted.length - 1] && suitsLogAxis(sorted);
  });
  return { ...document, view: { ...document.view, logX: document.view.logX || isPiledUp } };
}
