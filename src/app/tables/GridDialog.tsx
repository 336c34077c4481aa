import "./tables.css";
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef } from "react";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { redo, undo } from "../session/history.ts";
import type { TableHost } from "./host.ts";
import { Sheet } from "./Sheet.tsx";
import { describeTable } from "./summary.ts";

interface Props {
  readonly host: TableHost;
  readonly onClose: () => void;
}

/** The page leaves these keys alone while a dialog is open. */
function onUndoKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const isOnGrid = event.target instanceof Element && event.target.role === "grid";
  if (!isOnGrid || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

export function GridDialog({ host, onClose }: Props): ReactElement {
  const { table } = host;
  const summary = useMemo(() => describeTable(table), [table]);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.querySelector<HTMLElement>("[role=grid]")?.focus(), []);
  return (
    <Dialog title={table.name} className="table-dialog" onClose={onClose}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only listens to the grid within */}
      <div ref={body} className="dialog-body" onKeyDown={onUndoKey}>
        <Sheet host={host} />
      </div>
      <footer className="dialog-actions">
        <span className="hint">{summary}</span>
        <Button data-primary="true" onClick={onClose}>
          Done
        </Button>
      </footer>
    </Dialog>
  );
}
