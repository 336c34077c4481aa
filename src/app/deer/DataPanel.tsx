import type { ReactElement, ReactNode } from "react";
import type { StoredTrace } from "../../session/deer/document.ts";
import { removeTrace } from "../../session/deer/edit.ts";
import { QuietButton, RemoveButton } from "../controls/buttons.tsx";
import { FileButton } from "../controls/FileButton.tsx";
import { Panel } from "../controls/layout.tsx";
import { add, startOver } from "./open.ts";
import { SignalFields } from "./SignalFields.tsx";
import { editWithUndo, useSelection } from "./store.ts";

interface Props {
  readonly traces: readonly StoredTrace[];
  readonly selected: string | null;
  readonly children: ReactNode;
}

export function DataPanel({ traces, selected, children }: Props): ReactElement {
  const chosen = traces.find(({ id }) => id === selected);
  const actions = (
    <>
      <FileButton label="Add files…" onPick={add} />
      <FileButton folder label="Folder…" onPick={add} />
      <QuietButton onClick={startOver}>Start over</QuietButton>
    </>
  );
  return (
    <Panel title="Data" actions={actions}>
      {traces.length > 0 && (
        <ol className="deer-traces" aria-label="Traces" data-several={traces.length > 1}>
          {traces.map(({ id, data: { name, t } }) => (
            <li key={id} aria-current={id === selected}>
              <button
                type="button"
                title={name}
                onClick={() => useSelection.setState({ id, overview: false })}
              >
                {name}
              </button>
              <span className="hint">{t.length.toLocaleString("en")} points</span>
              {traces.length > 1 && (
                <RemoveButton
                  what={name}
                  onClick={() =>
                    editWithUndo(`${name} was removed.`, (document) => removeTrace(document, id))
                  }
                />
              )}
            </li>
          ))}
        </ol>
      )}
      {chosen && <SignalFields trace={chosen} />}
      {children}
    </Panel>
  );
}
