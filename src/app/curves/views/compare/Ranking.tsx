import type { ReactElement } from "react";
import { counted } from "../../../../base/words.ts";
import type { RankRequest, Ranking as Result } from "../../../../curves/rank.ts";
import { pickSettings } from "../../../../curves/settings.ts";
import { type CurveDocument, modelOf } from "../../../../session/document.ts";
import { withModel } from "../../../../session/edit-model.ts";
import { datasetOf } from "../../../../session/job.ts";
import { Button, QuietButton } from "../../../controls/buttons.tsx";
import { Disclosure } from "../../../controls/layout.tsx";
import { engine } from "../../../jobs/engine.ts";
import { createRunner } from "../../../jobs/runner.ts";
import { Message, messageOf } from "../../../notices/Message.tsx";
import { Head } from "../../../results/Head.tsx";
import { ResultTable, StandingBadge } from "../../../results/ResultTable.tsx";
import { Value } from "../../../results/values.tsx";
import { titleOf } from "../../model/choose.ts";
import { editWithUndo, useDocument, useSelectedIndex } from "../../store.ts";
import { Section } from "../Section.tsx";
import { MEANINGS } from "./meanings.ts";
import { WEIGHT_MEANING, Weight } from "./Weight.tsx";

const runner = createRunner<RankRequest, Result>((request, control) =>
  engine.run("rankModels", request, control),
);

useDocument.subscribe((document, previous) => {
  if (document.tables !== previous.tables) runner.reset();
});

function requestOf(document: CurveDocument, index: number): RankRequest {
  const { model, ...dataset } = datasetOf(document, document.datasets[index]);
  const absoluteSigma = document.options.absoluteSigma === true && dataset.sigma !== undefined;
  // The table shows no intervals, so a new level must not make it stale.
  return { dataset, ...pickSettings(document.options, "rank"), absoluteSigma, level: undefined };
}

/** Columns and lists are never changed in place, so they are compared by identity. */
function asksTheSame(one: RankRequest, other: RankRequest): boolean {
  const [first, second] = [one, other].map(({ dataset: { x, name, ...dataset }, ...settings }) => [
    ...Object.values(dataset),
    ...Object.values(settings),
    x.length,
    ...x,
  ]);
  return first.every((value, at) => value === second[at]);
}

export function Ranking(): ReactElement {
  const document = useDocument();
  const index = useSelectedIndex();
  const { phase, progress, error, finished } = runner.useRun();
  const request = requestOf(document, index);
  const isSample = document.tables[document.datasets[index].table].sampleOf !== undefined;
  const standing = finished === null || asksTheSame(finished.job, request) ? "final" : "stale";
  const present = modelOf(document, document.datasets[index]);
  const adopt = (model: string): void =>
    editWithUndo(`The model is now ${titleOf(model)}.`, (now) => withModel(now, index, model));
  return (
    <Section
      title="Catalogue"
      meaning={`Fits every model of the catalogue to the selected dataset. ${WEIGHT_MEANING}`}
      actions={
        <>
          <StandingBadge standing={standing} />
          {phase === "running" && (
            <progress aria-label="Progress of the ranking" value={progress?.fraction} />
          )}
          <Button
            disabled={isSample}
            onClick={phase === "running" ? runner.cancel : (): void => runner.request(request)}
          >
            {phase === "running" ? "Cancel the ranking" : "Rank the catalogue"}
          </Button>
        </>
      }
    >
      {isSample && <p className="hint">A file over the memory budget cannot be ranked.</p>}
      {error !== null && <Message tone="error" text={messageOf(error)} />}
      {finished !== null && (
        <>
          <p className="hint">Best first, for {finished.job.dataset.name}. Click a model to use it.</p>
          <ResultTable label="Ranking" standing={standing}>
            <Head meanings={MEANINGS} titles={["Model", "Free", "R²", "ΔAICc", "Weight"]} />
            <tbody>
              {finished.result.ranked.map(
                ({ model, delta, weight, equivalent, result: { statistics, verdict, warnings } }) => (
                  <tr key={model} aria-current={model === present}>
                    <th scope="row" className="view-label">
                      <QuietButton onClick={() => adopt(model)}>{titleOf(model)}</QuietButton>
                      {verdict.code !== "good" && (
                        <span
                          className="verdict"
                          data-verdict="Doubtful"
                          title={warnings.map(({ message }) => message).join("\n")}
                        >
                          doubtful
                        </span>
                      )}
                      {equivalent.map((twin) => (
                        <div key={twin.model} className="hint">
                          or{" "}
                          <QuietButton
                            title="The same fit in other parameters"
                            onClick={() => adopt(twin.model)}
                          >
                            {titleOf(twin.model)}
                          </QuietButton>
                        </div>
                      ))}
                    </th>
                    <td className="result">{statistics.fitted}</td>
                    <td className="result">
                      <Value value={statistics.rSquared} places={4} />
                    </td>
                    <td className="result">
                      <Value value={delta} places={1} />
                    </td>
                    <td className="result">
                      <Weight weight={weight} />
                    </td>
                  </tr>
                ),
              )}
            </tbody>
          </ResultTable>
          {finished.result.skipped.length > 0 && (
            <Disclosure title={`${counted(finished.result.skipped.length, "model")} could not be fitted`}>
              {finished.result.skipped.map(({ model, reason }) => (
                <p key={model} className="hint">
                  {titleOf(model)}: {reason}
                </p>
              ))}
            </Disclosure>
          )}
        </>
      )}
    </Section>
  );
}
