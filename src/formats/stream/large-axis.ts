import type { Context } from "../../backends/context.ts";
import { AXIS_ADDED, axisFor, axisValues, withAxis } from "../axis.ts";
import { isNumeric } from "../columns.ts";
import type { FileOptions } from "../read-options.ts";
import type { LargeFile } from "./large-file.ts";

/** As `withAxis`, for text that is read in passes. */
export function withLargeAxis(file: LargeFile, options: FileOptions): LargeFile {
  const axis = axisFor(file.head, options);
  if (axis === undefined) return file;
  const head = withAxis(file.head, options);
  const added = head.columns.length - 1;
  return {
    head,
    rows: file.rows,
    async *pass(chosen: readonly number[], context: Context): ReturnType<LargeFile["pass"]> {
      // One of the file's columns holds the place of the axis.
      const read = chosen.map((index) => (index === added ? head.columns.findIndex(isNumeric) : index));
      const pass = file.pass(read, context);
      let next = await pass.next();
      for (let row = 0; !next.done; next = await pass.next()) {
        const { length } = next.value.lines;
        const columns = next.value.columns.map((values, at) =>
          chosen[at] === added ? axisValues(axis, row, length) : values,
        );
        yield { ...next.value, columns };
        row += length;
      }
      return [...head.warnings.filter(({ code }) => code === AXIS_ADDED), ...next.value];
    },
  };
}
