import type { RowFunction, RowSummer } from "../backends/tensor/engine.ts";
import { createRowSummer, mapTensorRows } from "../backends/tensor/wasm.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { counted } from "../base/words.ts";
import { sizeOf } from "../formula/shape.ts";
import { type Columns, type Data, readData, scalingOf } from "./examples.ts";
import type { LossFunction, TrainJob } from "./job.ts";
import { chooseLoss, lossNode, totalLoss } from "./losses.ts";
import { buildModel, MAX_PARAMETERS, shapesOf } from "./model.ts";
import { callFunction } from "./predict.ts";
import type { TrainedModel } from "./result.ts";
import { checkTrainJob } from "./schema.ts";
import { findTemplate, TEMPLATES } from "./templates.ts";
import { initialise, type Layout, unflatten } from "./tensors.ts";

/** A job with its data read and its model built. */
export interface Task {
  readonly job: TrainJob;
  readonly data: Data;
  readonly loss: string;
  readonly layout: Layout;
  readonly start: Float64Array;
  /** A row's loss, of the features and then the target. Absent when the model or the loss is a function. */
  readonly rowLoss?: RowFunction;
  trained(parameters: Float64Array): TrainedModel;
  /** The model's outputs for the features among some columns. */
  predict(parameters: Float64Array, columns: Columns): Float64Array;
  /** Sums the loss over some columns, in f64 on this thread. */
  summer(columns: Columns): RowSummer;
}

function formulaFor(model: string, { task }: Data): string {
  const template = findTemplate(model);
  if (template !== undefined) return template.formula(task);
  if (!/^[a-z_]{4,}$/i.test(model.trim())) return model;
  const names = TEMPLATES.map(({ name }) => name);
  throw new InputError(
    "unknown-model",
    `There is no template "${model}".${didYouMean(model.trim(), names) || ` The templates are ${names.join(", ")}.`}`,
  );
}

export function buildTask(job: TrainJob, warnings: Warning[]): Task {
  checkTrainJob(job);
  const { start = {}, seed = 1, huberDelta = 1 } = job;
  const data = readData(job, warnings);
  const { task, classes, training } = data;
  const count = job.x.length;
  const loss = chooseLoss(job.loss, task);
  if (job.features && job.features.length !== count)
    throw new InputError("invalid", `There are ${count} feature columns, but ${job.features.length} names.`);
  const model = typeof job.model === "string" ? formulaFor(job.model, data) : job.model;
  const standardize =
    job.standardize ?? (typeof job.model === "string" && findTemplate(job.model)?.standardize);
  const scaling = standardize
    ? {
        features: training.slice(0, count).map(scalingOf),
        ...(!classes && { target: scalingOf(training[count]) }),
      }
    : undefined;
  const shapes = { ...job.shapes, ...shapesOf(start) };

  const built =
    typeof model === "string"
      ? buildModel({ formula: model, featureCount: count, shapes, scaling })
      : undefined;
  const layout = built?.layout ?? Object.entries(shapes).map(([name, shape]) => ({ name, shape }));
  if (layout.length === 0) {
    throw new InputError(
      "invalid",
      built
        ? "The formula has no parameters to learn."
        : "A model function needs `start`, which names its parameters and gives their shapes.",
    );
  }
  const size = layout.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
  if (size > MAX_PARAMETERS)
    throw new InputError("limit", `There are ${counted(size, "parameter")}, over the limit of 100,000.`);
  const features = job.features ?? job.x.map((_, index) => `x${index + 1}`);
  const trained = (parameters: Float64Array): TrainedModel => ({
    model,
    task,
    features,
    target: job.target ?? "y",
    parameters: unflatten(layout, parameters),
    ...(classes && { classes }),
    ...(scaling && { scaling }),
  });
  const predict: Task["predict"] = (parameters, columns) =>
    built
      ? mapTensorRows(built, parameters, columns.slice(0, count))
      : callFunction(trained(parameters), columns.slice(0, count));

  const common = { job, data, layout, start: initialise(layout, start, seed), trained, predict };
  if (built && typeof loss === "string") {
    const { graph, parameters, inputs } = built;
    const target = graph.input("y");
    const output = lossNode(graph, loss, huberDelta, built.output, target);
    const rowLoss = { graph, output, parameters, inputs: [...inputs, target] };
    return { ...common, loss, rowLoss, summer: (columns) => createRowSummer(rowLoss, columns) };
  }
  const total = totalLoss(loss, huberDelta);
  const summer = (columns: Columns): RowSummer => predictionSummer(total, predict, columns);
  return { ...common, loss: typeof loss === "string" ? loss : "function", summer };
}

/** Predicts first and then takes the loss, so it gives no gradient. */
function predictionSummer(total: LossFunction, predict: Task["predict"], all: Columns): RowSummer {
  return {
    sum: (parameters, _withGradient, rows) => {
      const columns = rows ? all.map((column) => Float64Array.from(rows, (row) => column[row])) : all;
      return {
        sum: total(predict(parameters, columns), columns[columns.length - 1]),
        gradient: new Float64Array(0),
      };
    },
    dispose: () => undefined,
  };
}
