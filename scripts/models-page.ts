import type { CatalogueEntry, CatalogueParameter } from "../src/curves/catalogue/entry.ts";
import { ALL_ENTRIES, CATALOGUE_GROUPS } from "../src/curves/catalogue/index.ts";
import { table } from "./markdown.ts";

function describeBounds({ bounds }: CatalogueParameter): string {
  if (bounds === undefined) return "";
  return bounds[1] === Infinity ? `≥ ${bounds[0]}` : bounds.join(" to ");
}

function describeEntry({
  name,
  title,
  summary,
  formula,
  parameters,
  derived,
  rule,
}: CatalogueEntry): string[] {
  const reported = Object.keys(derived ?? {}).map((key) => `\`${key}\``);
  const rows = Object.entries(parameters).map(([key, parameter]) => [
    `\`${key}\``,
    parameter.meaning,
    `\`${parameter.unit}\``,
    describeBounds(parameter),
  ]);
  return [
    `### ${name}`,
    `**${title}.** ${summary}`,
    `\`\`\`text\n${formula}\n\`\`\``,
    table(["Parameter", "Meaning", "Unit", "Bounds"], rows),
    `${reported.length > 0 ? `Also reports ${reported.join(" and ")}. ` : ""}Starting values: ${rule.description}`,
  ];
}

/** The text of docs/models.md. */
export function modelsPage(): string {
  const groups = Object.entries(CATALOGUE_GROUPS);
  const contents = groups.map(
    ([group, entries]) => `- ${group}: ${entries.map(({ name }) => `[${name}](#${name})`).join(", ")}`,
  );
  const blocks = [
    "<!-- Generated from src/curves/catalogue by `npx tsx scripts/write-docs.ts`. -->",
    "# Models",
    `The catalogue has ${ALL_ENTRIES.length} models. Use a name wherever a [formula](formulas.md) goes, or a sum of names\n` +
      "such as `gaussian + line`. Units are in terms of those of x and y. The bounds apply unless you set your own,\n" +
      "give a start outside them, or choose the method `lm`. A [mechanism](mechanisms.md) stands alone, and is not ranked.",
    contents.join("\n"),
    ...groups.flatMap(([group, entries]) => [`## ${group}`, ...entries.flatMap(describeEntry)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
