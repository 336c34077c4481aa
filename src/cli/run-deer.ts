import type { Context } from "../backends/context.ts";
import { InputError, type Refusal, type Warning } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import { analyseEach } from "../deer/automatic/each.ts";
import { fitDeerJob } from "../deer/fit.ts";
import { previewDeer } from "../deer/simulate.ts";
import { deerOn } from "../session/apply/deer.ts";
import { type DeerDocument, isSimulation } from "../session/deer/document.ts";
import { bareJobOf, deerJobOf, requestOf } from "../session/deer/job.ts";
import { deerLayoutOf } from "../session/deer/parameters.ts";
import { differenceOf, recordFit } from "../session/file/recorded.ts";
import type { FitPart } from "../session/file/session.ts";
import { loadSources, type Source } from "./deer/files.ts";
import { withoutCurves } from "./deer/output.ts";
import { type Findings, formatDeer, summaryCells } from "./deer/report.ts";
import { inputErrorOf } from "./input-error.ts";
import { noData, type Outcome, type RunKind, type Running, refused } from "./run-kind.ts";

async function fitDocument(document: DeerDocument, context: Context): Promise<(Findings | Refusal)[]> {
  const { mode, traces, composition } = document;
  if (mode === "automatic" ? traces.length === 0 : isSimulation(composition)) throw noData();
  if (mode === "automatic")
    return analyseEach(
      traces.map((trace) => requestOf(document, trace)),
      context,
    );
  const layout = deerLayoutOf(composition, previewDeer({ job: bareJobOf(document) }));
  return [await fitDeerJob(deerJobOf(document, layout), context)];
}

function outcomeOf(dataset: string, attempt: Findings | Refusal, warnings: readonly Warning[]): Outcome {
  if (attempt.status === "error") return refused(dataset, attempt.error);
  const result = withoutCurves(warned(attempt, warnings));
  return { dataset, result, cells: summaryCells(result), report: (): string => formatDeer(result) };
}

export function runDeer({ document, results }: FitPart<DeerDocument>): RunKind {
  const { mode, traces, composition } = document;
  async function applyTo({ files: [file], trace }: Source, context: Context): Promise<Outcome> {
    if (trace instanceof InputError) throw trace;
    const { warnings, ...data } = trace;
    const applied = deerOn(document, [data]);
    const [attempt] = await fitDocument(applied.document, context);
    return outcomeOf(file, attempt, [...warnings, ...applied.warnings]);
  }
  return {
    async again({ context }: Running): ReturnType<RunKind["again"]> {
      const attempts = await fitDocument(document, context);
      const fitted =
        mode === "automatic" ? traces : traces.filter(({ id }) => id === composition.members[0].trace);
      return {
        outcomes: attempts.map((attempt, at) => outcomeOf(fitted[at].data.name, attempt, [])),
        difference: results ? differenceOf(results, attempts.map(recordFit)) : undefined,
      };
    },
    async *apply(files: readonly string[], { flags, signal, context }: Running): AsyncIterable<Outcome> {
      // New files are read at the channel and slice that the session chose.
      const { channel, slice } = traces[0]?.selection ?? {};
      for (const source of (await loadSources(files, { ...flags, channel, slice }, signal)).sources)
        yield await applyTo(source, context).catch((error) => refused(source.files[0], inputErrorOf(error)));
    },
  };
}
