import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { InputError } from "../base/errors.ts";
import { addCompareCommand } from "./compare.ts";
import { addDeerCommand } from "./deer/command.ts";
import { addFitCommand } from "./fit.ts";
import { EXIT, type Host } from "./host.ts";
import { addPredictCommand } from "./learn/predict.ts";
import { addTrainCommand } from "./learn/train.ts";
import { addModelsCommand } from "./models.ts";
import { addRankCommand } from "./rank.ts";
import { addRunCommand } from "./run.ts";
import { addServeAction } from "./serve.ts";
import { addSimulateCommand } from "./simulate.ts";
import { describeError, printableLines } from "./terminal.ts";

/** All the commands. One that ends with another exit code than 0 gives it to `finish`. */
export function createProgram(host: Host, finish: (code: number) => void): Command {
  const program = new Command("residua")
    .description(
      "Curve fitting with honest uncertainties. Without a command, serves the app on this computer.",
    )
    .version(version)
    .enablePositionalOptions()
    .helpCommand(true)
    .exitOverride()
    .configureOutput({
      writeOut: host.out,
      writeErr: (text: string): void => host.err(printableLines(text)),
    });
  addFitCommand(program, host, finish);
  addCompareCommand(program, host, finish);
  addRankCommand(program, host);
  addDeerCommand(program, host, finish);
  addTrainCommand(program, host, finish);
  addPredictCommand(program, host);
  addRunCommand(program, host, finish);
  addModelsCommand(program, host);
  addSimulateCommand(program, host);
  addServeAction(program, host);
  return program;
}

/** Runs the command line on the arguments after the program's name, and returns the exit code. */
export async function run(argv: readonly string[], host: Host): Promise<number> {
  let exitCode: number = EXIT.success;
  const program = createProgram(host, (code) => {
    exitCode = code;
  });
  try {
    await program.parseAsync(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    return reportFailure(error, host);
  }
}

function reportFailure(error: unknown, host: Host): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (host.signal.aborted) {
    host.err("Cancelled.\n");
    return EXIT.cancelled;
  }
  if (error instanceof InputError) {
    host.err(describeError(error));
    return EXIT.badInput;
  }
  host.err(`internal error: ${printableLines(String(error instanceof Error ? error.stack : error))}\n`);
  return EXIT.fault;
}
