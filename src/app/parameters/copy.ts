import { tabbedText } from "../../formats/export/cells.ts";

import { percent } from "../results/percent.ts";
import type { ParameterRow } from "./model.ts";

/** Tab-separated, with all digits, for a spreadsheet. A fit that did not converge leaves its numbers blank. */
export function rowsAsText(rows: readonly ParameterRow[], columns: readonly string[], level: number): string {
  const header = [
    "dataset",
    "parameter",
    "value",
    "standard error",
    `${percent(level)} lower`,
    `${percent(level)} upper`,
    "unit",
  ];
  const lines = rows.flatMap(({ name, unit: common, shared, cells }) =>
    cells.flatMap((cell, column) => {
      if (cell === null || (shared && column !== cells.findIndex(Boolean))) return [];
      const { value, stderr, ci } = (cell.converged && cell.estimate) || {};
      const { label = name, unit = common } = cell.estimate ?? {};
      return [[shared ? "shared" : columns[column], label, value, stderr, ci?.[0], ci?.[1], unit]];
    }),
  );
  const end = lines.some((cells) => cells.at(-1)) ? undefined : -1;
  return tabbedText([header, ...lines].map((cells) => cells.slice(columns.length > 1 ? 0 : 1, end)));
}
