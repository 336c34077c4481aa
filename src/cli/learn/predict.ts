import type { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
import { findColumn, isNumeric } from "../../formats/columns.ts";
import { csvOfColumns } from "../../formats/export/cells.ts";
import { installedRuntime } from "../../formats/onnx/peer.ts";
import type { OnnxDescription, OnnxPrediction } from "../../formats/onnx/types.ts";
import type { Table } from "../../formats/table.ts";
import { DEFAULT_THRESHOLD, labelsOf } from "../../learn/classes.ts";
import { predict } from "../../learn/predict.ts";
import { parseNumber, repeated } from "../arguments.ts";
import { jsonOption } from "../curve-flags.ts";
import { loadBytes } from "../disk.ts";
import type { Host } from "../host.ts";
import { namedColumns } from "../named-columns.ts";
import { withContext } from "../progress.ts";
import { addReaderOptions, type ReaderFlags } from "../reader-flags.ts";
import { loadWithProgress } from "../table-file.ts";
import { printable, printableJson, warningLines } from "../terminal.ts";
import { inFile, readTrained, valuesOf } from "./inputs.ts";

interface PredictFlags extends ReaderFlags {
  readonly x?: readonly string[];
  readonly threshold?: number;
  readonly json?: boolean;
}

interface Predictor extends Pick<OnnxDescription, "featureCount"> {
  readonly features?: readonly string[];
  readonly classes?: readonly string[];
  readonly run: (x: Float64Array[], threshold?: number) => Promise<OnnxPrediction>;
}

export function addPredictCommand(program: Command, host: Host): void {
  const command = program
    .command("predict")
    .description("Print a saved model's predictions for the rows of a table, as CSV")
    .argument("<model>", "an .npz file from train --save, or any .onnx file with one table as its input")
    .argument("<file>", "a data file, such as a CSV file or a workbook")
    .option("--x <columns>", "the features, in the model's order (default: by their names)", repeated)
    .option(
      "--threshold <value>",
      "the second class from this value on (default: 0.5 for a classifier)",
      parseNumber,
    )
    .addOption(jsonOption());
  addReaderOptions(command).action(async (model: string, file: string, flags: PredictFlags) => {
    const predictor = await (/\.npz$/i.test(model) ? fromWeights : fromOnnx)(model, host);
    const table = await loadWithProgress(file, flags, host);
    for (const line of warningLines(table.warnings)) host.err(`${line}\n`);
    const x = (flags.x ? namedColumns(table, flags.x) : featuresIn(table, predictor, host)).map((index) =>
      valuesOf(table, index),
    );
    const threshold = flags.threshold ?? (predictor.classes && DEFAULT_THRESHOLD);
    const { columns } = await predictor.run(x, threshold);
    const output = [{ name: "line", values: table.lines }, ...columns].map(
      ({ name, values }, index): Output => {
        const classes = index === columns.length ? predictor.classes : undefined;
        return [
          name,
          Array.from(values, (value) => (Number.isFinite(value) ? (classes?.[value] ?? value) : null)),
        ];
      },
    );
    host.out(flags.json ? `${printableJson(Object.fromEntries(output))}\n` : csvOfColumns(output));
  });
}

async function fromWeights(file: string, { signal }: Host): Promise<Predictor> {
  const trained = await readTrained(file, signal);
  const run: Predictor["run"] = async (x, threshold) => {
    const values = predict({ trained, x });
    const columns = [{ name: trained.classes ? "probability" : "prediction", values }];
    if (threshold !== undefined)
      columns.push({
        name: "class",
        values: Float64Array.from(labelsOf(values, [0, 1], threshold), (label) => label ?? NaN),
      });
    return { columns };
  };
  return { featureCount: trained.features.length, features: trained.features, classes: trained.classes, run };
}

async function fromOnnx(file: string, host: Host): Promise<Predictor> {
  const bytes = await loadBytes(file, host.signal);
  const { inspectOnnx } = await import("../../formats/onnx/inspect.ts");
  const { predictOnnx } = await import("../../formats/onnx/run.ts");
  return {
    ...(await inFile(file, () => inspectOnnx({ bytes }))),
    run: (x, threshold) =>
      withContext(host, (context) => predictOnnx(installedRuntime, { bytes, x, threshold }, context)),
  };
}

/** By name. If none of the names is there, the numeric columns other than y, provided that there are just enough. */
function featuresIn(table: Table, { features, featureCount }: Predictor, host: Host): number[] {
  const names = table.columns.map(({ name }) => name.toLowerCase());
  if (features?.some((name) => names.includes(name.toLowerCase())))
    return features.map((name) => findColumn(table, name));
  const numeric = [...names.keys()].filter(
    (index) => names[index] !== "y" && isNumeric(table.columns[index]),
  );
  if (featureCount !== null && numeric.length !== featureCount) {
    const wanted = counted(featureCount, "feature") + (features ? ` (${listed(features)})` : "");
    throw new InputError("usage", `The model takes ${wanted}. Choose them from ${table.name} with --x.`, {
      file: table.name,
    });
  }
  host.err(
    `${printable(`The features are taken to be ${listed(numeric.map((index) => table.columns[index].name))}.`)}\n`,
  );
  return numeric;
}

type Output = readonly [string, readonly (number | string | null)[]];
