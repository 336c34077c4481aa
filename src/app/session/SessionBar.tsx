import "./session.css";
import { lazy, type ReactElement, Suspense } from "react";
import { Button } from "../controls/buttons.tsx";
import { useWorkspace } from "../shell/workspaces.ts";
import { showList, useSessionDialog } from "./dialogs.ts";
import { redo, undo, useHistory } from "./history.ts";
import { usePersistence } from "./persistence.ts";
import { useSession } from "./state.ts";

const SessionDialogs = lazy(async () => ({ default: (await import("./SessionDialogs.tsx")).SessionDialogs }));

const SAVING = { empty: "", pending: "Saving…", saved: "Saved", failed: "Not saved" };

const share = async (): Promise<void> => (await import("./share.ts")).share();

interface StepProps {
  readonly label: string;
  readonly keys: string;
  readonly path: string;
  readonly disabled: boolean;
  readonly onClick: () => void;
}

function StepButton({ label, keys, path, ...rest }: StepProps): ReactElement {
  return (
    <button type="button" className="button-icon" aria-label={label} title={`${label} (${keys})`} {...rest}>
      <svg viewBox="0 0 16 16" width={16} height={16} aria-hidden="true">
        <path d={path} />
      </svg>
    </button>
  );
}

export function SessionBar(): ReactElement {
  const { past, future } = useHistory()[useWorkspace()];
  const saving = useSession((session) => session.saving);
  const mayBeCleared = usePersistence() === false && (saving === "saved" || saving === "pending");
  const dialog = useSessionDialog();
  return (
    <>
      <section className="session-bar" aria-label="Session">
        <span className="session-saving" data-saving={saving}>
          {SAVING[saving]}
        </span>
        {mayBeCleared && (
          <button
            type="button"
            className="session-unsure"
            title="The browser refused persistent storage"
            onClick={showList}
          >
            may be cleared
          </button>
        )}
        <StepButton
          label="Undo"
          keys="Ctrl+Z"
          path="M5.5 2.5 2 6l3.5 3.5M2 6h8a3.75 3.75 0 0 1 0 7.5H7"
          disabled={past.length === 0}
          onClick={undo}
        />
        <StepButton
          label="Redo"
          keys="Ctrl+Shift+Z"
          path="M10.5 2.5 14 6l-3.5 3.5M14 6H6a3.75 3.75 0 0 0 0 7.5h3"
          disabled={future.length === 0}
          onClick={redo}
        />
        <Button aria-haspopup="dialog" onClick={showList}>
          Sessions
        </Button>
        <Button disabled={saving === "empty"} onClick={share}>
          Share
        </Button>
      </section>
      <Suspense>{dialog && <SessionDialogs dialog={dialog} />}</Suspense>
    </>
  );
}
