import "./session.css";
import { type ReactElement, useState } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { workspaces } from "../shell/workspaces.ts";
import type { Summary } from "./database.ts";
import { closeDialog, showList } from "./dialogs.ts";
import { EarlierStates } from "./EarlierStates.tsx";
import { deleteSession, renameSession, useRecent } from "./recent.ts";
import { withOpener } from "./start.ts";
import { useSession } from "./state.ts";

const ON_FIRST_SCREEN = 3;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function NameField({
  title,
  onDone,
}: {
  readonly title: string;
  readonly onDone: (name: string) => void;
}): ReactElement {
  return (
    <input
      type="text"
      className="input input-text"
      aria-label="Name of the session"
      defaultValue={title}
      ref={(field) => {
        if (document.activeElement !== field) field?.select();
      }}
      onBlur={({ target }) => onDone(target.value.trim())}
      onKeyDown={(event) => {
        if (event.key !== "Enter" && event.key !== "Escape") return;
        event.preventDefault();
        if (event.key === "Escape") event.currentTarget.value = title;
        event.currentTarget.blur();
      }}
    />
  );
}

interface RowProps {
  readonly summary: Summary;
  /** The first screen has room for only the commonest. */
  readonly hasAllActions?: boolean;
}

function Row({ summary: { id, name, dataName, kinds, saved }, hasAllActions }: RowProps): ReactElement {
  const [doing, setDoing] = useState<"renaming" | "deleting" | "looking back" | null>(null);
  const [fault, setFault] = useState<string>();
  const isOpen = useSession((session) => session.id === id);
  const title = name || dataName || "Untitled";
  const titles = kinds.map((kind) => workspaces[kind]?.title ?? kind).join(", ");
  function open(how: "openStored" | "duplicate"): void {
    closeDialog();
    withOpener((opener) => opener[how](id));
  }
  function rename(next: string): void {
    setDoing(null);
    if (next !== title) renameSession(id, next).then(setFault);
  }
  function remove(): void {
    setDoing(null);
    deleteSession(id).then(setFault);
  }
  return (
    <li>
      {doing === "renaming" ? (
        <NameField title={title} onDone={rename} />
      ) : (
        <button type="button" className="session-open" onClick={() => open("openStored")}>
          <strong>{title}</strong>
          <span className="hint">{`${titles} · ${isOpen ? "open now" : WHEN.format(saved)}`}</span>
        </button>
      )}
      {hasAllActions && (
        <>
          <QuietButton
            aria-expanded={doing === "looking back"}
            onClick={() => setDoing(doing === "looking back" ? null : "looking back")}
          >
            Earlier states
          </QuietButton>
          <QuietButton onClick={() => open("duplicate")}>Duplicate</QuietButton>
        </>
      )}
      <QuietButton onClick={doing === "deleting" ? remove : () => setDoing("renaming")}>
        {doing === "deleting" ? "Delete for good" : "Rename"}
      </QuietButton>
      <QuietButton disabled={isOpen} onClick={() => setDoing(doing === "deleting" ? null : "deleting")}>
        {doing === "deleting" ? "Keep" : "Delete"}
      </QuietButton>
      {doing === "looking back" && <EarlierStates id={id} />}
      {fault && <p role="alert">{fault}</p>}
    </li>
  );
}

export function SessionList({
  summaries,
  ...rest
}: { readonly summaries: readonly Summary[] } & Omit<RowProps, "summary">): ReactElement {
  return (
    <ul className="session-list">
      {summaries.map((summary) => (
        <Row key={summary.id} summary={summary} {...rest} />
      ))}
    </ul>
  );
}

export function RecentSessions(): ReactElement | null {
  const summaries = useRecent();
  if (summaries.length === 0) return null;
  return (
    <section className="panel session-recent" aria-label="Recent sessions">
      <header>
        <h2>Recent sessions</h2>
        {summaries.length > ON_FIRST_SCREEN && (
          <QuietButton onClick={showList}>All {summaries.length}…</QuietButton>
        )}
      </header>
      <SessionList summaries={summaries.slice(0, ON_FIRST_SCREEN)} />
    </section>
  );
}
