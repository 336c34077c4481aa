import { lazy, type ReactElement, Suspense, useState } from "react";
import { titleOf } from "../../../../curves/report/naming.ts";
import { drawsCsv } from "../../../../formats/export/draws.ts";
import { Button, QuietButton } from "../../../controls/buttons.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { downloadCsv } from "../../../files/download.ts";
import { Head } from "../../../results/Head.tsx";
import { ResultTable } from "../../../results/ResultTable.tsx";
import { Value, ValueWithError } from "../../../results/values.tsx";
import { fitRunner, useResult } from "../../fitting.ts";
import { updateAnalysis, useDocument } from "../../store.ts";
import { Section } from "../Section.tsx";
import { useShownFit } from "../shown.ts";
import type { Estimates } from "./Intervals.tsx";

const Plots = lazy(async () => ({ default: (await import("./PosteriorPlots.tsx")).PosteriorPlots }));
const ContourPlot = lazy(async () => ({ default: (await import("./PosteriorPlots.tsx")).ContourPlot }));

const DEFAULT_DRAWS = 4000;
/** Until the user chooses. */
const FIRST_PLOTTED = 5;
const MOST_PLOTTED = 8;

export function Posterior({ estimates }: { readonly estimates: Estimates }): ReactElement {
  const { result, standing } = useResult();
  const { fit, drawn } = useShownFit();
  const asked = useDocument(({ analysis }) => analysis.sample);
  const isCancelled = fitRunner.useRun(({ phase }) => phase === "cancelled");
  const [typed, setTyped] = useState(asked ?? null);
  const [chosen, setChosen] = useState<readonly string[] | null>(null);
  const draws = typed ?? DEFAULT_DRAWS;
  const isOn = asked === draws && !isCancelled;
  const posterior = result?.posterior;
  const names = estimates.flatMap(([name, estimate]) => (estimate.posterior ? [name] : []));
  const plotted = chosen ? names.filter((name) => chosen.includes(name)) : names.slice(0, FIRST_PLOTTED);
  const doubts = result?.warnings.filter(({ code }) => code.includes("posterior")) ?? [];
  return (
    <Section
      title="Posterior"
      meaning="Draws the parameters in proportion to their probability, given the data and any priors from the parameter table. R-hat should be at most 1.01, with 400 effective draws or more. Once on, it follows every refit."
      actions={
        <>
          Draws
          <NumberField
            label="Posterior draws"
            placeholder={String(DEFAULT_DRAWS)}
            value={typed}
            onChange={setTyped}
          />
          <Button onClick={() => updateAnalysis({ sample: isOn ? undefined : draws })}>
            {isOn ? "Stop sampling" : "Sample"}
          </Button>
        </>
      }
    >
      {doubts.map(({ message }) => (
        <p key={message} className="hint">
          {message}
        </p>
      ))}
      {result && posterior && (
        <>
          <ResultTable label="Posterior" standing={standing}>
            <Head titles={["Parameter", "Median ± SD", "R-hat", "Effective", "Plot"]} />
            <tbody>
              {estimates.map(
                ([name, estimate]) =>
                  estimate.posterior && (
                    <tr key={name}>
                      <th scope="row">{titleOf(name, estimate)}</th>
                      <td className="result">
                        <ValueWithError value={estimate.posterior.median} stderr={estimate.posterior.sd} />
                      </td>
                      <td className="result">
                        <Value value={estimate.posterior.rhat} places={3} />
                      </td>
                      <td className="result">
                        <Value
                          value={Math.min(estimate.posterior.ess, estimate.posterior.essTail)}
                          places={0}
                        />
                      </td>
                      <td>
                        <input
                          type="checkbox"
                          aria-label={`Plot ${name}`}
                          checked={plotted.includes(name)}
                          disabled={!plotted.includes(name) && plotted.length >= MOST_PLOTTED}
                          onChange={({ target }) =>
                            setChosen(
                              target.checked ? [...plotted, name] : plotted.filter((other) => other !== name),
                            )
                          }
                        />
                      </td>
                    </tr>
                  ),
              )}
            </tbody>
          </ResultTable>
          <Suspense>
            <Plots result={result} dataset={fit?.index ?? 0} names={plotted.join("\n")} drawn={drawn} />
          </Suspense>
          <QuietButton
            disabled={standing !== "final"}
            onClick={() => downloadCsv("draws.csv", drawsCsv(posterior))}
          >
            Draws as CSV
          </QuietButton>
        </>
      )}
    </Section>
  );
}

export function Contours(): ReactElement | null {
  const { result } = useResult();
  const { drawn } = useShownFit();
  const asked = useDocument(({ analysis }) => analysis.contour);
  const [chosen, setChosen] = useState(asked);
  const names = result?.covariance?.names ?? [];
  if (names.length < 2) return null;
  const pair = chosen?.every((name) => names.includes(name)) ? chosen : names.slice(0, 2);
  const isOn = String(asked) === String(pair);
  return (
    <Section
      title="Joint contours"
      meaning="The region in which two parameters lie together, with the others refitted. It is wider than their separate intervals."
      actions={
        <>
          {["First", "Second"].map((place, at) => (
            <select
              key={place}
              className="input"
              aria-label={`${place} parameter of the contours`}
              value={pair[at]}
              onChange={({ target: { value } }) =>
                setChosen(pair.includes(value) ? pair.toReversed() : pair.with(at, value))
              }
            >
              {names.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          ))}
          <Button onClick={() => updateAnalysis({ contour: isOn ? undefined : pair })}>
            {isOn ? "Stop tracing" : "Trace"}
          </Button>
        </>
      }
    >
      <Suspense>{result?.contour && <ContourPlot regions={result.contour} drawn={drawn} />}</Suspense>
    </Section>
  );
}
