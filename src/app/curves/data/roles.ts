/** What each column of a dataset's table is used as, for the headings of the sheet. */

import { InputError } from "../../../base/errors.ts";
import { isEmpty } from "../../../formats/editing/edit-table.ts";
import type { Column } from "../../../formats/table.ts";
import type { CurveDocument, DatasetChoice } from "../../../session/document.ts";
import { addColumns, addReplicates } from "../../../session/edit-datasets.ts";
import { yColumnsOf } from "../../../session/points.ts";
import { withTableChange } from "./table-edits.ts";

export const ROLES = [
  { value: "x", label: "x" },
  { value: "y", label: "y" },
  { value: "error", label: "error" },
  { value: "x-error", label: "x error" },
  { value: "response", label: "response" },
  { value: "replicate", label: "replicate" },
  { value: "dataset", label: "another y" },
  { value: "", label: "unused" },
] as const;

export type Role = (typeof ROLES)[number]["value"];

const siblingsOf = ({ datasets }: CurveDocument, table: number): DatasetChoice[] =>
  datasets.filter((dataset) => dataset.table === table);

export function withChoices(
  document: CurveDocument,
  id: string,
  change: Partial<DatasetChoice>,
): CurveDocument {
  return {
    ...document,
    datasets: document.datasets.map((one) => (one.id === id ? { ...one, ...change } : one)),
  };
}

export const isNamedError = ({ name }: Column): boolean => name === "error";

export function usedAs(document: CurveDocument, table: number, column: number): Role {
  const siblings = siblingsOf(document, table);
  if (siblings.some(({ x }) => x.includes(column))) return "x";
  if (siblings.some(({ y }) => y === column)) return "y";
  if (siblings.some(({ replicates }) => replicates?.includes(column))) return "replicate";
  if (siblings.some(({ sigmaX }) => sigmaX === column)) return "x-error";
  if (siblings.some(({ response }) => response === column)) return "response";
  return siblings.some(({ sigma }) => sigma === column) ? "error" : "";
}

/** An empty column of errors would leave no row to fit, so the blank sheet's is not in use until it has a number. */
export function awaitsErrors(document: CurveDocument, table: number, column: number): boolean {
  // The sheet also asks of the column after the last, into which a new one is typed.
  const source = document.tables[table].columns.at(column);
  if (source === undefined) return false;
  if (!isNamedError(source) || usedAs(document, table, column) !== "" || !isEmpty(source)) return false;
  return siblingsOf(document, table).every(({ sigma }) => sigma === null);
}

export const roleOf = (document: CurveDocument, table: number, column: number): Role =>
  awaitsErrors(document, table, column) ? "error" : usedAs(document, table, column);

/** Errors and replicates belong to the nearest y on their left. */
export function ownerOf(document: CurveDocument, selected: DatasetChoice, column: number): DatasetChoice {
  const siblings = siblingsOf(document, selected.table);
  const left = siblings.filter(({ y }) => y < column).sort((a, b) => a.y - b.y);
  return left.at(-1) ?? siblings.find(({ id }) => id === selected.id) ?? siblings[0];
}

/** Every dataset needs its x, and a table some y. */
function checkSpared(document: CurveDocument, table: number, isLost: (column: number) => boolean): void {
  const siblings = siblingsOf(document, table);
  const x = siblings.find((dataset) => dataset.x.every(isLost))?.x[0];
  const y = siblings.every((dataset) => yColumnsOf(dataset).every(isLost)) ? siblings[0].y : undefined;
  const lost = x ?? y;
  if (lost === undefined) return;
  const [{ name }, role] = [document.tables[table].columns[lost], x === undefined ? "y" : "x"];
  throw new InputError("invalid", `"${name}" is the fit's ${role}. Make another column ${role} first.`);
}

/** Those with several inputs go on with the others. */
export function withoutInputs(
  document: CurveDocument,
  table: number,
  isLost: (column: number) => boolean,
): CurveDocument {
  checkSpared(document, table, isLost);
  const datasets = document.datasets.map((one) =>
    one.table === table && one.x.some(isLost) ? { ...one, x: one.x.filter((x) => !isLost(x)) } : one,
  );
  return { ...document, datasets };
}

export function release(document: CurveDocument, table: number, column: number): CurveDocument {
  return withTableChange(
    withoutInputs(document, table, (other) => other === column),
    table,
    {
      table: document.tables[table],
      moveColumn: (other) => (other === column ? -1 : other),
    },
  );
}

/** The two columns trade their roles in every dataset of the table. */
function exchange(document: CurveDocument, table: number, one: number, other: number): CurveDocument {
  return withTableChange(document, table, {
    table: document.tables[table],
    moveColumn: (column) => (column === one ? other : column === other ? one : column),
  });
}

export function withRole(
  document: CurveDocument,
  selected: DatasetChoice,
  column: number,
  role: Role,
): CurveDocument {
  const { table } = selected;
  const former = usedAs(document, table, column);
  if (role === former || (role === "dataset" && former === "y")) return document;
  if (role === "y" && former === "replicate") return withRole(document, selected, column, "dataset");
  if (role === "x" || role === "y") {
    // Only x and y trade places. Whatever else the column was, it is so no longer.
    const freed = former === "x" || former === "y" ? document : release(document, table, column);
    return exchange(freed, table, column, role === "x" ? selected.x[0] : selected.y);
  }
  const freed = release(document, table, column);
  const owner = ownerOf(freed, selected, column);
  const at = freed.datasets.indexOf(owner);
  if (role === "error") return withChoices(freed, owner.id, { sigma: column });
  if (role === "x-error" || role === "response") {
    // These belong to an x, and so to all the datasets that have it.
    const change = role === "response" ? { response: column } : { sigmaX: column };
    const sharing = siblingsOf(freed, table).filter(({ x }) => x[0] === owner.x[0]);
    return sharing.reduce((changed, { id }) => withChoices(changed, id, change), freed);
  }
  if (role === "replicate") return addReplicates(freed, at, [column]);
  return role === "dataset" ? addColumns(freed, at, [column]) : freed;
}
