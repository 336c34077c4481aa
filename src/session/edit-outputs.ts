import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import { outputNamed } from "../curves/kinds/experiments.ts";
import { readText } from "../curves/kinds/index.ts";
import { type CurveDocument, modelOf } from "./document.ts";
import { addColumns, removeDataset, spareColumns } from "./edit-datasets.ts";
import { isOfOutput } from "./experiments.ts";
import { orInputError } from "./refusal.ts";
import { splitByGroup } from "./split-groups.ts";

export interface Offer {
  readonly label: string;
  readonly apply: (document: CurveDocument) => CurveDocument;
}

/** A way to fit the columns, or the groups of rows, that are named after a system's states and not in use yet. */
export function offerOutputs(document: CurveDocument, at: number): Offer | undefined {
  const dataset = document.datasets[at];
  const model = orInputError(() => readText(modelOf(document, dataset), dataset.x.length));
  const outputs = model instanceof InputError ? undefined : model.outputs;
  if (outputs === undefined) return undefined;
  const { columns, sampleOf } = document.tables[dataset.table];
  if (sampleOf !== undefined) return undefined;
  const isOutput = (heading: string): boolean => outputNamed(outputs, heading) !== undefined;
  const isInUse = isOfOutput(document, dataset, outputs);
  const together = (changed: CurveDocument): CurveDocument => ({ ...changed, mode: "global" });

  const spare = spareColumns(document, dataset).filter((column) => isOutput(columns[column].name));
  if (spare.length > 0) {
    const names = listed(
      spare.map((column) => columns[column].name),
      4,
    );
    return {
      label: isInUse ? `Fit ${names} too` : `Fit ${names}`,
      apply: (before) => {
        const added = addColumns(before, at, spare);
        return together(isInUse ? added : removeDataset(added, at));
      },
    };
  }
  const grouping = columns.findIndex(({ labels }) => labels?.some(isOutput));
  if (isInUse || grouping < 0 || document.datasets.length > 1) return undefined;
  return {
    label: `Fit each ${columns[grouping].name} by its state`,
    apply: (before) => together(splitByGroup(before, grouping)),
  };
}
