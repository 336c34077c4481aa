import { isLink } from "../../session/file/link-mark.ts";
import { messageOf } from "../notices/Message.tsx";
import { notify, useNotices } from "../notices/store.ts";
import { startAutosave } from "./autosave.ts";
import { tabSession } from "./claim.ts";
import { listenForUndo } from "./keys.ts";
import { useSession } from "./state.ts";

/** After a reload, the page before may take a moment to let go of its claim. */
const RELOAD_PATIENCE_MILLISECONDS = 1500;

/** The readers and their schemas are loaded only when something is opened. */
export async function withOpener(
  use: (opener: typeof import("./open.ts")) => Promise<unknown>,
): Promise<void> {
  try {
    await use(await import("./open.ts"));
  } catch (error) {
    notify("session", { tone: "error", text: `The session could not be opened: ${messageOf(error)}` });
  }
}

async function resume(id: string | null): Promise<void> {
  useSession.setState({ starting: true });
  await withOpener(async ({ openLink, openStored }) => {
    if (isLink(location.hash) && (await openLink(location.hash))) return;
    const refusal = useNotices.getState();
    if (id !== null && (await openStored(id, RELOAD_PATIENCE_MILLISECONDS))) useNotices.setState(refusal);
  });
  useSession.setState({ starting: false });
}

let resuming = Promise.resolve();

/** Whatever arrives while the page is still getting its work back must wait, or one would replace the other. */
export const sessionStarted = (): Promise<void> => resuming;

/** Call once, before the first render. */
export function startSession(): void {
  startAutosave();
  listenForUndo();
  window.addEventListener("hashchange", () => {
    const { hash } = location;
    if (isLink(hash)) withOpener(({ openLink }) => openLink(hash));
  });
  const id = tabSession();
  if (id !== null || isLink(location.hash)) resuming = resume(id);
}
