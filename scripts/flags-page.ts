import type { Command, Option } from "commander";
import type { Host } from "../src/cli/host.ts";
import { createProgram } from "../src/cli/program.ts";
import { code, page, table } from "./markdown.ts";

/** From the rows of each group of flags that has been listed, to the command that it is listed under. */
type Listed = Map<string, string>;

function describeCommand(command: Command, listed: Listed): string[] {
  const help = command.createHelp();
  const name = command.name();
  const groups = new Map<string, Option[]>();
  for (const option of command.options.filter(({ hidden }) => !hidden)) {
    const heading = option.helpGroupHeading?.replace(/:$/, "") ?? "";
    groups.set(heading, [...(groups.get(heading) ?? []), option]);
  }
  const flags = [...groups].flatMap(([heading, options]) => {
    const rows = options.map((option) => [code(option.flags), help.optionDescription(option)]);
    const text = table(["Flag", "Meaning"], rows);
    if (heading === "") return [text];
    const first = listed.get(text);
    if (first) return [`**${heading}:** as for [${first}](#${first}).`];
    listed.set(text, name);
    return [`**${heading}**`, text];
  });
  return [
    `## ${name}`,
    `${code(help.commandUsage(command))}: ${command.description().replace(/\.?$/, ".")}`,
    command.registeredArguments.map((each) => `- ${code(each.name())}: ${each.description}`).join("\n"),
    ...flags,
  ];
}

/** The text of docs/flags.md. */
export function flagsPage(): string {
  // No command is run, so none needs a host.
  const program = createProgram({} as Host, () => {});
  const listed: Listed = new Map();
  return page("the commands in src/cli", [
    "# Commands and flags",
    "Look up a flag here, or with `residua COMMAND --help`. [Command line](command-line.md) has examples.",
    ...[program, ...program.commands].flatMap((command) => describeCommand(command, listed)),
  ]);
}
