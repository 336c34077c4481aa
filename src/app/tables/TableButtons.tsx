import { lazy, type ReactElement, Suspense, useState } from "react";
import { createPortal } from "react-dom";
import { QuietButton } from "../controls/buttons.tsx";
import type { TableHost } from "./host.ts";
import { origins } from "./origin.ts";

const GridDialog = lazy(async () => ({ default: (await import("./GridDialog.tsx")).GridDialog }));
const RereadDialog = lazy(async () => ({ default: (await import("./RereadDialog.tsx")).RereadDialog }));

interface Props {
  readonly host: TableHost;
  /** Shows the workspace's own sheet. Without it the sheet is a dialog. */
  readonly onEdit?: () => void;
}

/** The ways into a table: its cells and, while the file is at hand, how it was read. */
export function TableButtons({ host, onEdit }: Props): ReactElement {
  const [shown, show] = useState<"grid" | "preview" | null>(null);
  const origin = origins.get(host.table);
  const { sheet, sheets = [], layout } = host.table;
  const close = (): void => show(null);
  return (
    <>
      <p className="button-row">
        <QuietButton
          title="See and edit the cells, and compute columns"
          onClick={onEdit ?? (() => show("grid"))}
        >
          Edit data…
        </QuietButton>
        {origin && (
          <QuietButton title="See and change how the file was read" onClick={() => show("preview")}>
            Preview…
          </QuietButton>
        )}
        {sheet !== undefined && (layout !== undefined || sheets.length > 1) && (
          <span className="hint">
            {layout ? "Sheet" : "Table"} {sheet}
          </span>
        )}
      </p>
      {/* Outside the panel, whose styles would reach the dialog. */}
      {createPortal(
        <Suspense>
          {shown === "grid" && <GridDialog host={host} onClose={close} />}
          {shown === "preview" && origin && <RereadDialog host={host} origin={origin} onClose={close} />}
        </Suspense>,
        document.body,
      )}
    </>
  );
}
