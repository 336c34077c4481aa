import type { ReactElement } from "react";
import { counted } from "../../../base/words.ts";
import { spareColumns } from "../../../session/edit-datasets.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { showDialog } from "../Dialogs.tsx";
import { useDocument, useSelectedDataset } from "../store.ts";
import { addAsDatasets, addAsReplicates } from "./add-columns.ts";

/** Ways to use the numeric columns that no dataset uses. */
export function SpareColumns(): ReactElement | null {
  const document = useDocument();
  const dataset = useSelectedDataset();
  const spare = spareColumns(document, dataset);
  if (spare.length === 0) return null;
  // Once several columns are chosen, the rest were left out for a reason, as a plate's temperature is.
  const isAlone =
    dataset.replicates === undefined &&
    document.datasets.every((other) => other === dataset || other.table !== dataset.table);
  return (
    <p className="button-row spare-columns">
      <span className="hint" title={`${counted(spare.length, "numeric column")} of this table not in use`}>
        {isAlone ? `${spare.length} more y` : `${counted(spare.length, "column")} not in use`}
      </span>
      {isAlone && (
        <>
          <QuietButton title="Make each column a dataset" onClick={() => addAsDatasets(spare)}>
            All columns
          </QuietButton>
          <QuietButton title="Fit one curve through all columns" onClick={() => addAsReplicates(spare)}>
            Replicates
          </QuietButton>
        </>
      )}
      <QuietButton aria-label="Choose y columns" onClick={() => showDialog("columns")}>
        Choose…
      </QuietButton>
    </p>
  );
}
