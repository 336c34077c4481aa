import type { Setting } from "../src/base/settings.ts";
import { flagName } from "../src/cli/curve-flags.ts";
import { SETTINGS } from "../src/curves/settings.ts";
import { DEFAULT_TOLERANCES, STOPS } from "../src/solve/stopping.ts";
import { code, table } from "./markdown.ts";

const TYPES = {
  boolean: "`true` or `false`",
  integer: "whole number",
  number: "number",
  scale: "number > 0, or `auto`",
};
const SIGNS = { gt: ">", gte: "≥", lt: "<", lte: "≤" };

function describeValues({ type, limits = {} }: Setting): string {
  if (typeof type !== "string") return type.map((choice) => `\`${choice}\``).join(", ");
  const bounds = Object.entries(limits).map(
    ([name, limit]) => `${SIGNS[name as keyof typeof SIGNS]} ${limit.toLocaleString("en")}`,
  );
  return `${TYPES[type]} ${bounds.join(" and ")}`.trim();
}

function describeDefault(name: string, setting: Setting): string {
  const value = setting.default ?? DEFAULT_TOLERANCES[name as keyof typeof DEFAULT_TOLERANCES];
  return value === undefined ? "" : code(`${value}`);
}

/** The text of docs/settings.md. */
export function settingsPage(): string {
  const rows = Object.entries<Setting>(SETTINGS).map(([name, setting]) => [
    `\`${name}\``,
    `\`${flagName(name)}\``,
    setting.flag.help,
    describeValues(setting),
    describeDefault(name, setting),
    setting.paths.join(", "),
  ]);
  const head = ["Option", "Flag", "Meaning", "Values", "Default", "Also in"];
  const blocks = [
    "<!-- Generated from src/curves/settings.ts by `npx tsx scripts/write-docs.ts`. -->",
    "# Settings of a curve fit",
    "Give a setting as an option of the [library](library.md), or as a flag on the [command line](flags.md#fit).\n" +
      "[Curve fitting](curves.md) explains the [losses](curves.md#losses) and the [uncertainties](curves.md#uncertainty), and\n" +
      "[Verdicts](verdicts.md#noise-models) the noise models.",
    table(head, rows),
    "The last column says what takes the setting beside an ordinary fit: a [batch](api.md#fitbatch), a\n" +
      "stream of rows [over the memory budget](curves.md#large-data), the ranking of models, and the options of a saved\n" +
      "[session](sessions.md). A session keeps the size of its bootstrap too, and `residua rank` has no `--level`.",
    "The `seed` serves the search and the bootstrap. A bootstrap needs at least 10 samples, and 0 also stops the automatic one.\n" +
      "The method `trf` is Trust Region Reflective, and `lm` is Levenberg-Marquardt.",
    "## Why the solver stops",
    table(
      ["`stop.code`", "Converged", "Meaning"],
      Object.entries(STOPS).map(([name, [converged, meaning]]) => [
        code(name),
        converged ? "yes" : "no",
        meaning,
      ]),
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}
