export type SortKey<Row> = (row: Row) => number | string | null | undefined;

export interface Order<Column extends string = string> {
  readonly column: Column;
  readonly descending: boolean;
}

/** Puts A2 before A10. */
const collator = new Intl.Collator("en", { numeric: true });

/** Rows without a value come last in either direction. */
export function sortRows<Row>(rows: readonly Row[], key: SortKey<Row>, descending: boolean): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [key(first) ?? null, key(second) ?? null];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === "number" ? a - (b as number) : collator.compare(a, b as string);
    return descending ? -order : order;
  });
}
