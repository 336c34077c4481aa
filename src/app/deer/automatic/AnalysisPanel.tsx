import type { ReactElement } from "react";
import { composeGlobal, composeOne, type Origin } from "../../../session/deer/compose.ts";
import type { DeerDocument, StoredTrace } from "../../../session/deer/document.ts";
import { Button, QuietButton } from "../../controls/buttons.tsx";
import { Field, Panel } from "../../controls/layout.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { BACKGROUND_OPTIONS, GhostField } from "../fields.tsx";
import { edit, openComposer, useDeerDocument, useSelectedTrace } from "../store.ts";
import { VERDICT_TITLES } from "../views/outcome.ts";
import { analysisIn, analysisRunner, useAttempts } from "./running.ts";

const VERDICTS = { ...VERDICT_TITLES, good: "A usable trace" };
const BACKGROUNDS = [{ value: undefined, label: "Automatic" }, ...BACKGROUND_OPTIONS];
const ERRORS = [
  { value: undefined, label: "Covariance" },
  { value: 200, label: "Bootstrap" },
];

function choose(change: DeerDocument["automatic"]): void {
  useDeerDocument.setState(({ automatic }) => ({ automatic: { ...automatic, ...change } }));
}

export function AnalysisPanel(): ReactElement {
  const { traces, automatic, composition } = useDeerDocument();
  const trace = useSelectedTrace();
  const { attemptAt, current } = useAttempts();
  const running = analysisRunner.useRun((run) => run.phase === "running");
  const analysis = analysisIn(attemptAt(trace));
  const originOf = (each: StoredTrace): Origin => ({ trace: each.id, analysis: analysisIn(attemptAt(each)) });
  const back = composition.members.length > 0 && (
    <QuietButton onClick={() => edit((document) => ({ ...document, mode: "composed" }))}>
      Back to my model
    </QuietButton>
  );
  return (
    <Panel title="Automatic analysis" actions={back}>
      {analysis && analysis.verdict.code !== "failed" && (
        <p
          className="deer-verdict"
          role="note"
          aria-label="Verdict"
          data-code={analysis.verdict.code}
          data-current={current}
        >
          <strong>{VERDICTS[analysis.verdict.code]}</strong>
          {analysis.verdict.message}
        </p>
      )}
      <SelectField<string | undefined>
        label="Background"
        options={BACKGROUNDS}
        value={automatic.background}
        onChange={(background) => choose({ background })}
      />
      <GhostField
        value={automatic.suppressGhosts}
        onChange={(suppressGhosts) => choose({ suppressGhosts })}
      />
      <Field title="Errors">
        <Segmented
          label="Errors"
          options={ERRORS}
          value={automatic.bootstrap}
          onChange={(bootstrap) => choose({ bootstrap })}
        />
      </Field>
      <div className="deer-buttons">
        <Button
          disabled={running}
          title="Open the composer with every decision filled in"
          onClick={() => openComposer(composeOne(originOf(trace)))}
        >
          Edit the model
        </Button>
        {traces.length > 1 && (
          <Button
            disabled={running}
            title="One distribution for all the traces"
            onClick={() => openComposer(composeGlobal(traces.map(originOf)))}
          >
            Combine in a global fit
          </Button>
        )}
      </div>
      {analysis && (
        <dl className="deer-decisions" aria-label="Decisions" data-current={current}>
          {analysis.decisions.map(({ topic, choice, reason }) => (
            <div key={topic + choice}>
              <dt>{topic}</dt>
              <dd>{choice}</dd>
              <dd className="hint">{reason}</dd>
            </div>
          ))}
        </dl>
      )}
    </Panel>
  );
}
