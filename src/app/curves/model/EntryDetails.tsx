import type { ReactElement } from "react";
import type { CatalogueEntry } from "../../../curves/catalogue/entry.ts";
import { ModelEquation } from "./ModelEquation.tsx";
import { Thumbnail } from "./Thumbnail.tsx";

export function EntryDetails({ entry }: { readonly entry: CatalogueEntry }): ReactElement {
  return (
    <>
      <header>
        <div>
          <h3>{entry.title}</h3>
          <code className="hint">{entry.name}</code>
          <p>{entry.summary}</p>
        </div>
        <Thumbnail entry={entry} />
      </header>
      <ModelEquation text={entry.name} />
      <table aria-label="Meanings">
        <tbody>
          {Object.entries({ ...entry.parameters, ...entry.derived }).map(([name, { meaning, unit }]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{meaning}</td>
              <td className="hint">{unit === "1" ? "no unit" : `unit of ${unit}`}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">Starting values. {entry.rule.description}</p>
    </>
  );
}

export function SavedDetails({
  title,
  components,
}: {
  readonly title: string;
  readonly components: readonly string[];
}): ReactElement {
  return (
    <>
      <h3>{title}</h3>
      <code className="hint">{components.join(" + ")}</code>
      {[...new Set(components)].map((text) => (
        <ModelEquation key={text} text={text} />
      ))}
    </>
  );
}
