import type { TaskTable } from "./protocol.ts";

/**
 * The `run` of every `PoolTask`, under its name. These are apart from the app's tasks because the library ships
 * the pool's worker as a single file, which should not carry what only the app needs.
 */
export const POOL_TASKS: TaskTable = {
  fitCurves: async () => (await import("../curves/fit.ts")).fitCurves,
  refitSamples: async () => (await import("../curves/report/resample.ts")).refitSamples,
  runLegs: async () => (await import("../curves/posterior/leg.ts")).runLegs,
  refitTraces: async () => (await import("../deer/report/resample.ts")).refitTraces,
  attemptAnalysis: async () => (await import("../deer/automatic/each.ts")).attemptAnalysis,
  fitBatchPiece: async () => (await import("../curves/batch/fit.ts")).fitBatchPiece,
  parsePiece: async () => (await import("../formats/stream/parse-piece.ts")).parsePiece,
  descendFromStart: async () => (await import("../curves/search/rounds.ts")).descendFromStart,
  attemptFits: async () => (await import("../curves/each.ts")).attemptFits,
};
