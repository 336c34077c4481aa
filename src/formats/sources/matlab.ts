import { tableOfArrays } from "../arrays/tables.ts";
import { matContents } from "../matlab/variables.ts";
import { PROGRAM_FORMATS } from "../program-formats.ts";
import { startMatches } from "../registry.ts";
import type { Table } from "../table.ts";
import { reportingDamage } from "./limits.ts";
import type { NamedOptions } from "./text.ts";

export async function read(bytes: Uint8Array, options: NamedOptions): Promise<Table> {
  // Version 7.3 is HDF5 after a header of 512 bytes.
  if (startMatches(bytes, PROGRAM_FORMATS.hdf5.signature))
    return (await import("./hdf5.ts")).read(bytes, options);
  const file = options.name;
  return reportingDamage("mat", "MATLAB file", file, () => tableOfArrays(matContents(bytes, file), options));
}
