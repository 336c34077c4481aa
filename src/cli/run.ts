import { stat } from "node:fs/promises";
import { type Command, Option } from "commander";
import type { Context } from "../backends/context.ts";
import { InputError, type Refusal } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import { listed } from "../base/words.ts";
import { FILE_LIMIT, readSession, tooLarge } from "../session/file/archive.ts";
import { KINDS, type Kind, kindsIn, type Session } from "../session/file/session.ts";
import { loadBytes } from "./disk.ts";
import { EXIT, EXIT_OF, type Finish, type Host, worstExit } from "./host.ts";
import { withContext } from "./progress.ts";
import { addReaderOptions, type ReaderFlags } from "./reader-flags.ts";
import { runCurves } from "./run-curves.ts";
import { runDeer } from "./run-deer.ts";
import type { Outcome, RunKind, Running } from "./run-kind.ts";
import { runLearn } from "./run-learn.ts";
import { loadWithProgress } from "./table-file.ts";
import { printable, printableJson, refusalLine, warningLines } from "./terminal.ts";

interface RunFlags extends ReaderFlags {
  readonly json?: boolean;
  readonly workspace?: Kind;
}

export function addRunCommand(program: Command, host: Host, finish: Finish): void {
  const command = program
    .command("run")
    .description("Run a saved fit session, on its own data or on each of the files given")
    .argument("<session>", "a .residua file")
    .argument("[files...]", "data to apply its model and settings to, one by one")
    .addOption(
      new Option("--workspace <name>", "which work to run (default: the one that was open)").choices(KINDS),
    )
    .option("--json", "print the result as JSON; with data files, one line each");
  addReaderOptions(command).action(async (path: string, files: string[], flags: RunFlags) => {
    const kind = kindOf(await loadSession(path, host.signal), path, flags.workspace);
    finish(await (files.length === 0 ? runAgain(kind, flags, host) : applyToFiles(kind, files, flags, host)));
  });
}

async function loadSession(path: string, signal: AbortSignal): Promise<Session> {
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  if (size > FILE_LIMIT.bytes) throw tooLarge(path, FILE_LIMIT);
  return readSession(await loadBytes(path, signal), path);
}

function kindOf(session: Session, path: string, asked: Kind | undefined): RunKind {
  const held = kindsIn(session);
  const kind = asked ?? (held.length === 1 ? held[0] : session.workspace);
  if (kind === "curves" && session.curves) return runCurves(session.curves);
  if (kind === "deer" && session.deer) return runDeer(session.deer);
  if (kind === "learn" && session.learn) return runLearn(session.learn);
  const advice = held.length > 0 ? ` It has ${listed(held)}: choose with --workspace.` : "";
  throw new InputError("no-work", `${path} has no work in the ${kind} workspace.${advice}`, { file: path });
}

function printLine({ dataset, result, cells }: Outcome, { json }: RunFlags, host: Host): void {
  const line = json ? printableJson({ dataset, ...result }, 0) : printable([dataset, ...cells].join("  "));
  host.out(`${line}\n`);
  if (result.status === "error") host.err(refusalLine(dataset, result as Refusal));
  for (const note of json ? [] : warningLines(result.warnings ?? [], dataset)) host.err(`${note}\n`);
}

function runningOf(flags: RunFlags, host: Host, context: Context): Running {
  return { flags, signal: host.signal, context, readTable: (file) => loadWithProgress(file, flags, host) };
}

async function runAgain(kind: RunKind, flags: RunFlags, host: Host): Promise<number> {
  const { outcomes, difference } = await withContext(host, (context) =>
    kind.again(runningOf(flags, host, context)),
  );
  if (difference) host.err(`${printable(`Warning: ${difference}`)}\n`);
  const [{ result, report }] = outcomes;
  if (outcomes.length > 1 || result.status === "error") {
    for (const outcome of outcomes) printLine(outcome, flags, host);
    return worstExit(outcomes.map((outcome) => outcome.result));
  }
  const changed = difference ? [{ code: "differs-from-saved", message: difference }] : [];
  host.out(`${flags.json ? printableJson(warned({ warnings: [], ...result }, changed)) : report()}\n`);
  return EXIT_OF[result.status];
}

/** Each line is printed when its fit ends, so that a run which is stopped keeps what it had. */
function applyToFiles(kind: RunKind, files: readonly string[], flags: RunFlags, host: Host): Promise<number> {
  // The lines are the progress of the fits, and a redrawn one would run into them.
  return withContext({ ...host, interactive: false }, async (context) => {
    let worst: number = EXIT.success;
    for await (const outcome of kind.apply(files, runningOf(flags, host, context))) {
      host.signal.throwIfAborted();
      printLine(outcome, flags, host);
      worst = Math.max(worst, EXIT_OF[outcome.result.status]);
    }
    return worst;
  });
}
