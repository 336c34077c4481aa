import { type Command, InvalidArgumentError, Option } from "commander";
import type { DeerSettings, Distances, TimeRange, TimeUnit, TraceSettings } from "../../deer/job.ts";
import { LEAST_DISTANCES } from "../../deer/model/grid.ts";
import { EXPERIMENT_NAMES, type ExperimentName } from "../../deer/physics/experiments.ts";
import type { Selection } from "../../formats/deer/recording.ts";
import { CRITERION_NAMES } from "../../solve/linear/criterion-names.ts";
import {
  assignments,
  listOf,
  oneOf,
  parseBound,
  parseGroups,
  parseLines,
  parseNumber,
  parseRange,
  repeated,
  splitList,
  wholeNumber,
} from "../arguments.ts";
import { addParameterOptions, jsonOption } from "../curve-flags.ts";
import { addReaderOptions, type ReaderFlags } from "../reader-flags.ts";

/** For every trace, or for the one after an `@`, counted from 1. */
export interface Addressed<Value> {
  readonly value: Value;
  readonly trace?: number;
}

/** Each has one entry for all traces, or one for each. */
interface TraceFlags {
  readonly experiment?: readonly (ExperimentName | "free")[];
  readonly delays?: readonly number[][];
  readonly pathways?: readonly number[][];
  readonly harmonics?: readonly number[][];
  readonly pulseLength?: readonly number[];
  readonly background?: readonly string[];
  readonly timeUnit?: readonly TimeUnit[];
  readonly tmin?: readonly number[];
  readonly phase?: readonly NonNullable<TraceSettings["phase"]>[];
  readonly truncate?: readonly TimeRange[];
  readonly noise?: readonly number[];
  readonly suppressGhosts?: readonly number[];
  readonly weight?: readonly number[];
}

type Renamed = "background" | "distribution" | "bounds" | "penalties" | "operator" | "plots";

export interface DeerFlags extends TraceFlags, ReaderFlags, Selection, Omit<DeerSettings, Renamed> {
  readonly mask?: readonly Addressed<TimeRange>[];
  readonly maskPoints?: readonly Addressed<readonly [number, number]>[];
  readonly distribution?: readonly string[];
  readonly bound?: DeerSettings["bounds"];
  readonly penalty?: readonly string[];
  readonly penaltyWeight?: readonly (number | "auto")[];
  /** An order, or the file of a matrix. */
  readonly operator?: string;
  readonly choose?: "gaussians" | "pathways";
  readonly criterion?: "aic" | "aicc" | "bic";
  readonly each?: boolean;
  readonly json?: boolean;
  readonly curves?: boolean;
  readonly csv?: string;
}

const word = <Word extends string>(words: readonly Word[]): ((text: string) => Word) =>
  oneOf(Object.fromEntries(words.map((one) => [one, one])));

function wordOrNumber<Word extends string>(words: readonly Word[]): (text: string) => Word | number {
  return (text) => {
    if (/^[-+−.\d]/.test(text.trim())) return parseNumber(text);
    const found = words.find((one) => one === text.trim().toLowerCase());
    if (found === undefined) throw new InvalidArgumentError(`Give a number, or one of ${words.join(", ")}.`);
    return found;
  };
}

/** The parser of a flag whose value is a list, and which is repeated for further traces. */
function lists(parseItem: (text: string) => number): (text: string, earlier?: number[][]) => number[][] {
  return (text, earlier = []) => [...earlier, splitList(text).map(parseItem)];
}

function addressed<Value>(parse: (text: string) => Value): (text: string) => Addressed<Value> {
  return (text) => {
    const [value, ...trace] = text.split("@");
    return { value: parse(value), trace: trace.length > 0 ? wholeNumber(1)(trace.join("@")) : undefined };
  };
}

function triple(form: string, parseItem: (text: string) => number): (text: string) => number[] {
  return (text) => {
    const items = text.split(":");
    if (items.length !== 3) throw new InvalidArgumentError(`Write it as ${form}.`);
    return items.map(parseItem);
  };
}

