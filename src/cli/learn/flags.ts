import { type Command, InvalidArgumentError, Option } from "commander";
import { LOSSES, NUMERICAL_METHODS, OPTIMIZERS, type Schedule, type TrainSettings } from "../../learn/job.ts";
import { TEMPLATES } from "../../learn/templates.ts";
import { assignments, parseNumber, repeated, wholeNumber } from "../arguments.ts";
import { jsonOption } from "../curve-flags.ts";
import type { ReaderFlags } from "../reader-flags.ts";

/** The flags that are settings of the job under the same name. */
const SETTINGS = [
  "task",
  "standardize",
  "loss",
  "huberDelta",
  "l1",
  "l2",
  "regularizeBias",
  "optimizer",
  "lr",
  "schedule",
  "steps",
  "batchSize",
  "earlyStopping",
  "patience",
  "tolerance",
  "evalEvery",
  "gradient",
  "gradientStep",
  "seed",
] as const;

export interface TrainFlags extends ReaderFlags, Pick<TrainSettings, (typeof SETTINGS)[number]> {
  readonly model?: string;
  readonly start?: readonly string[];
  readonly load?: string;
  readonly x?: readonly string[];
  readonly y?: string;
  readonly validation?: string;
  readonly json?: boolean;
  readonly save?: string;
  readonly onnx?: string;
}

export const settingsOf = (flags: TrainFlags): TrainSettings =>
  Object.fromEntries(SETTINGS.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]));

/** `NAME` or `NAME:KEY=VALUE,KEY=VALUE`. The job's own check judges the names. */
function parseSchedule(text: string): Schedule {
  const [name, settings, ...extra] = text.split(":");
  if (extra.length > 0) throw new InvalidArgumentError("Write a schedule as NAME:KEY=VALUE,KEY=VALUE.");
  return { ...(settings ? assignments(parseNumber)(settings) : {}), name: name.trim() } as Schedule;
}

export function addTrainOptions(command: Command): Command {
  const templates = TEMPLATES.map(({ name }) => name).join(", ");
  return command
    .option("--model <formula|name>", `such as "sigmoid(dot(w, x) + b)", or one of ${templates}`)
    .option("--start <a=1|file>", "starting values, as a=1,w=[0,0] or in a .json or .npz file", repeated)
    .option("--load <file.npz>", "go on from a saved model: its formula, columns and parameters")
    .optionsGroup("Data (a column is a name or a number from 1; 2:5 is a run of columns):")
    .option("--x <columns>", "the features (default: all other numeric columns)", repeated)
    .option(
      "--y <column>",
      "the target: numbers, or two labels (default: a last label or class, y, or the last column)",
    )
    .addOption(
      new Option("--task <kind>", "(default: from the target)").choices(["classification", "regression"]),
    )
    .option("--standardize", "give each feature mean 0 and deviation 1 (default: for templates)")
    .option("--no-standardize", "use the columns as they are")
    .option("--validation <share|file>", "hold out this share of the rows, or test on another file")
    .optionsGroup("Objective:")
    .option("--loss <name|formula>", `${LOSSES.join(", ")}, or a formula of p and y`)
    .option("--huber-delta <size>", "where the Huber losses turn linear (default: 1)", parseNumber)
    .option("--l1 <factor>", "the penalty on the parameters' sizes", parseNumber)
    .option("--l2 <factor>", "the penalty on their squares", parseNumber)
    .option("--regularize-bias", "penalise the parameters whose names start with b too")
    .optionsGroup("Training:")
    .addOption(new Option("--optimizer <name>", "(default: adam)").choices(OPTIMIZERS))
    .option("--steps <count>", "updates of the parameters (default: 1000)", wholeNumber(0))
    .option("--lr <rate>", "the learning rate (default: 0.01)", parseNumber)
    .option(
      "--schedule <name:key=value>",
      "constant, step_decay, exponential_decay, cosine_annealing or warmup_cosine",
      parseSchedule,
    )
    .option("--batch-size <rows>", "rows in each step (default: all)", wholeNumber(1))
    .option("--early-stopping", "stop when the loss stalls, and go back to its best")
    .option("--patience <count>", "evaluations without a gain that are a stall (default: 10)", wholeNumber(1))
    .option("--tolerance <size>", "the least gain that counts (default: 1e-6)", parseNumber)
    .option("--eval-every <steps>", "between evaluations of the loss (default: 10)", wholeNumber(1))
    .addOption(new Option("--gradient <method>", "(default: exact)").choices(["exact", ...NUMERICAL_METHODS]))
    .option("--gradient-step <size>", "of a numerical method", parseNumber)
    .option("--seed <number>", "for the starting values, the split and the batches", wholeNumber(0))
    .optionsGroup("Output:")
    .addOption(jsonOption())
    .option("--save <file.npz>", "write the model for predict, --load and NumPy")
    .option("--onnx <file>", "write the model as ONNX");
}
