import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import { fitCurves } from "../curves/fit.ts";
import type { CurveJob } from "../curves/job.ts";
import { Log } from "../curves/log.ts";
import type { CurveResult } from "../curves/result.ts";
import { withReasons } from "../formats/columns.ts";
import { drawsCsv } from "../formats/export/draws.ts";
import { parseRange, repeated, splitList, wholeNumber } from "./arguments.ts";
import { addComplexOptions, circuitOption, withCircuits } from "./complex-data.ts";
import {
  addParameterOptions,
  addRelationOptions,
  addSearchOptions,
  addSolverOptions,
  addUncertaintyOptions,
  jsonOption,
} from "./curve-flags.ts";
import { curvesCsv } from "./curves-csv.ts";
import { addDataOptions } from "./datasets.ts";
import { saveFile } from "./disk.ts";
import { fitOneByOne } from "./fit-each.ts";
import { loadData } from "./fit-groups.ts";
import { checkFitFlags, type FitFlags, toJob } from "./fit-job.ts";
import {
  budgetOf,
  describeBudget,
  type Fitted,
  fileToStream,
  fitInPasses,
  parseBytes,
} from "./fit-memory.ts";
import { formatFit } from "./fit-report.ts";
import { EXIT, type Finish, type Host } from "./host.ts";
import { inputErrorOf } from "./input-error.ts";
import { checkedOnnx } from "./onnx-file.ts";
import { withContext } from "./progress.ts";
import { addReaderOptions } from "./reader-flags.ts";
import { printable, printableJson } from "./terminal.ts";

function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .addOption(jsonOption())
    .addOption(new Option("--correlation", "print the correlation matrix").conflicts("each"))
    .option("--curves", "add the curves, bands, components and residuals to the JSON")
    .addOption(new Option("--draws <file>", "write the draws of the posterior as CSV").conflicts("each"))
    .option("--csv <file>", "write the curves, bands and components")
    .addOption(new Option("--onnx <file>", "write the fitted curve as ONNX").conflicts("each"))
    .option("--range <low:high>", "of x for the curves, or a list with one for each dataset", (text) =>
      splitList(text).map(parseRange),
    )
    .option("--points <count>", "on each curve", wholeNumber(2))
    .addOption(
      new Option("--log-level <level>", "write the stages, or every step, to standard error").choices([
        "info",
        "debug",
      ]),
    );
}

export function addFitCommand(program: Command, host: Host, finish: Finish): void {
  const command = program
    .command("fit")
    .description("Fit a model to one dataset, or to several at once")
    .argument("<files...>", "data files, such as CSV files or workbooks")
    .option("--model <formula|name>", 'such as "a*exp(-x/tau) + c"; one, or one for each dataset', repeated)
    .addOption(circuitOption())
    .option("--component <formula|name>", "add a component to the model; can be repeated", repeated)
    .addOption(new Option("--each", "fit the datasets one by one, and print a line each").conflicts("share"))
    .option("--group <column>", "make a dataset of the rows with each value of this column")
    .option(
      "--memory <size>",
      "larger data are read again for each pass (default: half of what is free)",
      parseBytes,
    );
  const groups = [
    addDataOptions,
    addComplexOptions,
    addParameterOptions,
    addRelationOptions,
    addSearchOptions,
    addUncertaintyOptions,
    addOutputOptions,
    addSolverOptions,
    addReaderOptions,
  ];
  for (const addGroup of groups) addGroup(command);
  command.action(async (files: string[], flags: FitFlags) =>
    finish(await runFit(files, withCircuits(flags), withLog(host, flags))),
  );
}

function withLog(host: Host, { logLevel }: FitFlags): Host {
  if (logLevel === undefined) return host;
  const onLog = (message: string, level: string): void => host.err(`${level}: ${printable(message)}\n`);
  // A redrawn line of progress would run into the log.
  return { ...host, interactive: false, log: new Log({ logLevel, onLog }) };
}

async function runFit(files: readonly string[], flags: FitFlags, host: Host): Promise<number> {
  checkFitFlags(flags);
  const budget = budgetOf(flags);
  host.log?.write(`The memory budget is ${describeBudget(budget)}.`, "info");
  const large = await fileToStream(files, flags, budget, host);
  if (flags.each) return fitOneByOne(files, flags, host);
  const fitted = await (large ? fitInPasses(large, flags, budget, host) : fitTogether(files, flags, host));
  host.log?.conclude(fitted.result);
  return reportFit(fitted, files, flags, host);
}

async function fitTogether(files: readonly string[], flags: FitFlags, host: Host): Promise<Fitted> {
  const { selections, data, warnings } = await withContext(host, (control) =>
    loadData(files, flags, control),
  );
  const job = toJob(data, flags);
  if (flags.onnx !== undefined && data.length > 1)
    throw new InputError("usage", "An ONNX file holds one curve, so --onnx needs one dataset.");
  if (flags.onnx !== undefined && job.datasets.length > 1)
    throw new InputError("usage", "An ONNX file holds one real curve. Save both parts with --csv.");
  const fitted = await withContext(host, (context) => fitCurves(job, context)).catch((error) => {
    const { code, message, place } = inputErrorOf(error);
    throw place.source === undefined ? new InputError(code, withReasons(message, warnings), place) : error;
  });
  return { job, selections, result: warned(fitted, warnings) };
}

async function reportFit(
  { job, selections, result, notes }: Fitted,
  files: readonly string[],
  flags: FitFlags,
  host: Host,
): Promise<number> {
  const text = flags.json
    ? printableJson({
        ...result,
        plots: flags.curves ? result.plots : undefined,
        posterior: result.posterior && { ...result.posterior, draws: undefined },
      })
    : formatFit(result, job.datasets, selections, flags.correlation === true, notes);
  host.out(`${text}\n`);
  if (result.status !== "converged") return EXIT.notConverged;
  if (flags.draws !== undefined && result.posterior)
    await saveFile(flags.draws, drawsCsv(result.posterior), files);
  if (flags.csv !== undefined) await saveFile(flags.csv, curvesCsv(result.plots ?? []), files);
  if (flags.onnx !== undefined) await saveFile(flags.onnx, await curveOnnx(job, result, host), files);
  return EXIT.success;
}

function curveOnnx(job: CurveJob, result: CurveResult, host: Host): Promise<Uint8Array> {
  const values = Object.entries(result.parameters).map(([name, { value }]) => [name, value]);
  const model = job.datasets[0].model as string | string[];
  const { x, xName } = job.datasets[0];
  const curve = { model, xName, inputCount: x.length, parameters: Object.fromEntries(values) };
  return checkedOnnx({ curve }, x, host);
}
