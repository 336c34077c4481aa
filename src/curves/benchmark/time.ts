import type { Context } from "../../backends/context.ts";
import { acquireGpu } from "../../backends/webgpu/device.ts";
import { checkpoint } from "../../base/control.ts";
import { joined } from "../../numerics/matrix.ts";
import { median } from "../../numerics/vector.ts";
import { fitBatch } from "../batch/fit.ts";
import { fitCurves } from "../fit.ts";
import { toCurveJob } from "../options.ts";
import type { BenchmarkCase, Trial } from "./cases.ts";
import { PEAK_MODEL, PEAK_START, simulateSeries } from "./problems.ts";

export interface BenchmarkRequest {
  readonly work: BenchmarkCase;
  readonly backend: "cpu" | "webgpu";
}

interface Run {
  readonly converged: boolean;
  readonly onGpu: boolean;
  readonly reason: string;
  readonly values: () => Float64Array;
}

/** Runs repeat until this much time has passed, or there are this many. */
const [BUDGET_MILLISECONDS, MOST_RUNS] = [1000, 200];

function prepare({ work, backend }: BenchmarkRequest, context: Context): () => Promise<Run> {
  const datasets = simulateSeries(work.datasets, work.points);
  const settings = { model: PEAK_MODEL, start: PEAK_START, backend };
  if (work.kind === "batch") {
    const y = joined(datasets.map((dataset) => dataset.y));
    const job = { version: 1, kind: "batch", ...settings, rows: work.points, x: [datasets[0].x], y } as const;
    return async () => {
      const result = await fitBatch(job, context);
      return {
        converged: result.status.every((status) => status === 0),
        onGpu: result.backend === "webgpu",
        reason: result.execution.reason,
        values: () => Float64Array.from(Object.values(result.parameters).flatMap(({ value }) => [...value])),
      };
    };
  }
  const job = toCurveJob({ ...settings, datasets, share: work.kind === "global" ? ["centre", "width"] : [] });
  return async () => {
    const result = await fitCurves(job, context);
    return {
      converged: result.status === "converged",
      onGpu: result.backend === "webgpu",
      reason: result.execution.reason,
      values: () => Float64Array.from(Object.values(result.parameters), ({ value }) => value),
    };
  };
}

/** Times one case on one back end, from data in memory to values with their errors. */
export async function timeBackend(request: BenchmarkRequest, { signal, threads }: Context): Promise<Trial> {
  const run = prepare(request, { signal, threads });
  const times: number[] = [];
  for (let spent = 0; ; ) {
    await checkpoint(signal);
    const began = performance.now();
    const { converged, onGpu, reason, values } = await run();
    const took = performance.now() - began;
    if (onGpu !== (request.backend === "webgpu")) return { reason };
    if (!converged) return { reason: "The fit did not converge." };
    if (times.push(took) === 1) continue;
    spent += took;
    if (spent > BUDGET_MILLISECONDS || times.length > MOST_RUNS) {
      return { firstMilliseconds: times[0], milliseconds: median(times.slice(1)), values: values() };
    }
  }
}

/** This thread's adapter, for the note under the table. */
export async function describeHardware(_: null, { threads }: Context): Promise<string> {
  const gpu = await acquireGpu();
  const adapter = gpu ? `${gpu.description}${gpu.software ? ", emulated on the CPU" : ""}` : "none";
  return `CPU threads: ${threads?.count ?? 1}. WebGPU adapter: ${adapter}.`;
}
