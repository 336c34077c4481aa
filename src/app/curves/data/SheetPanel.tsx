import { type ReactElement, useEffect, useRef } from "react";
import { Sheet } from "../../tables/Sheet.tsx";
import { useSheet } from "../sheet.ts";
import { useTableHost } from "./use-table-host.ts";

const setInUse = (isInUse: boolean): void => useSheet.setState({ isInUse });

/** The selected dataset's table, beside the plot. */
export function SheetPanel(): ReactElement {
  const host = useTableHost();
  const panel = useRef<HTMLDivElement>(null);
  const wantsFocus = useSheet((sheet) => sheet.wantsFocus);
  useEffect(() => {
    if (!wantsFocus) return;
    panel.current?.querySelector<HTMLElement>("[role=grid]")?.focus();
    useSheet.setState({ wantsFocus: false });
  }, [wantsFocus]);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only listens to the controls within
    <div ref={panel} style={{ height: "100%" }} onFocus={() => setInUse(true)} onBlur={() => setInUse(false)}>
      <Sheet host={host} />
    </div>
  );
}
