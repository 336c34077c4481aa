import { tableOfArrays } from "../arrays/tables.ts";
import { npzContents } from "../numpy/arrays.ts";
import type { Table } from "../table.ts";
import { reportingDamage } from "./limits.ts";
import type { NamedOptions } from "./text.ts";

export function read(bytes: Uint8Array, options: NamedOptions): Promise<Table> {
  const file = options.name;
  return reportingDamage("npz", ".npz file", file, () => tableOfArrays(npzContents(bytes, file), options));
}
