import { type ReactElement, useState } from "react";
import type { CurveResult, OtherMinimum } from "../../curves/result.ts";
import { formatNumber } from "../../formats/rounding.ts";
import { modeOf } from "../../session/document.ts";
import { entryOf } from "../../session/parameter-settings.ts";
import { withRemedy } from "../../session/remedy.ts";
import { Button, QuietButton } from "../controls/buttons.tsx";
import { Message } from "../notices/Message.tsx";
import type { Tone } from "../notices/store.ts";
import { startEdits } from "../parameters/actions.ts";
import { Messages } from "../workbench/Messages.tsx";
import { fitOf, fitRunner, useResult } from "./fitting.ts";
import { resultKey } from "./parameters/rows.ts";
import { useFitError, useParameterRows } from "./parameters/use-rows.ts";
import { useSheet } from "./sheet.ts";
import { edit, selectedIndex, updateParameters, useDocument, useSelectedDataset } from "./store.ts";

function AdoptMinima({ minima }: { readonly minima: readonly OtherMinimum[] }): ReactElement[] {
  const rows = useParameterRows();
  function adopt({ parameters }: OtherMinimum): void {
    const document = useDocument.getState();
    const { finished } = fitRunner.useRun.getState();
    const column = modeOf(document) === "each" ? selectedIndex() : null;
    const edits = rows.flatMap((row) =>
      startEdits({ row, column }, (_, at) => {
        const fit = fitOf(finished, document.datasets[at].id);
        return fit && entryOf(parameters, resultKey(fit, row.name));
      }),
    );
    updateParameters(edits);
  }
  return minima.map((minimum, at) => {
    const values = Object.entries(minimum.parameters).map(
      ([name, value]) => `${name} = ${formatNumber(value, 4)}`,
    );
    return (
      <QuietButton
        key={String(values)}
        title={`Cost ${formatNumber(minimum.cost)} at ${values.join(", ")}`}
        onClick={() => adopt(minimum)}
      >
        {minima.length === 1 ? "Adopt it" : `Adopt ${at + 1}`}
      </QuietButton>
    );
  });
}

const OF_MINIMA = ["other-minima", "better-minimum"];

/** A doubtful fit gets one sentence and its remedy, with the rest a click away. */
function Findings({
  result,
  prefix,
}: {
  readonly result: CurveResult;
  readonly prefix: string;
}): ReactElement | null {
  const { verdict, minima } = result;
  // The row that is being typed always has a gap. The sheet tints it and says so.
  const isTyping = useSheet((sheet) => sheet.isOpen && sheet.isInUse);
  const warnings = result.warnings.filter(({ code }) => !isTyping || code !== "rows-skipped");
  const { remedy, reasons } = verdict;
  const [isExpanded, setExpanded] = useState(false);
  const isDoubtful = verdict.code === "doubtful";
  const shown = isDoubtful && !isExpanded ? warnings.filter(({ code }) => !reasons.includes(code)) : warnings;
  // On the way to more rows, the fit passes through all of them. The status line still says so.
  if (isTyping && result.statistics.dof === 0) return null;
  const adopt = <AdoptMinima minima={minima} />;
  return (
    <>
      {isDoubtful && (
        <Message tone="warning" text={prefix + verdict.message}>
          {remedy && (
            <Button onClick={() => edit((document) => withRemedy(document, remedy))}>{remedy.label}</Button>
          )}
          {OF_MINIMA.includes(reasons[0]) && !isExpanded && adopt}
          <QuietButton aria-expanded={isExpanded} onClick={() => setExpanded(!isExpanded)}>
            {reasons.length > 1 ? `All ${reasons.length} doubts` : "Details"}
          </QuietButton>
        </Message>
      )}
      {shown.map(({ code, message }) => (
        <Message key={message} tone={toneOf(code, reasons)} text={prefix + message}>
          {OF_MINIMA.includes(code) && adopt}
        </Message>
      ))}
    </>
  );
}

function toneOf(code: string, reasons: readonly string[]): Tone {
  if (code === "not-converged") return "error";
  return reasons.includes(code) ? "warning" : "info";
}

export function FitMessages(): ReactElement {
  const { result, standing } = useResult();
  const { id, name } = useSelectedDataset();
  const error = useFitError();
  const attempt = fitRunner.useRun((run) => fitOf(run.finished, id)?.attempt);
  const prefix = fitRunner.useRun((run) => (run.finished?.job.mode === "each" ? `${name}: ` : ""));
  // Warnings stay through a quick refit, or the plot would change size at every key.
  const refitting = fitRunner.useRun((run) => run.phase === "running" && !run.slow);
  const isShown = standing !== "stale" || refitting;
  return (
    <Messages error={error}>
      {isShown && attempt?.status === "error" && (
        <Message tone="error" text={prefix + attempt.error.message} />
      )}
      {isShown && result && <Findings result={result} prefix={prefix} />}
    </Messages>
  );
}
