import { type ReactElement, useEffect, useId, useRef } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { reportFailure } from "../files/opening.ts";
import { messageOf } from "../notices/Message.tsx";
import { closeDialog, type Use } from "./dialogs.ts";

const MOST_CAUTIONS = 4;

function UseButton({ label, about, cautions = [], run }: Use): ReactElement {
  const id = useId();
  const more = cautions.length - MOST_CAUTIONS;
  async function choose(): Promise<void> {
    closeDialog();
    try {
      await run();
    } catch (error) {
      reportFailure(messageOf(error));
    }
  }
  return (
    <button type="button" className="session-use" aria-label={label} aria-describedby={id} onClick={choose}>
      <strong>{label}</strong>
      <span id={id}>
        <span className="hint">{about}</span>
        {[...cautions.slice(0, MOST_CAUTIONS), ...(more > 0 ? [`And ${more} more.`] : [])].map((text) => (
          <span key={text} className="session-caution">
            {text}
          </span>
        ))}
      </span>
    </button>
  );
}

interface Props {
  readonly name: string;
  readonly uses: readonly Use[];
}

export function UsesDialog({ name, uses }: Props): ReactElement {
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.querySelector("button")?.focus(), []);
  return (
    <Dialog title={`What to do with ${name}?`} className="session-uses" onClose={closeDialog}>
      <div ref={body} className="dialog-body">
        {uses.map((use) => (
          <UseButton key={use.label} {...use} />
        ))}
      </div>
    </Dialog>
  );
}
