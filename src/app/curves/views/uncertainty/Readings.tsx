import { type ReactElement, useState } from "react";
import { parseNumberText } from "../../../controls/number-text.ts";
import { Head } from "../../../results/Head.tsx";
import { ResultTable, type Standing } from "../../../results/ResultTable.tsx";
import { IntervalValue, ValueWithError } from "../../../results/values.tsx";
import type { DatasetFit } from "../../fitting.ts";
import { updateAnalysis, useDocument } from "../../store.ts";
import { Section } from "../Section.tsx";

interface Props {
  readonly fit: DatasetFit | undefined;
  readonly standing: Standing;
}

/** A comma separates only before a space, since "2,5" may mean one number or two. */
const wordsOf = (text: string): string[] => text.split(/,?(?:[\s;]+|$)/).filter((word) => word !== "");

export function Readings({ fit, standing }: Props): ReactElement {
  const invert = useDocument(({ analysis }) => analysis.invert);
  const [draft, setDraft] = useState<string | null>(null);
  const unread = wordsOf(draft ?? "").find((word) => parseNumberText(word) === undefined);
  const readings = fit?.result?.inversions?.filter(({ dataset }) => dataset === fit.index) ?? [];

  function change(text: string): void {
    setDraft(text);
    const values = wordsOf(text).map(parseNumberText);
    if (values.every((value) => typeof value === "number")) updateAnalysis({ invert: [...new Set(values)] });
  }

  return (
    <Section
      title="Read x from y"
      meaning="Where the selected dataset's curve reaches a value. Take the first interval for a y that is known exactly, and the second for a y that is one new measurement."
      actions={
        <input
          className="input view-text"
          aria-label="Values of y"
          aria-invalid={unread !== undefined}
          placeholder="Values of y, such as 2.5 5"
          value={draft ?? invert.join(" ")}
          onChange={({ target }) => change(target.value)}
          onBlur={() => unread === undefined && setDraft(null)}
        />
      }
    >
      {unread !== undefined && (
        <p className="hint">
          “{unread}” is not a number. Write numbers like 2.5 or 1e-3, with spaces between them.
        </p>
      )}
      {readings.length > 0 && (
        <ResultTable label="x read from y" standing={standing}>
          <Head titles={["y", "x", "For an exact y", "For a measured y"]} />
          <tbody>
            {readings.map(({ y, x, stderr, ci, prediction }) => (
              <tr key={`${y} ${x}`}>
                <th scope="row">{y}</th>
                <td className="result">
                  {x === null ? (
                    <span className="hint">not reached in the range drawn</span>
                  ) : (
                    <ValueWithError value={x} stderr={stderr} />
                  )}
                </td>
                <td className="result">
                  <IntervalValue ends={ci} stderr={stderr} />
                </td>
                <td className="result">
                  <IntervalValue ends={prediction} stderr={stderr} />
                </td>
              </tr>
            ))}
          </tbody>
        </ResultTable>
      )}
    </Section>
  );
}
