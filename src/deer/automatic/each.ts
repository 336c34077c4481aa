import type { Context } from "../../backends/context.ts";
import { mapStage } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import type { Control } from "../../base/control.ts";
import { orRefusal, type Refusal } from "../../base/errors.ts";
import { hasFunctions } from "../job.ts";
import { analyseDeer } from "./analyse.ts";
import type { AnalysisRequest, DeerAnalysis } from "./analysis.ts";

export const attemptAnalysis = (
  request: AnalysisRequest,
  { signal }: Control,
): Promise<DeerAnalysis | Refusal> => orRefusal(analyseDeer(request, { signal }));

const TASK: PoolTask<AnalysisRequest, DeerAnalysis | Refusal> = {
  name: "attemptAnalysis",
  run: attemptAnalysis,
};

/** Analyses each trace by itself, spread over the threads. */
export function analyseEach(
  requests: readonly AnalysisRequest[],
  context: Context = {},
): Promise<(DeerAnalysis | Refusal)[]> {
  const isPortable = !requests.some((request) => hasFunctions(request, [request.trace]));
  return mapStage("Analysing each trace", TASK, requests, context, isPortable);
}
