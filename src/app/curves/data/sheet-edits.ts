import { InputError } from "../../../base/errors.ts";
import { recompute } from "../../../formats/editing/computed.ts";
import { isEmpty, type TableChange } from "../../../formats/editing/edit-table.ts";
import type { Table } from "../../../formats/table.ts";
import { groupOf } from "../../../session/apply/groups.ts";
import type { CurveDocument, DatasetChoice } from "../../../session/document.ts";
import { awaitsErrors, isNamedError, ownerOf, release, usedAs, withChoices, withoutInputs } from "./roles.ts";
import { withTableChange } from "./table-edits.ts";

const ERROR_NAME = /^(?:[±σ]|(?:y.?)?(?:sd|sem?|std\w*|sigma|err(?:ors?)?|uncertainty|dy)\b)/i;

/** Computed again within one group, a column that saw the rows of all groups would quietly become another. */
function checkNotFromAllGroups(before: Table, after: Table): void {
  const former = new Set(before.columns.map(({ values }) => values));
  const changed = after.columns.filter(({ values }) => !former.has(values));
  if (groupOf(before) === undefined || changed.every(({ formula }) => formula !== undefined)) return;
  const within = recompute(before).columns;
  const shared = before.columns.find(
    ({ name, values }, at) =>
      changed.some((column) => column.name === name) &&
      values.some((value, row) => !Object.is(value, within[at].values[row])),
  );
  if (shared === undefined) return;
  const advice =
    "First apply its formula again, to compute it within this group, or empty the formula to keep its numbers.";
  throw new InputError("invalid", `"${shared.name}" was computed before the groups were split. ${advice}`);
}

/** An edit in the sheet. The column that awaits errors comes into use when it is written or renamed. */
export function withSheetChange(
  document: CurveDocument,
  selected: DatasetChoice,
  change: TableChange,
): CurveDocument {
  const index = selected.table;
  const { table, moveColumn = (column: number): number => column } = change;
  const before = document.tables[index];
  checkNotFromAllGroups(before, table);
  const spared = withoutInputs(document, index, (column) => moveColumn(column) < 0);
  // An empty column into which words were pasted leaves its role to the others.
  const moveNumbers = (column: number): number =>
    table.columns[moveColumn(column)]?.kind === "text" ? -1 : moveColumn(column);
  const after = withTableChange(spared, index, { ...change, moveColumn: moveNumbers });
  const former = before.columns.findIndex(isNamedError);
  const column = former < 0 ? -1 : moveNumbers(former);
  if (column < 0) return after;
  const now = table.columns[column];
  if (isNamedError(now) && isEmpty(now) && !isEmpty(before.columns[former]))
    return usedAs(after, index, column) === "error" ? release(after, index, column) : after;
  // A pasted block may bring a name of its own, or more columns than x, y and their errors.
  const isWritten =
    !isEmpty(now) &&
    (isNamedError(now) ? table.columns.length <= before.columns.length : ERROR_NAME.test(now.name));
  const isRenamed = !isNamedError(now) && isEmpty(now) && table.columns[0] === before.columns[0];
  const isTaken = isWritten || isRenamed;
  if (!isTaken || !awaitsErrors(document, index, former) || usedAs(after, index, column) !== "") return after;
  return withChoices(after, ownerOf(after, selected, column).id, { sigma: column });
}
