import { type ReactElement, useMemo } from "react";
import { offerOutputs } from "../../../session/edit-outputs.ts";
import { Button } from "../../controls/buttons.tsx";
import { edit, useDocument, useSelectedIndex } from "../store.ts";

/** Offers the columns that are named after a system's states. */
export function MeasuredColumns(): ReactElement | null {
  const document = useDocument();
  const index = useSelectedIndex();
  const offer = useMemo(() => offerOutputs(document, index), [document, index]);
  if (offer === undefined) return null;
  return (
    <div className="button-row">
      <Button onClick={() => edit(offer.apply)}>{offer.label}</Button>
    </div>
  );
}
