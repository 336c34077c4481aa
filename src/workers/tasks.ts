import type { TaskTable } from "./protocol.ts";

/** What the app can ask of its engine worker: functions of plain data and, if they want it, a `Context`. */
export const TASKS = {
  fitCurves: async () => (await import("../curves/fit.ts")).fitCurves,
  fitEachCurve: async () => (await import("../curves/each.ts")).fitEachCurve,
  fitTableBatch: async () => (await import("../formats/table-batch.ts")).fitTableBatch,
  fitFileBatch: async () => (await import("./file-batch.ts")).fitFileBatch,
  rankModels: async () => (await import("../curves/rank.ts")).rankModels,
  testDifference: async () => (await import("../curves/differences.ts")).testDifference,
  proposePeaks: async () => (await import("../curves/peaks/find.ts")).proposePeaks,
  previewCurves: async () => (await import("../curves/preview.ts")).previewCurves,
  timeBackend: async () => (await import("../curves/benchmark/time.ts")).timeBackend,
  describeHardware: async () => (await import("../curves/benchmark/time.ts")).describeHardware,
  fitDeer: async () => (await import("../deer/fit.ts")).fitDeerJob,
  analyseDeer: async () => (await import("../deer/automatic/analyse.ts")).analyseDeer,
  analyseEach: async () => (await import("../deer/automatic/each.ts")).analyseEach,
  chooseDeerModel: async () => (await import("../deer/automatic/choose.ts")).chooseModel,
  previewDeer: async () => (await import("../deer/simulate.ts")).previewDeer,
  trainModel: async () => (await import("../learn/train.ts")).trainModel,
  predictModel: async () => (await import("../learn/predict.ts")).predict,
  checkGradients: async () => (await import("../learn/gradient-check.ts")).checkGradients,
  exportOnnx: async () => (await import("../formats/onnx/export.ts")).exportOnnx,
  inspectOnnx: async () => (await import("../formats/onnx/inspect.ts")).inspectOnnx,
  checkOnnx: async () => (await import("./onnx-tasks.ts")).checkOnnx,
  predictOnnx: async () => (await import("./onnx-tasks.ts")).predictOnnx,
  saveWeights: async () => (await import("../formats/numpy/weights.ts")).saveWeights,
  loadWeights: async () => (await import("../formats/numpy/weights.ts")).loadWeights,
  readTable: async () => (await import("./read-source.ts")).readSource,
  inspectFile: async () => (await import("../formats/stream/tasks.ts")).inspectFile,
  fitFile: async () => (await import("../formats/stream/tasks.ts")).fitFile,
  previewSource: async () => (await import("./read-source.ts")).previewSource,
  readTraces: async () => (await import("./read-traces.ts")).readTraceSources,
} satisfies TaskTable;

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;
