import type { Command } from "commander";
import { InputError, type Warning } from "../../base/errors.ts";
import { warned } from "../../base/warnings.ts";
import type { TrainJob } from "../../learn/job.ts";
import type { TrainedModel } from "../../learn/result.ts";
import { trainModel } from "../../learn/train.ts";
import { saveFile } from "../disk.ts";
import { EXIT_OF, type Finish, type Host } from "../host.ts";
import { checkedOnnx } from "../onnx-file.ts";
import { withContext } from "../progress.ts";
import { addReaderOptions } from "../reader-flags.ts";
import { loadWithProgress } from "../table-file.ts";
import { printableJson } from "../terminal.ts";
import { addTrainOptions, settingsOf, type TrainFlags } from "./flags.ts";
import { chooseRoles, examplesOf, type Roles, readStart, readTrained } from "./inputs.ts";
import { labelTarget } from "./label-target.ts";
import { formatTraining } from "./report.ts";

export function addTrainCommand(program: Command, host: Host, finish: Finish): void {
  const command = program
    .command("train")
    .description("Train a classifier or a regressor, written as a formula")
    .argument("<file>", "a data file, such as a CSV file or a workbook");
  addReaderOptions(addTrainOptions(command)).action(async (file: string, flags: TrainFlags) =>
    finish(await train(file, flags, host)),
  );
}

async function validationOf(
  flags: TrainFlags,
  roles: Roles,
  host: Host,
  warnings: Warning[],
): Promise<TrainJob["validation"]> {
  if (flags.validation === undefined) return undefined;
  if (!Number.isNaN(Number(flags.validation))) return Number(flags.validation);
  const table = await loadWithProgress(flags.validation, flags, host);
  warnings.push(...table.warnings);
  return examplesOf(table, roles);
}

async function toJob(
  file: string,
  flags: TrainFlags,
  saved: TrainedModel | undefined,
  host: Host,
  warnings: Warning[],
): Promise<TrainJob> {
  const model = flags.model ?? saved?.model;
  if (model === undefined)
    throw new InputError("usage", "Give a --model (a formula or a template), or --load a saved one.");
  if (!flags.earlyStopping && (flags.patience ?? flags.tolerance) !== undefined)
    throw new InputError("usage", "--patience and --tolerance need --early-stopping.");
  const table = await loadWithProgress(file, flags, host);
  warnings.push(...table.warnings);
  const start = { ...saved?.parameters, ...(await readStart(flags.start ?? [], host.signal)) };
  const jobFor = (roles: Roles): TrainJob => ({
    version: 1,
    kind: "learn",
    model,
    ...roles,
    ...examplesOf(table, roles),
    ...(saved && { task: saved.task, standardize: saved.scaling !== undefined }),
    ...settingsOf(flags),
    start,
  });
  const y = flags.y ?? (saved || flags.x ? undefined : labelTarget(table, jobFor, warnings));
  const roles = chooseRoles(table, { x: flags.x, y }, saved, warnings);
  return { ...jobFor(roles), validation: await validationOf(flags, roles, host, warnings) };
}

const meaningOf = ({ scaling, classes }: TrainedModel): string => JSON.stringify([scaling, classes]);

async function writeModel(
  trained: TrainedModel,
  { save, onnx }: TrainFlags,
  inputs: readonly string[],
  onnxFile: () => Promise<Uint8Array>,
): Promise<void> {
  // The weights come first, so that a formula without an ONNX form does not cost the training.
  if (save !== undefined)
    await saveFile(save, (await import("../../formats/numpy/weights.ts")).saveWeights({ trained }), inputs);
  if (onnx !== undefined) await saveFile(onnx, await onnxFile(), [...inputs, save ?? ""]);
}

async function train(file: string, flags: TrainFlags, host: Host): Promise<number> {
  const warnings: Warning[] = [];
  const saved = flags.load === undefined ? undefined : await readTrained(flags.load, host.signal);
  const job = await toJob(file, flags, saved, host, warnings);
  const outcome = await withContext(host, (context) => trainModel(job, context));
  if (saved && meaningOf(saved) !== meaningOf(outcome.trained)) {
    const message =
      "The scaling or the classes of these rows differ from the saved model's, so its parameters were only a start.";
    warnings.push({ code: "rescaled", message: `${message} To apply it unchanged, use "residua predict".` });
  }
  const result = warned(outcome, warnings);
  host.out(`${flags.json ? printableJson(result) : formatTraining(result)}\n`);
  const { trained } = result;
  const onnxFile = (): Promise<Uint8Array> => checkedOnnx({ trained }, job.x, host);
  if (result.status === "converged")
    await writeModel(trained, flags, [file, flags.validation ?? ""], onnxFile);
  else if ((flags.save ?? flags.onnx) !== undefined) host.err("Training diverged, so no file was written.\n");
  return EXIT_OF[result.status];
}
