import type { ReactElement } from "react";
import { Head } from "../../results/Head.tsx";
import { ResultTable, type Standing } from "../../results/ResultTable.tsx";
import { Value } from "../../results/values.tsx";
import { type Outcome, variantsOf } from "./outcome.ts";

/** The answer under each other choice that the validation tried. */
export function Variants({
  result,
  standing,
}: {
  readonly result?: Outcome;
  readonly standing: Standing;
}): ReactElement {
  return (
    <ResultTable label="Other choices" className="deer-variants" standing={standing}>
      <Head titles={["Other choice", "Mean (nm)", "Width (nm)", "Overlap"]} />
      <tbody>
        {variantsOf(result).map(({ topic, choice, mean, width, overlap }) => (
          <tr key={topic + choice}>
            <th scope="row">
              {topic}: {choice}
            </th>
            {Object.entries({ mean, width, overlap }).map(([name, value]) => (
              <td key={name} className="result">
                <Value value={value} places={2} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </ResultTable>
  );
}
