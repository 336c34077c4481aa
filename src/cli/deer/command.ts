import type { Command } from "commander";
import type { Context } from "../../backends/context.ts";
import { InputError } from "../../base/errors.ts";
import { analyseDeer } from "../../deer/automatic/analyse.ts";
import { chooseModel } from "../../deer/automatic/choose.ts";
import { fitDeerJob } from "../../deer/fit.ts";
import type { DeerJob } from "../../deer/job.ts";
import { toRequests, withWarnings } from "../../deer/options.ts";
import { EXIT_OF, type Finish, type Host } from "../host.ts";
import { withContext } from "../progress.ts";
import { printableJson } from "../terminal.ts";
import { fitOneByOne } from "./each.ts";
import { loadSources, type Source } from "./files.ts";
import { addDeerOptions, type DeerFlags } from "./flags.ts";
import { forJson, saveCurves } from "./output.ts";
import { type Findings, formatDeer } from "./report.ts";
import { checkDeerFlags, toDeerSettings, toTrace } from "./settings.ts";

export function addDeerCommand(program: Command, host: Host, finish: Finish): void {
  const command = program
    .command("deer")
    .description("Find the distance distribution of DEER traces, automatically or with a model of your own")
    .argument(
      "<files...>",
      "Bruker (.DSC, .par) or SpecMan (.exp) files, tables (text, .xlsx or .npy), or folders of them",
    );
  addDeerOptions(command);
  command.action(async (paths: string[], flags: DeerFlags) => {
    checkDeerFlags(flags);
    const { sources, hasFolder } = await loadSources(paths, flags, host.signal);
    const isBatch = flags.each || (!flags.experiment && (hasFolder || sources.length > 1));
    finish(await (isBatch ? fitOneByOne : fitTogether)(sources, flags, host));
  });
}

async function runJob(
  job: DeerJob,
  { experiment, choose, criterion }: DeerFlags,
  context: Context,
): Promise<Findings> {
  if (choose) {
    const { result, ...choice } = await chooseModel({ job, vary: choose, criterion }, context);
    return { ...result, choice };
  }
  if (experiment) return fitDeerJob(job, context);
  return analyseDeer(toRequests(job)[0], context);
}

async function fitTogether(sources: readonly Source[], flags: DeerFlags, host: Host): Promise<number> {
  const loaded = sources.map(({ trace }) => {
    if (trace instanceof InputError) throw trace;
    return trace;
  });
  const traces = loaded.map((trace, index) => toTrace(trace, flags, index, loaded.length));
  const job: DeerJob = { version: 1, kind: "deer", ...(await toDeerSettings(flags, host.signal)), traces };
  const findings = withWarnings(await withContext(host, (context) => runJob(job, flags, context)), loaded);
  host.out(`${flags.json ? printableJson(forJson(findings, flags)) : formatDeer(findings)}\n`);
  await saveCurves(findings, flags, sources);
  return EXIT_OF[findings.status];
}
