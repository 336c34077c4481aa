import { InputError } from "../base/errors.ts";
import { counted } from "../base/words.ts";

type Values = ArrayLike<number | null>;

/** The features, in one of two ways. */
export type Features =
  | {
      /** A list of rows, as in scikit-learn. With one feature, a list of numbers will do. */
      readonly x: readonly Values[] | Values;
      readonly columns?: undefined;
    }
  | {
      /** One array for each feature. */
      readonly columns: readonly Values[];
      readonly x?: undefined;
    };

export const isList = (value: unknown): value is Values => Array.isArray(value) || ArrayBuffer.isView(value);

function transposed(rows: readonly Values[]): Values[] {
  const width = rows[0].length;
  const odd = rows.findIndex((row) => row?.length !== width);
  if (odd >= 0)
    throw new InputError(
      "invalid",
      `Row ${odd + 1} of x does not have ${counted(width, "value")}, as the first has.`,
      { row: odd + 1 },
    );
  return Array.from({ length: width }, (_, k) => rows.map((row) => row[k]));
}

/** The feature columns. What is known of the table's size tells when rows and columns have been mixed up. */
export function columnsOf(
  features: Features,
  known: { readonly rows?: number; readonly width?: number | null },
): readonly Values[] {
  const { x, columns } = features ?? {};
  const lists: unknown = x ?? columns;
  if (
    (x && columns) ||
    !isList(lists) ||
    lists.length === 0 ||
    (columns && !Array.from(columns).every(isList))
  )
    throw new InputError(
      "invalid",
      "Give the features either as x, a list of rows, or as columns, a list of columns.",
    );
  if (!isList(lists[0])) return [lists];
  const table = lists as unknown as readonly Values[];
  const [rows, width] = x ? [table.length, table[0].length] : [table[0].length, table.length];
  if (rows !== width && (known.rows === width || known.width === rows) && known.width !== width) {
    const advice = x
      ? "x is a list of rows. If these are columns, give them as columns."
      : "If these are rows, give them as x.";
    const found = `${counted(rows, "row")} of ${counted(width, "feature")}`;
    throw new InputError(
      "invalid",
      `The features make ${found}, which fits only the other way round. ${advice}`,
    );
  }
  return x ? transposed(table) : table;
}
