import { kindsIn } from "../../session/file/session.ts";
import { dismiss, notify } from "../notices/store.ts";
import { useWorkspace } from "../shell/workspaces.ts";
import { claim, type Release, setTabSession } from "./claim.ts";
import { onWorkChange } from "./parts.ts";
import { askForPersistence } from "./persistence.ts";
import { currentSession, useSession } from "./state.ts";
import { isFull, randomId, Writer } from "./writer.ts";

const QUIET_MILLISECONDS = 400;
/** Training never goes quiet. */
const LONGEST_WAIT_MILLISECONDS = 2000;
const TOPIC = "autosave";

/** The right to write one session. */
export interface Lease {
  readonly writer: Writer;
  readonly release: Release;
}

let lease: Lease | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;
let waitingSince: number | undefined;
let lastSave = Promise.resolve();

export const saveAsFile = async (): Promise<void> => (await import("./save.ts")).saveSessionFile();

/** From now on the page's work is saved under this lease or, without one, to a new session. */
export function takeLease(next: Lease | null, name: string): void {
  const previous = lease;
  if (previous) lastSave.then(previous.release);
  lease = next;
  const id = next?.writer.id ?? null;
  setTabSession(id);
  dismiss(TOPIC);
  useSession.setState({ id, name, saving: next ? "saved" : "empty" });
}

function newLease(): Lease {
  const id = randomId();
  const claimed = claim(id, 60_000);
  setTabSession(id);
  useSession.setState({ id });
  return { writer: new Writer(id), release: (): void => void claimed.then((release) => release?.()) };
}

function reportFailure(error: unknown): void {
  if (useSession.getState().saving === "failed") return;
  useSession.setState({ saving: "failed" });
  const cause = isFull(error)
    ? "The browser's storage is full"
    : "The browser's storage is blocked or failed";
  notify(TOPIC, {
    tone: "warning",
    text: `${cause}, so your work is not being saved. It is all still in this page: save it as a file before you leave.`,
    actions: [{ label: "Save as a file", run: saveAsFile }],
    lasts: true,
  });
}

async function save(): Promise<void> {
  const session = currentSession();
  // Clearing everything ends the session, which stays among the recent ones as it last was.
  if (kindsIn(session).length === 0)
    return lease ? takeLease(null, "") : useSession.setState({ saving: "empty" });
  lease ??= newLease();
  const mine = lease;
  try {
    await mine.writer.save(session);
    askForPersistence();
    if (lease !== mine) return;
    dismiss(TOPIC);
    useSession.setState({ saving: waitingSince === undefined ? "saved" : "pending" });
  } catch (error) {
    if (lease === mine) reportFailure(error);
  }
}

/** Saves now what is waiting. Afterwards `saving` says whether the work is safe. */
export function flush(): Promise<void> {
  if (waitingSince === undefined && useSession.getState().saving !== "failed") return lastSave;
  clearTimeout(timer);
  waitingSince = undefined;
  lastSave = save();
  return lastSave;
}

export function scheduleSave(): void {
  const now = performance.now();
  waitingSince ??= now;
  clearTimeout(timer);
  timer = setTimeout(flush, Math.min(QUIET_MILLISECONDS, waitingSince + LONGEST_WAIT_MILLISECONDS - now));
  if (useSession.getState().saving !== "failed") useSession.setState({ saving: "pending" });
}

export function startAutosave(): void {
  onWorkChange(scheduleSave);
  useWorkspace.subscribe(() => lease && scheduleSave());
  document.addEventListener("visibilitychange", () => document.hidden && flush());
  window.addEventListener("pagehide", flush);
  window.addEventListener("beforeunload", (event) => {
    if (useSession.getState().saving === "failed") event.preventDefault();
    flush();
  });
}
