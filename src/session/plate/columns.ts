import { defaultColumns, isNumeric } from "../../formats/columns.ts";
import type { Table } from "../../formats/table.ts";

const WELL = /^[A-P]\d{1,2}$/;
/** A few columns such as A1, A2, B1 may be replicates, unless another reading stands beside them. */
const FEWEST_WELLS = { alone: 24, amongOthers: 6 };

/** The time and the wells of a plate reader's table, without its other readings such as the temperature. */
export function plateColumns(table: Table): { x: number; wells: number[] } | undefined {
  const { columns } = table;
  if (table.plate?.reads[table.plate.map.read].axis && table.plate.part === undefined)
    return { x: 0, wells: [...columns.keys()].slice(1).filter((at) => isNumeric(columns[at])) };
  const numeric = [...columns.keys()].filter((at) => isNumeric(columns[at]));
  const wells = numeric.filter((at) => WELL.test(columns[at].name));
  const others = numeric.filter((at) => !WELL.test(columns[at].name));
  if (wells.length < FEWEST_WELLS[others.length > 1 ? "amongOthers" : "alone"]) return undefined;
  const { x, y } = defaultColumns(table);
  if (!others.includes(x[0]) || /^y\b/i.test(columns[y].name)) return undefined;
  return { x: others.find((at) => /^time\b/i.test(columns[at].name)) ?? x[0], wells };
}
