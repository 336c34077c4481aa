import { type CSSProperties, type ReactElement, useState } from "react";
import { titleOf } from "../../../../curves/report/naming.ts";
import type { CurveResult } from "../../../../curves/result.ts";
import { Segmented } from "../../../controls/Segmented.tsx";
import { withOpacity } from "../../../plot/palette.ts";
import { usePalette } from "../../../plot/use-palette.ts";
import { Head } from "../../../results/Head.tsx";
import { ResultTable, type Standing } from "../../../results/ResultTable.tsx";
import { Value } from "../../../results/values.tsx";
import { Section } from "../Section.tsx";
import type { Estimates } from "./Intervals.tsx";

interface Props {
  readonly covariance: CurveResult["covariance"];
  /** The parameters to show. */
  readonly estimates: Estimates;
  readonly standing: Standing;
}

const KINDS = ["Correlation", "Covariance"].map((label) => ({ value: label, label }));

export function Matrix({ covariance, estimates, standing }: Props): ReactElement {
  const [kind, setKind] = useState("Correlation");
  const palette = usePalette();
  const titles = new Map(estimates.map(([key, estimate]) => [key, titleOf(key, estimate)]));
  const shown = [...(covariance?.names.entries() ?? [])].filter(([, key]) => titles.has(key));

  function shade(correlation: number | null): CSSProperties | undefined {
    if (correlation === null || standing !== "final") return undefined;
    return { background: withOpacity(correlation > 0 ? palette.data : palette.fit, 0.4 * correlation ** 2) };
  }

  return (
    <Section
      title="Between parameters"
      meaning="A correlation near 1 or −1 means that the data fix only a combination of the two parameters. The diagonal of the covariance holds the squared standard errors."
      actions={<Segmented label="Matrix" options={KINDS} value={kind} onChange={setKind} />}
    >
      {covariance === null ? (
        <p className="hint">A matrix needs a converged fit with errors, and at most 200 free parameters.</p>
      ) : (
        <ResultTable label={kind} className="matrix" standing={standing}>
          <Head titles={["Parameter ", ...shown.map(([, key]) => titles.get(key) ?? key)]} />
          <tbody>
            {shown.map(([row, name]) => (
              <tr key={name}>
                <th scope="row">{titles.get(name)}</th>
                {shown.map(([column, other]) => (
                  <td
                    key={other}
                    className="result"
                    style={shade(row === column ? null : covariance.correlation[row][column])}
                  >
                    {kind === "Correlation" ? (
                      <Value value={covariance.correlation[row][column]} places={3} />
                    ) : (
                      <Value value={covariance.matrix[row][column]} />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </ResultTable>
      )}
    </Section>
  );
}
