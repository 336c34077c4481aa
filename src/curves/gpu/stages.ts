/** The account of which stages of a fit ran where. */
import type { Context } from "../../backends/context.ts";
import type { Candidate } from "../../solve/separation.ts";

export interface Stage {
  readonly name: "search" | "fit" | "bootstrap" | "profile";
  /** "webgpu" if shaders took steps in it. f64 on the CPU judges their results in any case. */
  readonly backend: "wasm" | "webgpu";
  /** Passes over a dataset's rows. */
  readonly gpuEvaluations: number;
  readonly cpuEvaluations: number;
  /** Why it ran there, in a sentence. */
  readonly reason: string;
}

/** What the GPU did for a stage, or why it did nothing. */
export interface GpuUse {
  readonly evaluations: number;
  /** Accepted steps. */
  readonly iterations: number;
  readonly reason: string;
  readonly adapter?: string;
}

export const unused = (reason: string): GpuUse => ({ evaluations: 0, iterations: 0, reason });

/** Where a search's starts ended on the GPU. */
export interface Swarm {
  /** The distinct ends that are worth f64's time, best first. */
  readonly minima: readonly Candidate[];
  readonly starts: number;
  /** The starts that ended at the best cost, and the steps that the best of them took. */
  readonly agreeing: number;
  readonly steps: number;
}

/** What the GPU did for one of many independent fits, together with the others, before the fit itself began. */
export interface HeadStart extends GpuUse {
  readonly swarm?: Swarm;
  /** Where the descent from the user's start ended. */
  readonly point?: readonly number[];
}

export interface FitContext extends Context {
  readonly stages?: StageLog;
  readonly headStart?: HeadStart;
  /** Any thread may be given this fit, and only some have a GPU, so Auto must not use one. */
  readonly isPooled?: boolean;
}

export class StageLog {
  /** In the order in which they first ran. */
  readonly stages: Stage[] = [];
  adapter?: string;
  /** The steps that the best minimum of the search took in shaders. */
  searchSteps = 0;

  add(name: Stage["name"], gpu: GpuUse, cpuEvaluations: number): void {
    const at = this.stages.findIndex((stage) => stage.name === name);
    const earlier = at < 0 ? undefined : this.stages[at];
    const keeps = earlier?.backend === "webgpu";
    this.adapter ??= gpu.adapter;
    this.stages[at < 0 ? this.stages.length : at] = {
      name,
      backend: keeps || gpu.iterations > 0 ? "webgpu" : "wasm",
      gpuEvaluations: (earlier?.gpuEvaluations ?? 0) + gpu.evaluations,
      cpuEvaluations: (earlier?.cpuEvaluations ?? 0) + cpuEvaluations,
      reason: keeps ? earlier.reason : gpu.reason,
    };
  }
}
