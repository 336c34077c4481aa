import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { isCircuit, parseCircuit } from "../curves/complex/circuit.ts";
import type { SecondColumn } from "../curves/complex/data.ts";
import { isComplexText } from "../curves/kinds/index.ts";
import { type ComplexColumns, complexColumns, describePair } from "../formats/complex-columns.ts";
import type { Table } from "../formats/table.ts";
import { repeated } from "./arguments.ts";
import { namedColumns } from "./named-columns.ts";

export interface ComplexFlags {
  readonly model?: readonly string[];
  readonly circuit?: readonly string[];
  readonly yImag?: readonly string[];
  readonly yPhase?: readonly string[];
  readonly polar?: SecondColumn["polar"];
}

export const circuitOption = (): Option =>
  new Option("--circuit <R0-p(R1,C1)>", "the model, as an impedance against frequency in Hz")
    .argParser(repeated)
    .conflicts("model");

export const addComplexOptions = (command: Command): Command =>
  command
    .optionsGroup("Complex data:")
    .option("--y-imag <columns>", "the imaginary parts, with --y as the real ones", repeated)
    .addOption(
      new Option("--y-phase <columns>", "the phases, with --y as the magnitudes")
        .argParser(repeated)
        .conflicts("yImag"),
    )
    .addOption(
      new Option("--polar <units>", "of those, if their headings do not say; decibels go with degrees")
        .choices(["degrees", "radians", "decibels"])
        .conflicts("yImag"),
    );

/** The flags with each `--circuit` as a model. A lone element needs brackets to be read as one. */
export function withCircuits<Flags extends ComplexFlags>(flags: Flags): Flags {
  const model = flags.circuit?.map((text) => {
    parseCircuit(text);
    return /p\s*\(/.test(text) && isCircuit(text) ? text : `p(${text})`;
  });
  return model ? { ...flags, model } : flags;
}

/** The pair of columns for each of `ys`, or the one that the headings name. Undefined for real data. */
export function pairsIn(
  table: Table,
  ys: readonly number[],
  flags: ComplexFlags,
): ComplexColumns[] | undefined {
  const { yImag, yPhase, polar, model = [] } = flags;
  const refuse = (message: string): never => {
    throw new InputError("usage", message, { file: table.name });
  };
  const inUnits = (pair: ComplexColumns): ComplexColumns =>
    polar && pair.form !== "parts" ? { ...pair, form: polar } : pair;
  if (!yImag && !yPhase) {
    if (!model.some((text) => isComplexText(text, true))) return undefined;
    const advice = `The model is complex. Name the two columns of ${table.name} with --y and --y-imag, or --y and --y-phase.`;
    return (ys.length > 0 ? ys : [undefined]).map((y) => inUnits(complexColumns(table, y) ?? refuse(advice)));
  }
  const flag = yImag ? "--y-imag" : "--y-phase";
  const seconds = namedColumns(table, yImag ?? yPhase);
  const firsts = ys.length > 0 ? ys : seconds.flatMap((second) => complexColumns(table, second)?.first ?? []);
  if (firsts.length !== seconds.length) refuse(`Give --y one column for each column of ${flag}.`);
  const twice = seconds.find((second) => firsts.includes(second));
  if (twice !== undefined) refuse(`"${table.columns[twice].name}" cannot be both --y and ${flag}.`);
  return firsts.map((first, at) => inUnits(describePair(table, first, seconds[at], !yImag)));
}

/** What a dataset takes from the second column of a pair. */
export function secondColumn({ form, isNegated }: ComplexColumns, values: Float64Array): SecondColumn {
  const signed = isNegated ? values.map((value) => -value) : values;
  return form === "parts" ? { yImag: signed } : { yPhase: signed, polar: form };
}
