import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import type { CatalogueEntry } from "../curves/catalogue/entry.ts";
import { ALL_ENTRIES, findEntry, searchCatalogue } from "../curves/catalogue/index.ts";
import { jsonOption } from "./curve-flags.ts";
import { modelText } from "./estimate-text.ts";
import type { Host } from "./host.ts";
import { alignColumns, joinSections, printableJson } from "./terminal.ts";

export function addModelsCommand(program: Command, host: Host): void {
  program
    .command("models")
    .description("List or search the catalogue, or describe one model")
    .argument("[query...]", "words to search for, or a model's name")
    .addOption(jsonOption())
    .action((words: string[], { json }: { json?: boolean }) => {
      const query = words.join(" ");
      const found = searchCatalogue(query);
      if (found.length === 0) {
        const names = ALL_ENTRIES.map(({ name }) => name);
        throw new InputError("unknown-model", `No model matches "${query}".${didYouMean(query, names)}`);
      }
      host.out(`${json ? printableJson(found.map(publicFields)) : formatModels(found, query)}\n`);
    });
}

function publicFields({ name, title, summary, formula, parameters }: CatalogueEntry): object {
  return { name, title, summary, formula, parameters };
}

function describeModel({
  name,
  title,
  summary,
  formula,
  parameters,
  derived,
  rule,
}: CatalogueEntry): string[][] {
  const rows = Object.entries(parameters).map(([parameter, { meaning, unit, bounds }]) => [
    parameter,
    meaning,
    unit,
    bounds?.join(" to ") ?? "",
  ]);
  return [
    [`${name}: ${title}. ${summary}`, `  ${modelText(formula)}`],
    alignColumns([["Parameter", "Meaning", "Unit", "Default bounds"], ...rows]),
    derived ? [`Also reported: ${Object.keys(derived).join(", ")}`] : [],
    [`Starting values: ${rule.description}`],
  ];
}

function formatModels(found: readonly CatalogueEntry[], query: string): string {
  const described = found.length === 1 ? found[0] : findEntry(query);
  const others = found.filter((entry) => entry !== described);
  return joinSections([
    ...(described ? describeModel(described) : []),
    alignColumns(others.map(({ name, formula }) => [name, modelText(formula)])),
  ]);
}