function parseDistances(text: string): Distances {
  const forms = `FIRST:LAST:STEP, as FIRST:LAST:COUNT:log, or as a list of ${LEAST_DISTANCES} or more distances`;
  const listed = splitList(text);
  if (listed.length >= LEAST_DISTANCES) return listed.map(parseNumber);
  const range = text.replace(/:log$/, "");
  const [first, last, third] = triple(forms, parseNumber)(range);
  return range === text ? [first, last, third] : [first, last, third, "log"];
}

function parseG(text: string): number | number[] {
  const values = splitList(text).map(parseNumber);
  return values.length === 1 ? values[0] : values;
}

function addTraceOptions(command: Command): Command {
  const unit = oneOf<TimeUnit>({ s: "s", ms: "ms", us: "us", µs: "us", ns: "ns" });
  return command
    .optionsGroup("Experiment (times in µs; repeat a flag to give each trace its own value):")
    .option(
      "--experiment <name>",
      `${EXPERIMENT_NAMES.join(", ")} or free; without it the analysis is automatic`,
      listOf(word([...EXPERIMENT_NAMES, "free"])),
    )
    .option("--delays <tau1,tau2>", "the experiment's pulse delays", lists(parseNumber))
    .option("--pathways <1,2>", "the dipolar pathways to model (default: 1)", lists(wholeNumber(1, 8)))
    .option("--harmonics <1,1>", "one for each pathway of --experiment free (default: 1)", lists(parseNumber))
    .option("--pulse-length <time>", "sets how far times may stray (default: 0.016)", listOf(parseNumber))
    .option("--background <name|formula>", "hom3d by default, or none", listOf(String))
    .optionsGroup("Preparation (likewise for all traces or for each):")
    .option("--time-unit <unit>", "of the file's axis: s, ms, us or ns", listOf(unit))
    .option("--tmin <time>", "of the first point", listOf(parseNumber))
    .option(
      "--phase <how>",
      "auto, offset, none or degrees",
      listOf(wordOrNumber(["auto", "offset", "none"])),
    )
    .option("--truncate <from:to>", "keep this range; either side may be empty", listOf(parseBound))
    .option("--mask <from:to[@trace]>", "ranges that are not fitted", listOf(addressed(parseBound)))
    .option(
      "--mask-points <1,5:7[@trace]>",
      "points that are not fitted, from 1",
      listOf(addressed(parseLines)),
    )
    .option("--noise <share>", "its deviation over the largest value", listOf(parseNumber))
    .option(
      "--suppress-ghosts <spins>",
      "by power scaling, for 3 to 8 spins in a molecule",
      listOf(parseNumber),
    )
    .option("--weight <factor>", "of the residuals in a global fit (default: 1/noise)", listOf(parseNumber));
}

function addModelOptions(command: Command): Command {
  return command
    .optionsGroup("Model (distances in nm):")
    .option("--r <first:last:step>", "the distances; or FIRST:LAST:COUNT:log, or a list", parseDistances)
    .option(
      "--distribution <name|formula>",
      "nonparametric by default; several are a mixture",
      listOf(String),
    )
    .addOption(
      new Option("--parametrization <name>", "of the times").choices(["reftimes", "delays", "shift"]),
    )
    .option("--g <g1,g2>", "the g value of both spins, or of each", parseG)
    .option("--excbandwidth <MHz>", "the excitation bandwidth, as in DeerLab", parseNumber)
    .option("--orisel <formula>", "the density of orientations, in theta")
    .option("--gridsize <count>", "orientations in a numerical average (default: 1000)", wholeNumber(2))
    .option("--no-interpolate", "compute the kernel without tables")
    .option(
      "--antialias",
      "fade the oscillations that the grid cannot resolve (default: only when automatic)",
    )
    .option("--no-antialias", "do not")
    .option("--spins <count>", "in the molecule (default: 2)", wholeNumber(2))
    .option("--triangles <1:2:3>", "the distances of each triangle", listOf(triple("1:2:3", wholeNumber(1))))
    .option("--no-samespins", "give each pair of spins its own amplitudes")
    .option("--minamp <amplitude>", "leave out smaller three-spin terms (default: 0.001)", parseNumber)
    .addOption(
      new Option("--choose <what>", "fit several and keep the best").choices(["gaussians", "pathways"]),
    )
    .addOption(new Option("--criterion <name>", "for --choose").choices(["aic", "aicc", "bic"]));
}

