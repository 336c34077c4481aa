import type { Context } from "../../backends/context.ts";
import { InputError, orRefusal, type Refusal, refusalOf } from "../../base/errors.ts";
import { analyseEach } from "../../deer/automatic/each.ts";
import { fitDeerJob } from "../../deer/fit.ts";
import type { DeerSettings, DeerTrace } from "../../deer/job.ts";
import { withWarnings } from "../../deer/options.ts";
import { stemOf } from "../../formats/file-names.ts";
import { type Host, worstExit } from "../host.ts";
import { withContext } from "../progress.ts";
import { alignColumns, printableJson, refusalLine, warningLines } from "../terminal.ts";
import type { Source } from "./files.ts";
import type { DeerFlags } from "./flags.ts";
import { forJson, saveCurves } from "./output.ts";
import { type Findings, summaryCells } from "./report.ts";
import { toDeerSettings, toTrace } from "./settings.ts";

type Outcome = Findings | Refusal;

async function fitEach(
  traces: readonly DeerTrace[],
  settings: DeerSettings,
  context: Context,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const trace of traces) {
    const fit = fitDeerJob({ version: 1, kind: "deer", ...settings, traces: [trace] }, context);
    outcomes.push(await orRefusal(fit));
  }
  return outcomes;
}

/** A bad file keeps its place, so that the third `--tmin` keeps its meaning. */
async function outcomesOf(sources: readonly Source[], flags: DeerFlags, host: Host): Promise<Outcome[]> {
  const settings = await toDeerSettings(flags, host.signal);
  const traces = sources.flatMap(({ trace }, index) =>
    trace instanceof InputError ? [] : [toTrace(trace, flags, index, sources.length)],
  );
  const requests = traces.map((trace) => ({ ...settings, trace }));
  const attempts = await withContext<Outcome[]>(host, (context) =>
    flags.experiment || traces.length === 0
      ? fitEach(traces, settings, context)
      : analyseEach(requests, context),
  );
  return sources.map(({ trace }) => {
    if (trace instanceof InputError) return refusalOf(trace);
    const attempt = attempts.shift() as Outcome;
    return attempt.status === "error" ? attempt : withWarnings(attempt, [trace]);
  });
}

/** Prints a line for each trace, and returns the worst exit code. */
export async function fitOneByOne(sources: readonly Source[], flags: DeerFlags, host: Host): Promise<number> {
  const outcomes = await outcomesOf(sources, flags, host);
  const names = sources.map(({ label }) => label);
  const asJson = (outcome: Outcome, index: number): string => {
    const fields = outcome.status === "error" ? outcome : forJson(outcome, flags);
    return printableJson({ dataset: names[index], ...fields }, 0);
  };
  const asRow = (outcome: Outcome, index: number): string[] =>
    outcome.status === "error" ? [names[index], "ERROR"] : [names[index], ...summaryCells(outcome)];
  const lines = flags.json ? outcomes.map(asJson) : alignColumns(outcomes.map(asRow));
  host.out(`${lines.join("\n")}\n`);
  const stems = names.map(stemOf);
  const areDistinct = new Set(stems.map((stem) => stem.toLowerCase())).size === stems.length;
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === "error") {
      host.err(refusalLine(names[index], outcome));
      continue;
    }
    for (const note of flags.json ? [] : warningLines(outcome.warnings, names[index])) host.err(`${note}\n`);
    await saveCurves(outcome, flags, sources, areDistinct ? stems[index] : `${index + 1}-${stems[index]}`);
  }
  return worstExit(outcomes);
}
