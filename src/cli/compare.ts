import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import type { Comparison } from "../curves/compare.ts";
import { withParts } from "../curves/complex/data.ts";
import type { CurveJob, CurveSettings } from "../curves/job.ts";
import { readText } from "../curves/kinds/index.ts";
import { compareJobs } from "../curves/nesting.ts";
import type { CurveResult } from "../curves/result.ts";
import { repeated } from "./arguments.ts";
import { addComplexOptions } from "./complex-data.ts";
import {
  addParameterOptions,
  addSearchOptions,
  addSolverOptions,
  jsonOption,
  type SettingFlags,
  toSettings,
} from "./curve-flags.ts";
import { addDataOptions, type Data, type DataFlags } from "./datasets.ts";
import { criterionText, modelText, numberText } from "./estimate-text.ts";
import { loadData } from "./fit-groups.ts";
import { type Finish, type Host, worstExit } from "./host.ts";
import { withContext } from "./progress.ts";
import { addReaderOptions } from "./reader-flags.ts";
import { alignColumns, joinSections, printableJson, warningLines } from "./terminal.ts";

interface CompareFlags extends DataFlags, SettingFlags {
  readonly model: readonly string[];
  readonly json?: boolean;
}

interface Candidate {
  readonly model: string;
  readonly share: readonly string[];
  readonly result: CurveResult;
}

export function addCompareCommand(program: Command, host: Host, finish: Finish): void {
  const command = program
    .command("compare")
    .description("Compare models on the same data; with --share, shared against unshared too")
    .argument("<files...>", "data files, such as CSV files or workbooks")
    .requiredOption("--model <formula|name>", "a candidate; repeat it for each", repeated)
    .addOption(jsonOption());
  const groups = [
    addDataOptions,
    addComplexOptions,
    addParameterOptions,
    addSearchOptions,
    addSolverOptions,
    addReaderOptions,
  ];
  for (const addGroup of groups) addGroup(command);
  command.action(async (files: string[], flags: CompareFlags) => finish(await compare(files, flags, host)));
}

/** The settings for the parameters that `applies` accepts. */
function narrowed(settings: CurveSettings, applies: (key: string) => boolean): CurveSettings {
  const keep = <T>(values: Readonly<Record<string, T>> = {}): Record<string, T> =>
    Object.fromEntries(Object.entries(values).filter(([key]) => applies(key)));
  const { start, fix, bounds, share } = settings;
  return {
    ...settings,
    start: keep(start),
    fix: keep(fix),
    bounds: keep(bounds),
    share: share?.filter(applies),
  };
}

/** A setting goes to the models that have its parameter. One that none has goes to all, which refuse it. */
function jobsFor(data: readonly Data[], flags: CompareFlags): CurveJob[] {
  const names = flags.model.map((model) => readText(model, data[0].x.length, data[0].xName).names);
  return flags.model.flatMap((model, index) => {
    const settings = narrowed(toSettings(flags), (key) => {
      const [name] = key.split("@");
      return names[index].includes(name) || !names.flat().includes(name);
    });
    const datasets = withParts(data.map((one) => ({ ...one, model })));
    const job: CurveJob = { version: 1, kind: "curve", ...settings, datasets };
    return settings.share?.length ? [job, { ...job, share: [] }] : [job];
  });
}

function formatComparison(
  candidates: readonly Candidate[],
  { fits, best, tests, untested }: Comparison,
): string[][] {
  const rows = candidates.map(({ model, share, result: { status, statistics } }, index) => {
    const label = [`${index + 1}`, modelText(model) + (share.length > 0 ? `, sharing ${listed(share)}` : "")];
    if (status !== "converged") return [...label, "NOT CONVERGED"];
    const { aicc, delta, weight, sameAs } = fits[index];
    const figures = [
      numberText(statistics.cost),
      criterionText(aicc),
      criterionText(delta),
      numberText(weight, 3),
    ];
    const note = sameAs === undefined ? "" : `the same fit as ${sameAs + 1}, counted once`;
    return [...label, `${statistics.fitted}`, ...figures, index === best ? "best" : note];
  });
  const testRows = tests.map(({ simpler, fuller, f, numeratorDof, denominatorDof, pValue }) => [
    `${simpler + 1} against ${fuller + 1}`,
    `F(${numeratorDof}, ${denominatorDof}) = ${numberText(f, 4)}`,
    `p = ${numberText(pValue, 3)}`,
  ]);
  const meaning = "A small p favours the second fit, whose model can reproduce the first one's curve.";
  return [
    alignColumns([["Fit", "Model", "Parameters", "Cost", "AICc", "ΔAICc", "Weight"], ...rows]),
    tests.length > 0 ? [...alignColumns(testRows), meaning] : [],
    untested.map(
      ({ simpler, fuller, reason }) => `No F test of ${simpler + 1} against ${fuller + 1}. ${reason}`,
    ),
    candidates.flatMap(({ result }, index) => warningLines(result.warnings, `fit ${index + 1}`)),
  ];
}

async function compare(files: readonly string[], flags: CompareFlags, host: Host): Promise<number> {
  const { data, warnings } = await withContext(host, (control) => loadData(files, flags, control));
  if (flags.share && data.length < 2) throw new InputError("usage", "--share needs several datasets.");
  const jobs = jobsFor(data, flags);
  if (jobs.length < 2)
    throw new InputError("usage", "Give --model twice or more, or --share with several datasets.");
  const { results, ...comparison } = await withContext(host, (context) => compareJobs(jobs, context));
  const candidates = jobs.map(({ datasets, share = [] }, index) => ({
    model: datasets[0].model as string,
    share,
    result: results[index],
  }));
  const fits = comparison.fits.map((fit, index) => ({ ...fit, ...candidates[index] }));
  const text = flags.json
    ? printableJson({ ...comparison, fits, warnings })
    : joinSections([...formatComparison(candidates, comparison), warningLines(warnings)]);
  host.out(`${text}\n`);
  return worstExit(results);
}
