import type { Layout, Slot } from "../../session/layout.ts";
import { cellFault } from "./blame.ts";
import type { Cell, ParameterRow } from "./model.ts";

/** What a workspace knows of its fit. */
interface FitState {
  readonly layout: Layout;
  /** Each is shown with its formula, and a later one replaces an earlier of its name. */
  readonly derived: readonly { readonly name: string; readonly formula: string }[];
  readonly datasetCount: number;
  /** Whether several datasets are fitted together. */
  readonly isGlobal: boolean;
  /** Whether the result has one value of this name for all datasets. */
  readonly hasOneValue: (name: string) => boolean;
  readonly cellOf: (name: string, column: number) => Pick<Cell, "estimate" | "converged" | "defaults">;
  readonly unitOf?: (name: string) => string | undefined;
  readonly error: unknown;
}

/** The model's parameters, then those that only ties mention, then the derived quantities. */
export function tableRows({ layout, isGlobal, error, ...fit }: FitState): ParameterRow[] {
  const columns = Array.from({ length: fit.datasetCount }, (_, column) => column);
  const cell = (name: string, column: number, slot: Slot | null, formula: string | null): Cell => {
    const key = slot?.key ?? name;
    const settings = slot?.settings ?? null;
    return { key, settings, error: cellFault(error, [key, name], formula), ...fit.cellOf(name, column) };
  };
  const model = layout.rows.map(
    ({ name, meaning, shared, slots }): ParameterRow => ({
      name,
      meaning,
      unit: fit.unitOf?.(name),
      shared,
      kind: "model",
      cells: slots.map((slot, column) => slot && cell(name, column, slot, slot.settings.tie)),
    }),
  );
  const extras = layout.extras.map(
    (slot): ParameterRow => ({
      name: slot.key,
      shared: isGlobal,
      kind: "extra",
      cells: columns.map((column) => cell(slot.key, column, slot, null)),
    }),
  );
  const complete = fit.derived.filter(({ name, formula }) => name !== "" && formula !== "");
  const formulas = new Map(complete.map(({ name, formula }) => [name, formula]));
  const derived = [...formulas].map(
    ([name, formula]): ParameterRow => ({
      name,
      meaning: formula,
      kind: "derived",
      shared: isGlobal && fit.hasOneValue(name),
      cells: columns.map((column) => cell(name, column, null, formula)),
    }),
  );
  return [...model, ...extras, ...derived];
}
