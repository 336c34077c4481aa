import { InputError } from "../../base/errors.ts";
import { recompute, referenceTo } from "../../formats/editing/computed.ts";
import type { Table } from "../../formats/table.ts";
import { orInputError } from "../../session/refusal.ts";
import type { Word } from "../formula/vocabulary.ts";

/** The names that the column at this position may use. */
export function columnWords({ columns }: Table, position: number): Word[] {
  const earlier = columns.slice(0, position).filter(({ kind }) => kind !== "text");
  return [
    { name: "row", kind: "input", about: "number of the row" },
    ...earlier.map(({ name }): Word => ({ name: referenceTo(name), kind: "input", about: name })),
  ];
}

/** Tries the formula on no rows, so that it can be checked at every key. */
export function columnFault(table: Table, position: number, formula: string): InputError | null {
  const earlier = table.columns.slice(0, position).map((column) => ({ ...column, formula: undefined }));
  const trial = { name: "", kind: "number", formula, values: new Float64Array() } as const;
  const fault = orInputError(() => recompute({ ...table, columns: [...earlier, trial] }, 0, 0));
  return fault instanceof InputError ? fault : null;
}
