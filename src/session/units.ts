import type { Units } from "../curves/report/naming.ts";
import type { Column } from "../formats/table.ts";
import type { CurveDocument, DatasetChoice } from "./document.ts";
import { responseOf } from "./points.ts";

const CONCENTRATION = /(?:^|[\s_,/([])((?:[fpnuµμm]?M|[pnuµμm]?(?:g|mol)\/(?:[uµμmd]?[lL]|kg|ha)))[)\]]?$/;
const BRACKETED = /\S\s*[([]([^()[\]]{1,16})[)\]]$/;
const LOGARITHM = /^(?:log|lg)(?:10)?(?![a-z])/i;

/** The unit as the file states it, or as the heading ends: "Dose (nM)", "t [s]", "conc_uM". */
export function unitOf({ name, unit }: Pick<Column, "name" | "unit">): string | undefined {
  if (unit) return unit;
  const found = (CONCENTRATION.exec(name) ?? BRACKETED.exec(name))?.[1];
  // "A (2)" is a replicate, "f(x)" a function, and "log[drug]" names no unit.
  const isUnit = found !== undefined && !/^[\d.\s]+$|^x$/.test(found) && name !== "M";
  return isUnit && (!LOGARITHM.test(name) || CONCENTRATION.test(name)) ? found : undefined;
}

export function unitsOf(document: CurveDocument, choice: DatasetChoice): Units {
  const y = unitOf(responseOf(document, choice))?.replace(/^% of control$/, "%");
  if (choice.x.length > 1) return { y };
  const column = document.tables[choice.table].columns[choice.x[0]];
  const unit = unitOf(column);
  const isLogarithm = LOGARITHM.test(column.name) || LOGARITHM.test(unit ?? "");
  return isLogarithm ? { y, dose: unit?.replace(LOGARITHM, "").trim() } : { x: unit, y };
}
