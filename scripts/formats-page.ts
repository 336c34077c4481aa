import { FORMATS, type Format } from "../src/formats/registry.ts";
import { code, page, table } from "./markdown.ts";

const GIVES: Readonly<Record<string, string>> = {
  table: "A table",
  traces: "[DEER traces](files.md#deer-traces)",
  model: "A model for [Learning](learning.md)",
  session: "[Saved work](sessions.md)",
};

function recognisedBy({ yields, signature, sharedEndings, description }: Format): string {
  if (signature !== undefined) return "Its first bytes";
  if (yields === "table") return "Being no other format";
  if (sharedEndings === undefined) return "Its ending";
  return description ? "Its pair of files, or its description" : "Its pair of files";
}

const nameOf = ({ noun }: Format): string => noun.replace(/^an? (.)/, (_, first) => first.toUpperCase());

/** The text of docs/formats.md. */
export function formatsPage(): string {
  const formats = Object.values(FORMATS);
  const read = formats
    .filter(({ yields }) => yields !== "refusal")
    .map((format) => [
      nameOf(format),
      format.endings.map(code).join(", "),
      recognisedBy(format),
      GIVES[format.yields],
    ]);
  const refused = formats.filter(({ yields }) => yields === "refusal").map(nameOf);
  return page("src/formats/registry.ts", [
    "# File formats",
    "See here whether a file can be opened. [Data files](files.md) says how each kind is read.",
    table(["Format", "Endings", "Recognised by", "Gives"], read),
    `These get an error that says how to convert them: ${refused.join(", ")}.`,
  ]);
}
