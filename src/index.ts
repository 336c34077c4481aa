// Every name here is a promise to users, so each is listed: a new type in the engine is not public by accident.

export type { Control, Progress } from "./base/control.ts";
export { InputError, type Place, type Refusal, type Repair, type Warning } from "./base/errors.ts";
export type { BatchResult } from "./curves/batch/job.ts";
export type { Comparison } from "./curves/compare.ts";
export type { Attempt } from "./curves/each.ts";
export type { ModelOption } from "./curves/function-sum.ts";
export type { Stage } from "./curves/gpu/stages.ts";
export type {
  BackendChoice,
  CurveJob,
  CurveSettings,
  Dataset,
  ModelFunction,
  ModelInput,
  Numbers,
  PlotSettings,
  Range,
} from "./curves/job.ts";
export type { Logging, LogLevel } from "./curves/log.ts";
export type { JobComparison } from "./curves/nesting.ts";
export type { NoiseKind } from "./curves/noise/kinds.ts";
export type { DatasetOptions, FitOptions } from "./curves/options.ts";
export type { RankedModel, Ranking } from "./curves/rank.ts";
export type {
  Band,
  BootstrapEstimate,
  Curve,
  CurveResult,
  CurveStatistics,
  DatasetPlot,
  DatasetSummary,
  Estimate,
  Execution,
  Interval,
  Inversion,
  JointRegions,
  OtherMinimum,
  Posterior,
  PosteriorEstimate,
  Profile,
} from "./curves/result.ts";
export type { Noise, SimulateDatasetsOptions, SimulateOptions } from "./curves/simulate.ts";
export { estimateMemory, type StreamResult } from "./curves/stream/job.ts";
export type { Remedy, Verdict } from "./curves/verdict/verdict.ts";
export type {
  Candidate,
  Choice,
  Decision,
  DeerAnalysis,
  Validation,
  Variant,
  Verdict as DeerVerdict,
} from "./deer/automatic/analysis.ts";
export {
  type DeerModelDescription,
  type DistributionOptions,
  deerModels,
  distanceDistribution,
} from "./deer/catalogue.ts";
export type {
  DeerJob,
  DeerPenalty,
  DeerSettings,
  DeerTrace,
  Distances,
  ExperimentSettings,
  TimeUnit,
  TraceSettings,
} from "./deer/job.ts";
export type { DeerOptions } from "./deer/options.ts";
export type { DeerFunction } from "./deer/physics/formulas.ts";
export type { DeerResult, DistanceDistribution, Peak, TraceCurves, TraceSummary } from "./deer/result.ts";
export type { DeerSimulateOptions } from "./deer/simulate-trace.ts";
export {
  type BrukerFiles,
  loadGivenTraces as loadTraces,
  readBruker,
  readGivenTraces as readTraces,
} from "./formats/deer/given-files.ts";
export type { LoadedTrace, TraceReading } from "./formats/deer/read-traces.ts";
export type { Selection as TraceSelection } from "./formats/deer/recording.ts";
export type { Weights } from "./formats/numpy/weights.ts";
export type { OnnxPrediction } from "./formats/onnx/types.ts";
export { AmbiguityError } from "./formats/read-options.ts";
export type { Column, Layout, Table } from "./formats/table.ts";
export type {
  BoundedOptions,
  RegularisedOptions,
  SeparableOptions,
} from "./inference/matrix-problems/options.ts";
export {
  type LinearResult,
  type SeparableResult,
  solveBounded,
  solveRegularised,
  solveSeparable,
} from "./inference/matrix-problems/solve.ts";
export type { Assessment } from "./learn/assess.ts";
export type { GradientCheck } from "./learn/gradient-check.ts";
export type {
  LearnFunction,
  LossFunction,
  Schedule,
  ScheduleFunction,
  Tensor,
  Tensors,
  TrainJob,
  TrainProgress,
  TrainSettings,
} from "./learn/job.ts";
export type { Scores, TrainedModel, TrainResult } from "./learn/result.ts";
export {
  compare,
  compareModels,
  fit,
  fitEach,
  type ModelDescription,
  models,
  type RankOptions,
  rank,
} from "./library/curves.ts";
export { analyseTraces, type ChoiceOptions, chooseModel, fitDeer } from "./library/deer.ts";
export {
  type CurveExport,
  checkGradients,
  exportOnnx,
  loadWeights,
  type OnnxOptions,
  predict,
  predictOnnx,
  type ScoreOptions,
  saveWeights,
  score,
  type TrainOptions,
  train,
} from "./library/learning.ts";
export { detectMemoryBudget } from "./library/memory.ts";
export { type FoundPeaks, findPeaks, type PeakOptions } from "./library/peaks.ts";
export type { Features } from "./library/rows.ts";
export { run } from "./library/run.ts";
export {
  type BatchOptions,
  fitBatch,
  fitStream,
  type StreamChunk,
  type StreamOptions,
} from "./library/scale.ts";
export { simulate } from "./library/simulate.ts";
export { columnOf, type ReadTableOptions, readTable } from "./library/tables.ts";
export type { CriterionName } from "./solve/linear/criterion-names.ts";
export type { LossName } from "./solve/losses.ts";
