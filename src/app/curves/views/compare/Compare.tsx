import { type ReactElement, useState } from "react";
import { listed } from "../../../../base/words.ts";
import { type CurveDocument, type KeptFit, modelOf, modeOf } from "../../../../session/document.ts";
import { componentsOf } from "../../../../session/edit-model.ts";
import { Button, QuietButton } from "../../../controls/buttons.tsx";
import { Head } from "../../../results/Head.tsx";
import { ResultTable } from "../../../results/ResultTable.tsx";
import { Value } from "../../../results/values.tsx";
import { useResult } from "../../fitting.ts";
import { setComparisons, useDocument, useSelectedIndex } from "../../store.ts";
import { Section } from "../Section.tsx";
import { type CandidateSet, candidateSetOf, unusedLabel } from "./candidates.ts";
import { MEANINGS } from "./meanings.ts";
import { Ranking } from "./Ranking.tsx";
import { WEIGHT_MEANING, Weight } from "./Weight.tsx";

function describe(document: CurveDocument, index: number): string {
  const dataset = document.datasets[index];
  const { noise } = document.options;
  const curve = componentsOf(modelOf(document, dataset)).join(" + ").replaceAll("\n", "; ");
  const model = noise ? `${curve}, ${noise} noise` : curve;
  if (modeOf(document) === "each") return `${dataset.name}: ${model}`;
  return document.datasets.length > 1 && document.shared.length > 0
    ? `Shared ${listed(document.shared)}: ${model}`
    : model;
}

function FitsTable({ candidates, apart, present, comparison }: CandidateSet): ReactElement {
  const kept = useDocument((document) => document.comparisons);
  const row = (entry: KeptFit, cells: ReactElement): ReactElement => (
    <tr key={`${kept.indexOf(entry)}`} aria-current={entry === present}>
      <th scope="row" className="view-label" title={entry.label}>
        {entry.label}
      </th>
      <td>{entry.fit.statistics.fitted}</td>
      {cells}
      <td>
        {kept.includes(entry) && (
          <QuietButton
            aria-label={`Forget ${entry.label}`}
            onClick={() => setComparisons(kept.filter((other) => other !== entry))}
          >
            ✕
          </QuietButton>
        )}
      </td>
    </tr>
  );
  return (
    <ResultTable label="Fits compared" standing="final">
      <Head meanings={MEANINGS} titles={["Fit", "Free", "χ²", "AICc", "ΔAICc", "Weight", ""]} />
      <tbody>
        {candidates.map((entry, at) => {
          const { aicc, delta, weight } = comparison.fits[at];
          return row(
            entry,
            <>
              <td>
                <Value value={entry.fit.statistics.chiSquare} />
              </td>
              <td>
                <Value value={aicc} places={1} />
              </td>
              <td>
                <Value value={candidates.length > 1 ? delta : null} places={1} />
              </td>
              <td>
                <Weight weight={candidates.length > 1 ? weight : null} />
              </td>
            </>,
          );
        })}
        {apart.map((entry) =>
          row(
            entry,
            <td colSpan={4} className="hint">
              Not comparable: other points, weights or loss
            </td>,
          ),
        )}
      </tbody>
    </ResultTable>
  );
}

function Tests({ candidates, comparison: { tests, untested } }: CandidateSet): ReactElement {
  return (
    <Section
      title="F test"
      meaning="p is the chance that the extra parameters would improve the fit this much if the simpler model were true. A small p favours the fuller model."
    >
      {tests.length > 0 && (
        <ResultTable label="F tests" standing="final">
          <Head meanings={MEANINGS} titles={["Simpler", "Fuller", "F", "dof", "p"]} />
          <tbody>
            {tests.map(({ simpler, fuller, f, numeratorDof, denominatorDof, pValue }) => (
              <tr key={fuller}>
                {[simpler, fuller].map((at) => (
                  <td key={at} className="view-label" title={candidates[at].label}>
                    {candidates[at].label}
                  </td>
                ))}
                <td>
                  <Value value={f} />
                </td>
                <td>
                  {numeratorDof}, {denominatorDof}
                </td>
                <td>{pValue < 1e-300 ? "< 1e-300" : <Value value={pValue} digits={2} />}</td>
              </tr>
            ))}
          </tbody>
        </ResultTable>
      )}
      {untested.map(({ simpler, fuller, reason }) => (
        <p
          key={fuller}
          className="hint"
        >{`${candidates[simpler].label} against ${candidates[fuller].label}: ${reason}`}</p>
      ))}
      <p className="hint">
        {tests.length + untested.length === 0 &&
          "It needs least-squares fits with different numbers of free parameters. "}
        The test holds only for nested models: the simpler must be the fuller with parameters fixed or shared.
        Otherwise go by the weights.
      </p>
    </Section>
  );
}

export function Compare(): ReactElement {
  const { result, standing } = useResult();
  const kept = useDocument((document) => document.comparisons);
  const index = useSelectedIndex();
  const suggestion = useDocument((document) => describe(document, index));
  const [label, setLabel] = useState("");
  const now = standing === "final" ? result : undefined;
  const candidateSet = candidateSetOf(kept, now);
  const keepable = candidateSet.present !== undefined && !kept.includes(candidateSet.present);

  function keep(): void {
    if (!now || !keepable) return;
    const { status, statistics, dataKey, loss, noise } = now;
    setComparisons([
      ...kept,
      {
        label: unusedLabel(label.trim() || suggestion, kept),
        fit: { status, statistics, dataKey, loss, ...(noise && { noise }) },
      },
    ]);
    setLabel("");
  }

  return (
    <>
      <Section
        title="Kept fits"
        meaning={WEIGHT_MEANING}
        actions={
          <>
            <input
              className="input view-text"
              aria-label="Label for this fit"
              placeholder={suggestion}
              value={label}
              onChange={({ target }) => setLabel(target.value)}
              onKeyDown={({ key }) => key === "Enter" && keep()}
            />
            <Button disabled={!keepable} onClick={keep}>
              Keep this fit
            </Button>
          </>
        }
      >
        {kept.length > 0 && <FitsTable {...candidateSet} />}
        {candidateSet.candidates.length < 2 && (
          <p className="hint">
            Keep a converged fit, then change the model or what is shared: the two are compared here.
          </p>
        )}
      </Section>
      {candidateSet.candidates.length > 1 && <Tests {...candidateSet} />}
      <Ranking />
    </>
  );
}
