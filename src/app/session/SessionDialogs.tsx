import type { ReactElement } from "react";
import type { Source } from "../../formats/stream/source.ts";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { FileButton } from "../controls/FileButton.tsx";
import { Message } from "../notices/Message.tsx";
import { saveAsFile } from "./autosave.ts";
import { closeDialog, type SessionDialog } from "./dialogs.ts";
import { usePersistence } from "./persistence.ts";
import { useRecent } from "./recent.ts";
import { SessionList } from "./SessionList.tsx";
import { withOpener } from "./start.ts";
import { useSession } from "./state.ts";
import { UsesDialog } from "./UsesDialog.tsx";

function closeAnd(use: Parameters<typeof withOpener>[0]): void {
  closeDialog();
  withOpener(use);
}

function pick(files: readonly Source[]): void {
  closeAnd(async ({ openFile }) => {
    for (const file of files) if (!(await openFile(file))) return;
  });
}

function ListDialog(): ReactElement {
  const summaries = useRecent();
  const isPersistent = usePersistence();
  const isEmpty = useSession(({ saving }) => saving === "empty");
  return (
    <Dialog title="Sessions" className="session-dialog" onClose={closeDialog}>
      <div className="dialog-body">
        <div className="session-actions">
          <Button disabled={isEmpty} onClick={saveAsFile}>
            Save as a file
          </Button>
          <Button disabled={isEmpty} onClick={() => closeAnd(({ newSession }) => newSession())}>
            New session
          </Button>
          <FileButton label="Open a file…" onPick={pick} />
        </div>
        {isPersistent === false && (
          <Message
            tone="warning"
            text="This browser refused persistent storage, so it may clear these sessions when its disk is short, or after a time without a visit. Installing or bookmarking Residua may change its mind."
          />
        )}
        {summaries.length > 0 && <SessionList summaries={summaries} hasAllActions />}
        <p className="hint">
          Your work is saved in this browser as you go. Clearing the browser's data removes it, so keep what
          matters as a file.
        </p>
      </div>
    </Dialog>
  );
}

export function SessionDialogs({ dialog }: { readonly dialog: SessionDialog }): ReactElement {
  if (dialog.kind === "list") return <ListDialog />;
  if (dialog.kind === "uses") return <UsesDialog key={dialog.name} {...dialog} />;
  return (
    <Dialog title="Copy this link" onClose={closeDialog}>
      <div className="dialog-body">
        <input
          type="text"
          className="input input-text"
          aria-label="Link"
          readOnly
          value={dialog.address}
          onFocus={({ target }) => target.select()}
        />
      </div>
    </Dialog>
  );
}
