import { describePlaces } from "../../backends/places.ts";
import { counted } from "../../base/words.ts";
import type { Attempt } from "../../curves/each.ts";
import type { CurveResult } from "../../curves/result.ts";
import { describeEnding } from "../jobs/ending.ts";
import { backendTitle } from "../jobs/facts.ts";
import type { Status } from "../jobs/StatusBar.tsx";

export const METHODS = { lm: "Levenberg–Marquardt", trf: "Trust Region Reflective" };
const PRECISIONS = {
  f64: { text: "Double precision" },
  "f32+f64": {
    text: "Mixed precision",
    explanation: "The GPU searched in single precision. The last steps and the errors are double precision.",
  },
};

function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

function describeVerdict(result: CurveResult): Status {
  const { verdict, stop } = result;
  if (verdict.code === "failed") return describeEnding(result);
  const explanation = `The rule that ended it: ${stop.message}`;
  return verdict.code === "good"
    ? { tone: "good", headline: "Converged", detail: verdict.message, explanation }
    : {
        tone: "caution",
        headline: "Doubtful",
        detail: "Converged, but a check has failed.",
        explanation,
      };
}

function explainPlaces({ stages, reason, adapter, threads }: CurveResult["execution"]): string {
  if (adapter === undefined) return `${reason} (${counted(threads, "thread")})`;
  const lines = stages.map(
    ({ name, gpuEvaluations, cpuEvaluations, reason }) =>
      `The ${name}: ${counted(gpuEvaluations, "evaluation")} on the GPU and ${cpuEvaluations.toLocaleString("en")} on the CPU. ${reason}`,
  );
  return [...lines, adapter].join("\n");
}

function describeResult(result: CurveResult): Status {
  const { backend, execution } = result;
  const onGpu = execution.gpuIterations > 0 ? `, ${execution.gpuIterations} on the GPU` : "";
  return {
    ...describeVerdict(result),
    facts: [
      {
        // The search for starts, or the solution of a linear model, may leave nothing to iterate.
        text:
          execution.iterations === 0 ? "Found directly" : counted(execution.iterations, "iteration") + onGpu,
        explanation: `${METHODS[execution.method]}, ${counted(execution.evaluations, "evaluation")}`,
      },
      {
        text: describePlaces(execution.stages) ?? backendTitle(backend),
        explanation: explainPlaces(execution),
      },
      PRECISIONS[execution.precision],
      { text: duration(execution.milliseconds) },
    ],
  };
}

export function describeAttempts(attempts: readonly Attempt[]): Status {
  const [first] = attempts;
  if (attempts.length === 1 && first.status !== "error") return describeResult(first);
  const tally = (status: Attempt["status"]): number =>
    attempts.filter((attempt) => attempt.status === status).length;
  const converged = tally("converged");
  const doubtful = attempts.filter(
    (attempt) => attempt.status === "converged" && attempt.verdict.code !== "good",
  ).length;
  if (converged === attempts.length) {
    const onGpu = attempts.filter(
      (attempt) => attempt.status !== "error" && attempt.backend === "webgpu",
    ).length;
    const place = onGpu === 0 ? "" : ` (${onGpu} on WebGPU)`;
    const detail = `All ${attempts.length} independent fits converged${place}`;
    return doubtful === 0
      ? { tone: "good", headline: "Converged", detail: `${detail}, and pass the checks.` }
      : {
          tone: "caution",
          headline: `${doubtful} of ${attempts.length} doubtful`,
          detail: `${detail}.`,
          explanation: "Chance alone makes about 3 in 100 sound fits doubtful.",
        };
  }
  const faults = [
    ...(tally("not-converged") > 0 ? [`${tally("not-converged")} did not converge`] : []),
    ...(tally("error") > 0 ? [`${tally("error")} could not be fitted`] : []),
    ...(doubtful > 0 ? [`${doubtful} converged with a doubt`] : []),
  ];
  return {
    tone: converged === 0 ? "bad" : "caution",
    headline: `${converged} of ${attempts.length} converged`,
    detail: `${faults.join(", and ")}.`,
  };
}
