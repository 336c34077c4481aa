import { File, ready } from "h5wasm";
import { InputError } from "../../base/errors.ts";
import { tableOfArrays } from "../arrays/tables.ts";
import { hdf5Contents } from "../hdf5/groups.ts";
import { checkHeaps } from "../hdf5/heaps.ts";
import type { Table } from "../table.ts";
import { checkSize, reportingDamage } from "./limits.ts";
import type { NamedOptions } from "./text.ts";

const MOST_MEGABYTES = 1000;

/** Each file gets a name of its own, since the library may still hold a damaged one open. */
let opened = 0;

/** The library's message is its whole stack of errors, of which the last is the cause. */
function causeOf(error: unknown): unknown {
  if (error instanceof InputError || !(error instanceof Error)) return error;
  const cause = [...error.message.matchAll(/#\d+: .* in \w+\(\): (.*)/g)].at(-1)?.[1];
  return cause === undefined ? error : new Error(cause.replace(/^truncated file.*/, "it is cut short"));
}

export async function read(bytes: Uint8Array, options: NamedOptions): Promise<Table> {
  checkSize(bytes.length, MOST_MEGABYTES, options.name);
  const library = await ready;
  // Otherwise a failed read is only logged, and gives whatever was in memory.
  library.activate_throwing_error_handler();
  const path = `/${++opened}.h5`;
  library.FS.writeFile(path, bytes);
  return reportingDamage("hdf5", "HDF5 file", options.name, () => {
    let file: File | undefined;
    try {
      checkHeaps(bytes);
      file = new File(path, "r");
      return tableOfArrays(hdf5Contents(file, options.name), options);
    } catch (error) {
      throw causeOf(error);
    } finally {
      library.FS.truncate(path, 0);
      library.FS.unlink(path);
      file?.close();
    }
  });
}
