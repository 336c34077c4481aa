import type { Edit } from "../../session/edit-parameters.ts";
import type { Owner } from "../../session/layout.ts";
import { type ParameterSettings, UNSET } from "../../session/parameter-settings.ts";
import {
  type Cell,
  cellsOf,
  groupsIn,
  type ParameterActions,
  type ParameterRow,
  type Target,
} from "./model.ts";

/** What a workspace does with the table's edits. */
export interface ParameterHost {
  readonly takesPriors?: boolean;
  readonly update: (edits: readonly Edit[]) => void;
  readonly share: (name: string, sharing: boolean) => void;
  /** Shows the model with edits that are not yet made. Null ends that. */
  readonly preview: (edits: readonly Edit[] | null) => void;
}

/** Where a cell's own settings are kept, whether or not it is linked. */
function ownPlace({ row, column }: Target): Owner {
  const isCommon = row.shared || row.kind === "extra" || row.cells.length === 1;
  return { dataset: isCommon ? null : column, name: row.name };
}

const ownerOf = (target: Target, { settings }: Cell): Owner =>
  settings?.link ? { dataset: null, name: settings.link } : ownPlace(target);

/** For each of the target's cells that has settings, the change that `changeOf` gives, if any. */
function cellEdits(
  { row, column }: Target,
  changeOf: (
    cell: Cell,
    settings: ParameterSettings,
    column: number,
  ) => Partial<ParameterSettings> | undefined,
): Edit[] {
  const chosen = row.shared
    ? [row.cells.findIndex(Boolean)]
    : column === null
      ? [...row.cells.keys()]
      : [column];
  return chosen.flatMap((at) => {
    const cell = row.cells[at];
    const change = cell?.settings && changeOf(cell, cell.settings, at);
    return cell && change ? [{ owner: ownerOf({ row, column: at }, cell), change }] : [];
  });
}

/** Starts for free parameters, from their fitted values unless `read` gives others. */
export function startEdits(
  target: Target,
  read: (cell: Cell, column: number) => number | undefined = ({ estimate }): number | undefined =>
    estimate?.value,
): Edit[] {
  return cellEdits(target, (cell, { fixed, tie }, column) => {
    const start = read(cell, column);
    return fixed || tie !== null || start === undefined ? undefined : { start };
  });
}

function changeEdits(
  rows: readonly ParameterRow[],
  target: Target,
  change: Partial<ParameterSettings>,
): Edit[] {
  const cells = cellsOf(target);
  const settings = cells[0]?.settings;
  if (!settings) return [];
  const own = { owner: ownPlace(target), change };
  if (change.link === undefined) {
    const groups = new Set(cells.flatMap((cell) => cell.settings?.link ?? []));
    const linked = [...groups].map((name) => ({ owner: { dataset: null, name }, change }));
    return cells.every((cell) => cell.settings?.link) ? linked : [own, ...linked];
  }
  const { link } = change;
  if (link === null || groupsIn(rows).includes(link) || rows.some(({ name }) => name === link)) return [own];
  // A new group begins with the settings of its first member.
  return [own, { owner: { dataset: null, name: link }, change: { ...UNSET, ...settings, link: null } }];
}

export function parameterActions(rows: readonly ParameterRow[], host: ParameterHost): ParameterActions {
  return {
    change: (target, change) => host.update(changeEdits(rows, target, change)),
    fix(target, fixed): void {
      const held = cellEdits(target, ({ estimate }, { start }) =>
        fixed && start === null && estimate ? { start: estimate.value } : undefined,
      );
      host.update([...changeEdits(rows, target, { fixed }), ...held]);
    },
    takesPriors: host.takesPriors,
    adopt: (target) => host.update(startEdits(target)),
    share: ({ name }, sharing) => host.share(name, sharing),
    preview(target, start): void {
      // Independent fits keep one start for a group, so the dragged dataset's values go in last.
      const fitted = [null, target.column].flatMap((column) =>
        rows.flatMap((row) => startEdits({ row, column })),
      );
      host.preview(start === null ? null : [...fitted, ...changeEdits(rows, target, { start })]);
    },
  };
}
