import type { Attempt } from "../each.ts";

/** The passes over one dataset's rows that a batch has taken on each back end. */
export class BatchAccount {
  gpuEvaluations = 0;
  cpuEvaluations = 0;
  /** Shaders took steps. */
  usedGpu = false;

  /** Adds the work of a full fit, and passes it on. */
  count(attempt: Attempt): Attempt {
    if (attempt.status === "error") return attempt;
    for (const stage of attempt.execution.stages) {
      this.gpuEvaluations += stage.gpuEvaluations;
      this.cpuEvaluations += stage.cpuEvaluations;
    }
    this.usedGpu ||= attempt.backend === "webgpu";
    return attempt;
  }
}
