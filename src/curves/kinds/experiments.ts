import { InputError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { listed } from "../../base/words.ts";
import { pairUp } from "../complex/data.ts";
import type { Dataset } from "../job.ts";
import type { DatasetModel, Outputs } from "./kind.ts";

/** What tells which of a model's outputs a dataset measures, and in which experiment. */
export type Labels = Pick<Dataset, "name" | "yName" | "groupName" | "experiment" | "part">;

export interface Assignment {
  /** Undefined for a model that has only one. */
  readonly output?: string;
  /** Counted from 0. */
  readonly experiment: number;
}

/** The output that a heading names. Chemists write `[A]`, and a heading's case need not be the model's. */
export function outputNamed({ names }: Outputs, heading: string | undefined): string | undefined {
  if (heading === undefined) return undefined;
  const bare = heading.trim().replace(/^\[(.*)\]$/, "$1");
  const alike = names.filter((name) => name.toLowerCase() === bare.toLowerCase());
  return names.includes(bare) ? bare : alike.length === 1 ? alike[0] : undefined;
}

function unmatched({ names }: Outputs, { name, yName, groupName }: Labels): InputError {
  const heading = groupName ?? yName ?? name;
  const what =
    heading === undefined
      ? "The data have no name to match with a state"
      : `The ${groupName === undefined ? "column" : "group"} "${heading}" matches no state`;
  const advice = `Name it after one of ${listed(names, 12)}, or say what is measured with a line such as y = ${names[0]}.`;
  return new InputError(
    "unknown-output",
    `${what} of the model.${didYouMean(heading ?? "", names)} ${advice}`,
    { file: name },
  );
}

/**
 * The datasets of a model with several outputs are one experiment, with one set of parameters, unless their
 * `experiment` differs or they are different groups of one column. So are the two parts of complex data. Undefined
 * if there is neither.
 */
export function assignOutputs(
  models: readonly DatasetModel[],
  datasets: readonly Labels[],
): Assignment[] | undefined {
  if (models.every(({ outputs }) => outputs === undefined) && datasets.every(({ part }) => !part))
    return undefined;
  const spectra = pairUp(datasets);
  const experiments = new Map<string, number>();
  return datasets.map((labels, index) => {
    const { outputs } = models[index];
    const { name, yName, groupName, experiment } = labels;
    const ofGroup = outputs && outputNamed(outputs, groupName);
    const unnamed = (yName ?? "y") === "y" ? outputs?.sole : undefined;
    const output =
      outputs && (ofGroup ?? outputNamed(outputs, yName) ?? outputNamed(outputs, name) ?? unnamed);
    if (outputs !== undefined && output === undefined) throw unmatched(outputs, labels);
    const key = JSON.stringify(
      outputs ? [models.indexOf(models[index]), experiment, ofGroup ? null : groupName] : spectra[index],
    );
    if (!experiments.has(key)) experiments.set(key, experiments.size);
    return { output, experiment: experiments.get(key) as number };
  });
}
