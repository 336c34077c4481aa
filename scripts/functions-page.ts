import { SIGNATURES } from "../src/app/formula/signatures.ts";
import { FUNCTIONS } from "../src/formula/functions.ts";
import { FORMS, ORDERS, SYNONYMS } from "../src/formula/pasted/function-names.ts";
import { code, page, table } from "./markdown.ts";

const aliasesOf = (name: string): string[] => [
  ...[...FUNCTIONS.keys()].filter((other) => other !== name && FUNCTIONS.get(other) === FUNCTIONS.get(name)),
  ...[...SYNONYMS.keys()].filter((other) => SYNONYMS.get(other) === name),
];

/** With the numbers of arguments that it takes, each of which is a form that takes a writer first. */
const describeForms = ([name, forms]: [string, readonly { length: number }[]]): string =>
  `${code(name)} (${forms.map(({ length }) => length - 1).join(" or ")})`;

/** The text of docs/functions.md. */
export function functionsPage(): string {
  const rows = SIGNATURES.map(({ name, args, about }) => [
    code(`${name}(${args.join(", ")})`),
    about,
    aliasesOf(name).map(code).join(", "),
  ]);
  return page("src/app/formula/signatures.ts and src/formula/pasted/function-names.ts", [
    "# Functions",
    "Look up what a [formula](formulas.md) can call. Names may be written in any case.",
    table(["Function", "Gives", "Also written"], rows),
    `Other tools' functions, with their numbers of arguments: ${[...FORMS].map(describeForms).join(", ")}.`,
    `With the order or branch as a further argument: ${[...ORDERS.keys()].map(code).join(", ")}.`,
  ]);
}
