import { type Command, Option } from "commander";
import type { Setting } from "../base/settings.ts";
import type { CurveSettings } from "../curves/job.ts";
import { pickSettings, SETTINGS } from "../curves/settings.ts";
import {
  assignments,
  listOf,
  parseBound,
  parseGroups,
  parseNumber,
  repeated,
  wholeNumber,
} from "./arguments.ts";

/** The settings of a fit, under the names of their flags. */
export interface SettingFlags
  extends Omit<CurveSettings, "bounds" | "penalties" | "priors" | "constraint" | "plots"> {
  readonly bound?: CurveSettings["bounds"];
  readonly prior?: CurveSettings["priors"];
  readonly penalty?: readonly string[];
}

export const jsonOption = (): Option => new Option("--json", "print the result as JSON, with all digits");

export function addParameterOptions(command: Command): Command {
  return command
    .optionsGroup("Parameters (a@2 is the second dataset's a; each flag can be repeated):")
    .option("--start <a=1,b=2>", "starting values; the others are found", assignments(parseNumber))
    .option("--fix <c=0>", "hold parameters at these values", assignments(parseNumber))
    .option("--bound <a=low:high>", "limits; either side may be empty", assignments(parseBound))
    .option("--share <names>", "parameters with one value in all datasets", listOf(String));
}

/** Continues the group of `addParameterOptions`. */
export function addRelationOptions(command: Command): Command {
  return command
    .option("--link <rate=k@1,koff@2>", "a named group with one value", parseGroups)
    .option("--tie <c=a/10>", "parameters given by formulas of others", assignments(String))
    .option("--derive <half=log(2)*tau>", "quantities to report, with their errors", assignments(String))
    .option(
      "--prior <k=lognormal(0,1)>",
      "normal, lognormal, cauchy, uniform or loguniform",
      assignments(String),
    )
    .option("--penalty <formula>", "its square is added to the cost", repeated);
}

export const flagName = (setting: string): string =>
  `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

function optionOf(name: string, { type, limits, default: usual, flag }: Setting): Option {
  const help = typeof usual === "number" ? `${flag.help} (default: ${usual})` : flag.help;
  if (type === "boolean") return new Option(flagName(name), help);
  const option = new Option(`${flagName(name)} ${flag.argument}`, help);
  if (typeof type !== "string") return option.choices(type);
  if (type === "integer") return option.argParser(wholeNumber(limits?.gte ?? 0));
  return option.argParser((text) => (type === "scale" && text === "auto" ? text : parseNumber(text)));
}

export function addSettings(command: Command, group: Setting["flag"]["group"]): Command {
  for (const [name, setting] of Object.entries<Setting>(SETTINGS))
    if (setting.flag.group === group) command.addOption(optionOf(name, setting));
  return command;
}

export const addSearchOptions = (command: Command): Command =>
  addSettings(command.optionsGroup("Loss, noise and search:"), "search");

export const addUncertaintyOptions = (command: Command): Command =>
  addSettings(command.optionsGroup("Uncertainty:"), "uncertainty")
    .option("--profile [names]", "profile-likelihood intervals, for all or these", listOf(String))
    .option("--contour <a,b>", "joint confidence contours of two parameters, in the JSON", listOf(String))
    .option("--invert <y,y>", "read x off the curve at these values", listOf(parseNumber));

export const addSolverOptions = (command: Command): Command =>
  addSettings(command.optionsGroup("Solver:"), "solver");

export function toSettings(flags: SettingFlags): CurveSettings {
  const { start, fix, bound: bounds, share, link, tie, derive, penalty: penalties, profile, invert } = flags;
  return {
    start,
    fix,
    bounds,
    share,
    link,
    tie,
    derive,
    penalties,
    profile,
    invert,
    priors: flags.prior,
    contour: flags.contour,
    ...pickSettings(flags),
  };
}
