import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { counted, listed } from "../base/words.ts";
import { type Ranking, rankModels } from "../curves/rank.ts";
import { pickSettings } from "../curves/settings.ts";
import { repeated, wholeNumber } from "./arguments.ts";
import { addSearchOptions, jsonOption, type SettingFlags } from "./curve-flags.ts";
import { addDataOptions, type DataFlags } from "./datasets.ts";
import { criterionText, modelText, numberText } from "./estimate-text.ts";
import { loadData } from "./fit-groups.ts";
import type { Host } from "./host.ts";
import { withContext } from "./progress.ts";
import { addReaderOptions } from "./reader-flags.ts";
import {
  alignColumns,
  joinSections,
  printable,
  printableJson,
  warningCodes,
  warningLines,
} from "./terminal.ts";

interface RankFlags extends DataFlags, SettingFlags {
  readonly model?: readonly string[];
  readonly top?: number;
  readonly json?: boolean;
}

const SHOWN = 10;

export function addRankCommand(program: Command, host: Host): void {
  const command = program
    .command("rank")
    .description("Fit the whole catalogue to one dataset, and order the models by AICc")
    .argument("<file>", "a data file, such as a CSV file or a workbook")
    .option("--model <formula|name>", "rank only these; repeat it for each", repeated)
    .option("--top <count>", `how many to print (default: ${SHOWN}, or all as JSON)`, wholeNumber(1))
    .addOption(jsonOption());
  for (const addGroup of [addDataOptions, addSearchOptions, addReaderOptions]) addGroup(command);
  command.action((file: string, flags: RankFlags) => rank(file, flags, host));
}

function formatRanking({ ranked, skipped }: Ranking, { top = SHOWN, model }: RankFlags): string[][] {
  const rows = ranked
    .slice(0, top)
    .map(({ model, delta, weight, result: { statistics, verdict, warnings } }) => [
      modelText(model),
      `${statistics.fitted}`,
      criterionText(delta),
      numberText(weight, 3),
      numberText(statistics.rmsd, 4),
      verdict.code,
      warningCodes(warnings),
    ]);
  return [
    alignColumns([
      ["Model", "Parameters", "ΔAICc", "Weight", "RMS deviation", "Verdict", "Warnings"],
      ...rows,
    ]),
    ranked
      .slice(0, top)
      .filter(({ equivalent }) => equivalent.length > 0)
      .map(({ model, equivalent }) => {
        const others = listed(equivalent.map((entry) => modelText(entry.model)));
        return printable(`${modelText(model)} also stands for ${others}: the same fit in other parameters.`);
      }),
    [
      `Ranked ${counted(ranked.length, "distinct fit")} and skipped ${counted(skipped.length, "model")}. A weight is relative to those ranked.`,
    ],
    // Most of the catalogue suits other data, but a model that the user named is owed a reason.
    model ? alignColumns(skipped.map((entry) => [`Skipped ${modelText(entry.model)}`, entry.reason])) : [],
  ];
}

async function rank(file: string, flags: RankFlags, host: Host): Promise<void> {
  const { data, warnings } = await withContext(host, (control) => loadData([file], flags, control));
  if (data.length > 1) throw new InputError("usage", "rank takes one --y column.");
  const request = { dataset: data[0], models: flags.model, ...pickSettings(flags, "rank") };
  const ranking = await withContext(host, (context) => rankModels(request, context));
  const text = flags.json
    ? printableJson({ ...ranking, ranked: ranking.ranked.slice(0, flags.top), warnings })
    : joinSections([...formatRanking(ranking, flags), warningLines(warnings)]);
  host.out(`${text}\n`);
}
