import type { ReactElement } from "react";
import { Explained } from "./Explained.tsx";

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
