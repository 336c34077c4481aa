import type { Source } from "../../formats/stream/source.ts";
import { FILE_LIMIT, readSession, tooLarge } from "../../session/file/archive.ts";
import { readFragment } from "../../session/file/link.ts";
import type { Bulk } from "../../session/file/pack.ts";
import { restore } from "../../session/file/restore.ts";
import { dataNameOf, EMPTY_SESSION, kindsIn, type Session, titleOf } from "../../session/file/session.ts";
import { messageOf } from "../notices/Message.tsx";
import { notify, useNotices } from "../notices/store.ts";
import { showWorkspace, workspaces } from "../shell/workspaces.ts";
import { type Lease, takeLease } from "./autosave.ts";
import { canClaim, claim } from "./claim.ts";
import { database, readKept } from "./database.ts";
import { closeDialog } from "./dialogs.ts";
import { forgetHistory } from "./history.ts";
import { inNewSession, isStored, KEPT_NOTE, offerToDiscard } from "./leave.ts";
import { restoreParts } from "./parts.ts";
import { currentSession, useSession } from "./state.ts";
import { Writer } from "./writer.ts";

const TOPIC = "session";

interface OpenedSession {
  readonly session: Session;
  /** Without one it becomes a new session. */
  readonly lease?: Lease;
  readonly note?: string;
  readonly onShown?: () => void;
}

function show({ session, lease, note, onShown }: OpenedSession): void {
  const wasKept = useSession.getState().saving === "saved";
  // Their buttons would bring the last session's work into this one.
  useNotices.setState({}, true);
  closeDialog();
  takeLease(lease ?? null, session.name);
  restoreParts(session);
  showWorkspace(session.workspace);
  forgetHistory();
  onShown?.();
  const sentences = [note, wasKept && KEPT_NOTE].filter(Boolean);
  if (sentences.length > 0) notify(TOPIC, { tone: "info", text: sentences.join(" ") });
}

/** The work in the page gives way only once it is safe in the store, or the user says so. */
async function enter(read: () => Promise<OpenedSession>, discarding = false): Promise<boolean> {
  let opened: OpenedSession | undefined;
  try {
    opened = await read();
    await Promise.all(kindsIn(opened.session).map((kind) => workspaces[kind].load()));
    if ((await isStored()) || discarding) {
      show(opened);
      return true;
    }
    offerToDiscard(() => enter(read, true));
  } catch (error) {
    notify(TOPIC, { tone: "error", text: messageOf(error) });
  }
  opened?.lease?.release();
  return false;
}

export function newSession(): Promise<boolean> {
  return enter(async () => ({ session: EMPTY_SESSION }));
}

export function openFile({ name, content }: Source): Promise<boolean> {
  return enter(async () => {
    const blob = new Blob([content]);
    if (blob.size > FILE_LIMIT.bytes) throw tooLarge(name, FILE_LIMIT);
    return { session: readSession(new Uint8Array(await blob.arrayBuffer()), name) };
  });
}

/** A link that is refused stays in the address bar, for a later Residua. One that opens must not open twice. */
export function openLink(fragment: string): Promise<boolean> {
  return enter(async () => {
    const session = readFragment(fragment);
    const note =
      dataNameOf(session) === undefined
        ? "The link holds a model and its settings, without data. Open your own data to fit them."
        : undefined;
    const onShown = (): void => history.replaceState(null, "", location.pathname + location.search);
    return { session, note, onShown };
  });
}

/** As it is, or as it was `saved` at that time. A writer is told what the store holds, so that it can go on. */
async function readStored(
  id: string,
  { writer, saved }: { writer?: Writer; saved?: number } = {},
): Promise<Session> {
  const [connection, kept] = await Promise.all([database(), readKept(id, saved)]).catch((error: unknown) => {
    throw new Error(`The browser's storage could not be read: ${messageOf(error)}`);
  });
  if (kept === undefined) throw new Error("That session is no longer in this browser's storage.");
  const session = restore({
    source: "The stored session",
    manifest: kept.manifest,
    bytesOf: (name: string): Uint8Array | undefined => kept.arrays.get(name),
    onArray: (name: string, array: Bulk): void => writer?.adopt(name, array, connection),
  });
  writer?.continueFrom(session, kept);
  return { ...session, name: kept.summary.name };
}

const copyOf = (session: Session, mark = "copy"): Session => ({
  ...session,
  name: `${titleOf(session)} (${mark})`,
});

/** Goes on in a copy, and leaves the original as it is. */
export async function duplicate(id: string): Promise<unknown> {
  const note = "This is a copy.";
  if (id !== useSession.getState().id)
    return enter(async () => ({ session: copyOf(await readStored(id)), note }));
  const tell = (kept: string): void => notify(TOPIC, { tone: "info", text: note + kept });
  return inNewSession(tell, copyOf(currentSession()).name);
}

export function openEarlier(id: string, saved: number, when: string): Promise<boolean> {
  return enter(async () => ({
    session: copyOf(await readStored(id, { saved }), when),
    note: `This is a copy of the session as it was on ${when}.`,
  }));
}

/** A session that another tab holds is opened as a copy. */
export async function openStored(id: string, patience?: number): Promise<boolean> {
  if (id === useSession.getState().id) return true;
  return enter(async () => {
    const release = await claim(id, patience);
    const writer = new Writer(id);
    const session = await readStored(id, { writer }).catch((error: unknown) => {
      release?.();
      throw error;
    });
    if (release) return { session, lease: { writer, release } };
    if (!canClaim()) return { session };
    return {
      session: copyOf(session),
      note: "That session is open in another tab, so this tab works on a copy.",
    };
  });
}
