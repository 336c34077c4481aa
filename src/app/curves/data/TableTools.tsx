import type { ReactElement } from "react";
import { TableButtons } from "../../tables/TableButtons.tsx";
import { openSheet } from "../sheet.ts";
import { useTableHost } from "./use-table-host.ts";

/** The sheet and the preview of the selected dataset's table. */
export function TableTools(): ReactElement {
  return <TableButtons host={useTableHost()} onEdit={openSheet} />;
}
