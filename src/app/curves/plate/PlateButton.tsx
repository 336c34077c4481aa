import { type ReactElement, useEffect, useMemo } from "react";
import type { Table } from "../../../formats/table.ts";
import { plateOf } from "../../../session/plate/recognise.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { origins } from "../../tables/origin.ts";
import { showDialog } from "../Dialogs.tsx";
import { useDocument } from "../store.ts";

const offered = new WeakSet<object>();

/** The way to the plate map. A lone endpoint that was just read opens on it, since its columns mean nothing yet. */
export function PlateButton({ table }: { readonly table: Table }): ReactElement | null {
  const plate = useMemo(() => plateOf(table), [table]);
  const isAlone = useDocument(({ tables }) => tables.length === 1);
  useEffect(() => {
    const source = origins.get(table)?.source;
    const read = table.plate?.reads[table.plate.map.read];
    if (source === undefined || read === undefined || offered.has(source)) return;
    offered.add(source);
    if (isAlone && read.axis === undefined) showDialog("plate");
  }, [table, isAlone]);
  if (plate === undefined) return null;
  const { name, rows, columns } = plate.reads[plate.map.read];
  return (
    <p className="button-row">
      <QuietButton title="Say what is in each well" onClick={() => showDialog("plate")}>
        Plate map…
      </QuietButton>
      <span className="hint" title={`${plate.name}: ${name}`}>
        {plate.part ? plate.name : `${(rows * columns).toLocaleString("en")} wells`}
      </span>
    </p>
  );
}
