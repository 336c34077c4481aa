import type { ReactElement } from "react";
import { messageOf } from "../notices/Message.tsx";
import { useTask } from "../shell/use-task.ts";
import { flush } from "./autosave.ts";
import { listEarlier } from "./database.ts";
import { closeDialog } from "./dialogs.ts";
import { MOST_MEGABYTES, MOST_STATES, type SavedState } from "./earlier.ts";
import { withOpener } from "./start.ts";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

async function newestFirst(id: string): Promise<SavedState[]> {
  await flush();
  return (await listEarlier(id)).reverse();
}

export function EarlierStates({ id }: { readonly id: string }): ReactElement {
  const { result: states, error } = useTask(id, newestFirst);
  function open(saved: number): void {
    closeDialog();
    withOpener(({ openEarlier }) => openEarlier(id, saved, WHEN.format(saved)));
  }
  return (
    <section className="session-earlier" aria-label="Earlier states">
      {error !== undefined && <p role="alert">{messageOf(error)}</p>}
      {states?.map(({ saved, description }) => (
        <button key={saved} type="button" className="session-open" onClick={() => open(saved)}>
          <span>{description}</span>
          <span className="hint">{WHEN.format(saved)}</span>
        </button>
      ))}
      <span className="hint">
        {states?.length === 0 ? "None yet." : "Each opens as a copy."} A session keeps up to {MOST_STATES}{" "}
        earlier states, within {MOST_MEGABYTES} MB.
      </span>
    </section>
  );
}
