import "./tables.css";
import { type ReactElement, useEffect, useMemo, useRef } from "react";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import type { TableHost } from "./host.ts";
import { Sheet } from "./Sheet.tsx";
import { describeTable } from "./summary.ts";

interface Props {
  readonly host: TableHost;
  readonly onClose: () => void;
}

export function GridDialog({ host, onClose }: Props): ReactElement {
  const { table } = host;
  const summary = useMemo(() => describeTable(table), [table]);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.querySelector<HTMLElement>("[role=grid]")?.focus(), []);
  return (
    <Dialog title={table.name} className="table-dialog" onClose={onClose}>
      <div ref={body} className="dialog-body">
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
