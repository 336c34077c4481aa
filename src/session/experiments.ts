import { InputError } from "../base/errors.ts";
import { assignOutputs, type Labels, outputNamed } from "../curves/kinds/experiments.ts";
import { readText } from "../curves/kinds/index.ts";
import type { Outputs } from "../curves/kinds/kind.ts";
import { type CurveDocument, type DatasetChoice, modelOf, modeOf } from "./document.ts";
import { orInputError } from "./refusal.ts";

/** The name that `splitByGroup` gives to the table of one group. */
const OF_GROUP = /^(.*) \[.* = (.*)\]$/s;

/** The columns of one table are one experiment, and so are the groups that it was split into. */
export function labelsOf(
  { tables }: CurveDocument,
  { name, table, y, replicates, complex }: DatasetChoice,
): Labels {
  const [, experiment = table, groupName] = OF_GROUP.exec(tables[table].name) ?? [];
  const yName = replicates ? name.replace(` (${tables[table].name})`, "") : tables[table].columns[y].name;
  return { name, yName, groupName, experiment, ...(complex && { part: complex.part }) };
}

/** The experiment of each dataset, if a model has several outputs and each dataset is of one of them. */
export function experimentsOf(document: CurveDocument): number[] | undefined {
  if (modeOf(document) === "each") return undefined;
  const { datasets } = document;
  const assigned = orInputError(() => {
    const models = datasets.map((dataset) => readText(modelOf(document, dataset), dataset.x.length));
    if (models.every(({ outputs }) => outputs === undefined) && datasets.every(({ complex }) => !complex))
      return undefined;
    return assignOutputs(
      models,
      datasets.map((dataset) => labelsOf(document, dataset)),
    );
  });
  return assigned instanceof InputError ? undefined : assigned?.map(({ experiment }) => experiment);
}

/** Whether a dataset is of one of the outputs. */
export function isOfOutput(document: CurveDocument, dataset: DatasetChoice, outputs: Outputs): boolean {
  const { name, yName, groupName } = labelsOf(document, dataset);
  return [groupName, yName, name].some((heading) => outputNamed(outputs, heading) !== undefined);
}
