import type { ReactElement } from "react";
import { Explained } from "./Explained.tsx";
import type { Order } from "./sort.ts";

interface Props {
  readonly titles: readonly string[];
  /** For the titles that are statistics. */
  readonly meanings?: Readonly<Record<string, string>>;
}

export function Head({ titles, meanings }: Props): ReactElement {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title} scope="col">
            {meanings?.[title] ? <Explained term={title} meaning={meanings[title]} /> : title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

interface SortingProps<Column extends string> {
  readonly columns: readonly { readonly id: Column; readonly title: string; readonly meaning?: string }[];
  readonly order: Order<Column> | null;
  readonly onOrder: (order: Order<Column>) => void;
}

/** A click on a title sorts by its column, and a second reverses the order. */
export function SortingHead<Column extends string>({
  columns,
  order,
  onOrder,
}: SortingProps<Column>): ReactElement {
  const direction = order?.descending ? "descending" : "ascending";
  const sortBy = (column: Column): void =>
    onOrder({ column, descending: order?.column === column && !order.descending });
  return (
    <thead>
      <tr>
        {columns.map(({ id, title, meaning }) => (
          <th key={id} scope="col" aria-sort={order?.column === id ? direction : undefined}>
            {meaning ? (
              <Explained term={title} meaning={meaning} onClick={() => sortBy(id)} />
            ) : (
              <button type="button" onClick={() => sortBy(id)}>
                {title}
              </button>
            )}
          </th>
        ))}
      </tr>
    </thead>
  );
}
