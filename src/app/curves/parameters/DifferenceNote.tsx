import "./difference.css";
import { type ReactElement, useState } from "react";
import {
  contrastText,
  differenceMethod,
  differenceSentence,
  intervalOf,
  pText,
} from "../../../curves/report/difference-text.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { messageOf } from "../../notices/Message.tsx";
import { Head } from "../../results/Head.tsx";
import { percent } from "../../results/percent.ts";
import { ResultTable } from "../../results/ResultTable.tsx";
import { updateView } from "../store.ts";
import { type Answer, differenceRunner, useAnswer } from "./difference.ts";

/** The header, and a row for each pair of datasets. */
export function pairRows({ difference: { contrasts, scale, level }, subject }: Answer): string[][] {
  const size = scale === "ratio" ? "Ratio" : `Difference${subject.unit ? ` (${subject.unit})` : ""}`;
  return [
    ["Datasets", size, `${percent(level)} interval`, contrasts.length > 1 ? "Corrected p" : "p"],
    ...contrasts.map((contrast) => [
      `${subject.names[contrast.greater]} ${scale === "ratio" ? "/" : "−"} ${subject.names[contrast.lesser]}`,
      contrastText(contrast.value, contrast),
      intervalOf(contrast),
      contrast.pValue === null ? "–" : pText(contrast.pValue),
    ]),
  ];
}

function Pairs({ answer, onClose }: { readonly answer: Answer; readonly onClose: () => void }): ReactElement {
  const [titles, ...rows] = pairRows(answer);
  const { difference, subject } = answer;
  return (
    <Dialog title={`${subject.label}, pair by pair`} onClose={onClose}>
      <div className="dialog-body">
        <ResultTable label="Pairs" standing="final">
          <Head titles={titles} />
          <tbody>
            {[...rows.entries()].map(([at, [pair, size, interval, p]]) => (
              <tr key={at}>
                <th scope="row">{pair}</th>
                <td>{size}</td>
                <td>{interval}</td>
                <td>{p}</td>
              </tr>
            ))}
          </tbody>
        </ResultTable>
        <p className="hint">{differenceMethod(difference, subject.label)}</p>
        {difference.doubt && <p>The fit is doubtful: {difference.doubt}</p>}
      </div>
    </Dialog>
  );
}

/** The answer to "Differs?". */
export function DifferenceNote(): ReactElement | null {
  const { job, error, progress } = differenceRunner.useRun();
  const answer = useAnswer();
  const [showsPairs, setShowsPairs] = useState(false);
  if (job === null) return null;
  const waiting = error === null ? `${progress?.stage ?? "Comparing the datasets"}…` : messageOf(error);
  return (
    <div className="difference" data-doubtful={error !== null || answer?.difference.doubt !== undefined}>
      <p role="note" aria-label="Difference between datasets" aria-live="polite">
        {answer ? differenceSentence(answer.difference, answer.subject) : waiting}
      </p>
      {answer && answer.difference.contrasts.length > 1 && (
        <QuietButton onClick={() => setShowsPairs(true)}>Pairs…</QuietButton>
      )}
      <RemoveButton what="the comparison" onClick={() => updateView({ differs: undefined })} />
      {answer && showsPairs && <Pairs answer={answer} onClose={() => setShowsPairs(false)} />}
    </div>
  );
}
