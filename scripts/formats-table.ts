// The table of formats in docs/files.md.
import { FORMATS, type Format } from "../src/formats/registry.ts";

const HEADER = "| Format | Endings | Recognised by | Gives |";

const GIVES: Record<Format["yields"], string> = {
  table: "A table",
  traces: "[DEER traces](#deer-traces)",
  model: "A [model](#models) for Learning",
  session: "[Saved work](sessions.md)",
  refusal: "An error that says how to convert it",
};

function recognisedBy({ yields, signature, sharedEndings, description }: Format): string {
  if (signature !== undefined) return "Its first bytes";
  if (yields === "table") return "Being no other format";
  if (sharedEndings === undefined) return "Its ending";
  return description ? "Its pair of files, or its description" : "Its pair of files";
}

function rowOf(format: Format): string {
  const name = format.noun.replace(/^an? (.)/, (_, first) => first.toUpperCase());
  const endings = format.endings.map((ending) => `\`${ending}\``).join(", ");
  return `| ${[name, endings, recognisedBy(format), GIVES[format.yields]].join(" | ")} |`;
}

/** The page with its table written afresh. */
export function withFormatsTable(page: string): string {
  const start = page.indexOf(HEADER);
  if (start < 0) throw new Error(`The page has no table that begins with ${HEADER}`);
  const formats = Object.values(FORMATS);
  const refused = formats
    .filter(({ yields }) => yields === "refusal")
    .map(({ noun }) => noun.replace(/^an? /, ""));
  const rows = formats.filter(({ yields }) => yields !== "refusal").map(rowOf);
  const refusals = `| Refused by name: ${refused.join(", ")} | | Its first bytes | ${GIVES.refusal} |`;
  const table = [HEADER, "| --- | --- | --- | --- |", ...rows, refusals].join("\n");
  return page.slice(0, start) + table + page.slice(page.indexOf("\n\n", start));
}
