import type { ReactElement } from "react";
import type { Scores as RowScores, TrainResult } from "../../../learn/result.ts";
import { Panel } from "../../controls/layout.tsx";
import { Explained } from "../../results/Explained.tsx";
import { ResultTable, type Standing, StandingBadge } from "../../results/ResultTable.tsx";
import { Value } from "../../results/values.tsx";

interface Measure {
  readonly key: keyof RowScores & ("score" | "auc" | "rmsd" | "loss" | "rows");
  readonly term: string;
  readonly meaning: string;
  /** Decimal places; without them, significant digits. */
  readonly places?: number;
}

const COMMON: readonly Measure[] = [
  { key: "loss", term: "Loss", meaning: "The mean loss of a row, without penalties. Lower is better." },
  {
    key: "rows",
    term: "Rows",
    places: 0,
    meaning: "The rows that were scored. Few rows give a rough score.",
  },
];

const MEASURES: Readonly<Record<string, readonly Measure[]>> = {
  classification: [
    {
      key: "score",
      term: "Accuracy",
      places: 3,
      meaning:
        "The share of rows put in the right class, at a probability of 0.5. Compare it with the share of the larger class.",
    },
    {
      key: "auc",
      term: "AUC",
      places: 3,
      meaning: "The area under the ROC curve: 1 ranks the classes perfectly, and 0.5 is chance.",
    },
    ...COMMON,
  ],
  regression: [
    {
      key: "score",
      term: "R²",
      places: 4,
      meaning:
        "The share of the target's variance that the model explains. Below 0 it is worse than the mean.",
    },
    { key: "rmsd", term: "RMSD", meaning: "The root mean square error, in the unit of the target." },
    ...COMMON,
  ],
};

interface Props {
  readonly result: TrainResult;
  readonly standing: Standing;
}

function Confusion({ result: { trained, training, validation }, standing }: Props): ReactElement | null {
  const { confusion } = validation ?? training;
  const { classes } = trained;
  if (!confusion || !classes) return null;
  return (
    <Panel title={`Confusion matrix, ${validation ? "held out" : "training"}`}>
      <ResultTable label="Confusion matrix" className="learn-confusion" standing={standing}>
        <thead>
          <tr>
            <td />
            {classes.map((name) => (
              <th key={name} scope="col" title={name}>
                Predicted {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {classes.map((name, row) => (
            <tr key={name}>
              <th scope="row" title={name}>
                True {name}
              </th>
              {classes.map((other, column) => (
                <td key={other} className="result" data-right={row === column}>
                  <Value value={confusion[row][column]} places={0} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </ResultTable>
    </Panel>
  );
}

export function Scores({ result, standing }: Props): ReactElement {
  const { trained, training, validation } = result;
  const measures = MEASURES[trained.task];
  const row = (term: string, meaning: string, scores: RowScores | undefined): ReactElement => (
    <tr data-main={scores === validation}>
      <th scope="row">
        <Explained term={term} meaning={meaning} />
      </th>
      {scores ? (
        measures.map(({ key, places }) => (
          <td key={key} className="result">
            <Value value={scores[key]} places={places} />
          </td>
        ))
      ) : (
        <td colSpan={measures.length} className="hint">
          None, so the model is untested on new rows
        </td>
      )}
    </tr>
  );
  return (
    <div className="learn-scores">
      <Panel title="Scores" actions={<StandingBadge standing={standing} />}>
        <ResultTable label="Scores" standing={standing}>
          <thead>
            <tr>
              <td />
              {measures.map(({ key, term, meaning }) => (
                <th key={key} scope="col">
                  <Explained term={term} meaning={meaning} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {row(
              "Held out",
              "Rows that training never learned from: the score to report. Stopping early or tuning on them makes it a little optimistic.",
              validation,
            )}
            {row("Training", "The rows that the model learned from. These scores flatter it.", training)}
          </tbody>
        </ResultTable>
      </Panel>
      <Confusion result={result} standing={standing} />
    </div>
  );
}
