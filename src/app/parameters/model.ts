import type { Estimate } from "../../curves/result.ts";
import { type ParameterSettings, UNSET } from "../../session/parameter-settings.ts";
import type { Standing } from "../results/ResultTable.tsx";

/** What the parameter tables show and do, whatever kind of fit is behind them. */

export interface Cell {
  /** As formulas name it. Cells that are one parameter have one key. */
  readonly key: string;
  /** Null for a derived quantity, which has none. */
  readonly settings: ParameterSettings | null;
  /** What the model itself declares, which a blank field stands for. */
  readonly defaults?: Readonly<Partial<Record<"start" | "lower" | "upper", number>>>;
  readonly estimate: Estimate | undefined;
  readonly converged: boolean;
  /** What the fit objects to in this cell. */
  readonly error: string | null;
}

export interface ParameterRow {
  readonly name: string;
  /** What to show in place of the name. */
  readonly label?: string;
  readonly meaning?: string;
  readonly unit?: string;
  /** An "extra" is a parameter that only ties mention. */
  readonly kind: "model" | "extra" | "derived";
  /** It shows the row above on another scale, and formulas cannot use it. */
  readonly isCompanion?: boolean;
  /** One value stands for all datasets. */
  readonly shared: boolean;
  /** For each dataset; null where it has no such parameter. */
  readonly cells: readonly (Cell | null)[];
}

/** One cell or, with a null column, the whole row. */
export interface Target {
  readonly row: ParameterRow;
  readonly column: number | null;
}

export interface ParameterActions {
  readonly change: (target: Target, change: Partial<ParameterSettings>) => void;
  /** A parameter without a start is held at its fitted value. */
  readonly fix: (target: Target, fixed: boolean) => void;
  /** Makes fitted values the starts. */
  readonly adopt: (target: Target) => void;
  readonly share: (row: ParameterRow, shared: boolean) => void;
  /** Shows the model with a value that is being dragged. Null ends that. */
  readonly preview: (target: Target, value: number | null) => void;
  /** Asks whether the row's values differ between the datasets. */
  readonly compare?: (row: ParameterRow) => void;
  readonly takesPriors?: boolean;
}

export interface TableProps {
  readonly rows: readonly ParameterRow[];
  readonly level: number | undefined;
  readonly standing: Standing;
  readonly actions: ParameterActions;
}

export function cellsOf({ row, column }: Target): Cell[] {
  return (column === null || row.shared ? row.cells : [row.cells[column]]).filter((cell) => cell != null);
}

/** What the target's cells agree on. A field in which they differ is blank, and named in `mixed`. */
export function commonSettings(
  target: Target,
): { settings: ParameterSettings; mixed: ReadonlySet<string> } | null {
  const all = cellsOf(target).flatMap(({ settings }) => settings ?? []);
  if (all.length === 0) return null;
  const fields = Object.keys(all[0]) as (keyof ParameterSettings)[];
  const mixed = fields.filter((field) => all.some((settings) => settings[field] !== all[0][field]));
  return {
    settings: { ...all[0], ...Object.fromEntries(mixed.map((field) => [field, UNSET[field]])) },
    mixed: new Set(mixed),
  };
}

export function groupsIn(rows: readonly ParameterRow[]): string[] {
  return [...new Set(rows.flatMap(({ cells }) => cells.flatMap((cell) => cell?.settings?.link ?? [])))];
}

/** Whether the row has, or could have, fitted values of its own in several datasets. */
export function isComparable({ kind, shared, isCompanion, cells }: ParameterRow): boolean {
  const fitted = cells.filter((cell) => cell?.estimate !== undefined && cell.estimate.role !== "fixed");
  return !isCompanion && (kind === "model" || !shared) && fitted.length > 1;
}
