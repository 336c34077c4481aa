import { brief } from "../src/base/words.ts";
import { BACKGROUNDS } from "../src/deer/physics/backgrounds.ts";
import type { Declarations } from "../src/deer/physics/declaration.ts";
import { DISTRIBUTIONS } from "../src/deer/physics/distributions.ts";
import { EXPERIMENTS, type Experiment } from "../src/deer/physics/experiments.ts";
import { CRITERION_TITLES } from "../src/solve/linear/criterion-names.ts";
import { table } from "./markdown.ts";

const symbol = (delay: string): string => `τ${["", "₁", "₂", "₃"][Number(delay.slice(3))]}`;

/** A refocusing time is linear in the delays, so setting each to 1 in turn gives its coefficient. */
function timeFormula({ delays, times }: Experiment, pathway: number): string {
  const terms = delays.flatMap((delay, k) => {
    const factor = times(Number(k === 0), Number(k === 1), Number(k === 2))[pathway];
    return factor === 0
      ? []
      : [`${factor < 0 ? "−" : "+"} ${Math.abs(factor) === 1 ? "" : Math.abs(factor)}${symbol(delay)}`];
  });
  return terms.sort().join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
}

function experimentRow([name, experiment]: [string, Experiment]): string[] {
  const { title, delays, times, harmonics } = experiment;
  const formulas = times(0, 0, 0).map((_, pathway) => timeFormula(experiment, pathway));
  return [
    `\`${name}\``,
    title,
    delays.map(symbol).join(", "),
    formulas.join(", "),
    harmonics?.join(", ") ?? "all 1",
  ];
}

function describeModel([name, { title, parameters, amplitudes = [] }]: [
  string,
  { title: string; parameters: Declarations; amplitudes?: readonly string[] },
]): string[] {
  const rows = [
    ...Object.entries(parameters).map(([key, { meaning, unit, start, lower, upper }]) => [
      `\`${key}\``,
      meaning,
      unit,
      brief(start),
      `${brief(lower)} to ${brief(upper)}`,
    ]),
    ...amplitudes.map((key, index) => [
      `\`${key}\``,
      `Linear amplitude of component ${index + 1}`,
      "",
      "1",
      "≥ 0",
    ]),
  ];
  return [
    `### ${name}`,
    `${title}.`,
    ...(rows.length > 0 ? [table(["Parameter", "Meaning", "Unit", "Default", "Bounds"], rows)] : []),
  ];
}

const contents = (models: object): string =>
  Object.keys(models)
    .map((name) => `[${name}](#${name})`)
    .join(", ");

/** The text of docs/deer-models.md. */
export function deerModelsPage(): string {
  const blocks = [
    "<!-- Generated from src/deer/physics by `npx tsx scripts/write-docs.ts`. -->",
    "# DEER models",
    "The parts of a [dipolar model](deer.md), with their defaults and bounds. A fit may find better starts in the data.",
    "## Experiments",
    table(
      ["Name", "Experiment", "Delays", "Refocusing times, from pathway 1", "Harmonics"],
      Object.entries(EXPERIMENTS).map(experimentRow),
    ),
    "## Criteria",
    table(
      ["Name", "Chooses α by"],
      Object.entries(CRITERION_TITLES).map(([name, title]) => [`\`${name}\``, title]),
    ),
    "## Distributions",
    `Each is normalised on the grid: ${contents(DISTRIBUTIONS)}.`,
    ...Object.entries(DISTRIBUTIONS).flatMap(describeModel),
    "## Backgrounds",
    `The homogeneous ones scale with each pathway's amplitude, and the others ignore it: ${contents(BACKGROUNDS)}.`,
    ...Object.entries(BACKGROUNDS).flatMap(describeModel),
  ];
  return `${blocks.join("\n\n")}\n`;
}