function addSmoothingOptions(command: Command): Command {
  const regularise = (text: string): "auto" | boolean =>
    ({ auto: "auto" as const, on: true, off: false })[word(["auto", "on", "off"])(text)];
  return command
    .optionsGroup("Regularisation:")
    .option("--regularise <when>", "auto, on or off", regularise)
    .option(
      "--regparam <criterion|number>",
      `α, or ${CRITERION_NAMES.join(", ")}`,
      wordOrNumber(CRITERION_NAMES),
    )
    .option("--regparam-range <low:high>", "where α is sought (default: 1e-8:1e3)", parseRange)
    .option("--regparam-tolerance <share>", "a change of α that counts as none (default: 0.05)", parseNumber)
    .option("--operator <order|file>", "the order of the differences (default: 2), or a table of rows")
    .option("--zero-edges", "take P as zero just outside the grid (default: only when automatic)")
    .option("--no-zero-edges", "do not")
    .option(
      "--penalty <name|formula>",
      "compactness, smoothness, a formula or none; can be repeated",
      repeated,
    )
    .option("--penalty-weight <number|auto>", "one for each penalty", listOf(wordOrNumber(["auto"])));
}

function addFitOptions(command: Command): Command {
  return addParameterOptions(command)
    .option("--link <c=conc@1,conc@2>", "a named group with one value", parseGroups)
    .option("--tie <lam2=lam1/10>", "parameters given by formulas of others", assignments(String))
    .option("--derive <sum=lam1+lam2>", "quantities to report, with their errors", assignments(String))
    .optionsGroup("Uncertainty and solver:")
    .option("--bootstrap <samples>", "errors and bands from a bootstrap", wholeNumber(0))
    .option("--level <fraction>", "of the parameters' intervals (default: 0.95)", parseNumber)
    .option("--no-uncertainty", "skip the errors and bands")
    .option("--starts <count>", "for the nonlinear parameters (default: 1)", wholeNumber(1))
    .option("--seed <number>", "of the random numbers (default: 1)", wholeNumber(0))
    .option("--xtol <number>", "stop at this relative change of the parameters", parseNumber)
    .option("--ftol <number>", "stop at this relative change of the cost", parseNumber)
    .option("--gtol <number>", "stop at this size of the scaled gradient", parseNumber)
    .option("--max-evaluations <count>", "give up after this many", wholeNumber(1))
    .option("--linear-tolerance <number>", "of the bounded linear solver", parseNumber)
    .option("--linear-iterations <count>", "of the bounded linear solver", wholeNumber(1))
    .addOption(new Option("--backend <name>", "where the work runs").choices(["auto", "webgpu", "cpu"]))
    .optionsGroup("Output:")
    .addOption(new Option("--each", "with --experiment: fit the traces one by one").conflicts("choose"))
    .addOption(jsonOption())
    .option("--curves", "add the fit, background, residuals, spectrum and scan of α to the JSON")
    .option("--csv <prefix>", "write every curve, as PREFIX-distribution.csv and so on");
}

function addSelectionOptions(command: Command): Command {
  const slice = (text: string): Selection["slice"] =>
    /^\d/.test(text) ? wholeNumber(1)(text) : word(["each", "sum"])(text);
  return command
    .optionsGroup("Choosing from a spectrometer's file:")
    .option("--channel <number>", "the detection channel (default: 1)", wholeNumber(1))
    .option("--slice <number|each|sum>", "where a second axis is not scans", slice);
}

export function addDeerOptions(command: Command): void {
  addTraceOptions(command);
  addModelOptions(command);
  addSmoothingOptions(command);
  addFitOptions(command);
  addSelectionOptions(command);
  addReaderOptions(command);
}
