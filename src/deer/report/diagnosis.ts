import type { Warning } from "../../base/errors.ts";
import { brief, listed } from "../../base/words.ts";
import { extent } from "../../numerics/vector.ts";
import type { DipolarModel } from "../model/model.ts";
import type { DeerFit } from "../model/problem.ts";
import { paddingOf } from "../prepare.ts";
import type { DeerResult } from "../result.ts";
import type { Ambiguity } from "./ambiguity.ts";
import { aboutComponents } from "./components.ts";
import { shareBeyond } from "./moments.ts";

/** The noise estimate is itself uncertain by about a tenth, so a smaller excess says nothing. */
const MISFIT = 1.5;
const percent = (share: number): string => `${Math.round(100 * share)}%`;

type Findings = Pick<
  DeerResult,
  "status" | "stop" | "parameters" | "errors" | "distribution" | "states" | "reliability" | "traces"
>;

export function diagnose(
  model: DipolarModel,
  fit: DeerFit,
  result: Findings,
  ambiguous: Ambiguity,
): Warning[] {
  if (result.status !== "converged")
    return [
      {
        code: "not-converged",
        message: `${result.stop.message} The values are not a fit, and have no errors.`,
      },
    ];
  return [
    ...aboutParameters(fit, result, ambiguous),
    ...aboutAmbiguity(model, ambiguous),
    ...aboutComponents(result.parameters),
    ...aboutPadding(model),
    ...aboutTraces(result),
    ...aboutDistances(model, fit, result),
  ];
}

function aboutParameters(
  { selection, solution, settled }: DeerFit,
  { parameters, errors }: Findings,
  ambiguous: Ambiguity,
): Warning[] {
  const warnings: Warning[] = [];
  const entries = Object.entries(parameters).filter(([name]) => !ambiguous.parameters.includes(name));
  const bounded = entries
    .filter(([, { atBound }]) => atBound)
    .map(([name, { atBound, value }]) => `${name} (${atBound} bound ${brief(value)})`);
  if (bounded.length > 0) {
    const advice = bounded.some((entry) => /^(conc|decay)\S* \(lower/.test(entry))
      ? "Long distances may be standing in for the background: shorten the range of distances, or ask for more compactness."
      : "Widen the bound or, for a refocusing time, check the delays and tmin.";
    warnings.push({
      code: "at-bound",
      message: `The fit stops against a bound: ${listed(bounded)}. ${solution.alpha > 0 ? "" : "The other errors treat such a parameter as fixed. "}${advice}`,
    });
  }
  const loose = entries
    .filter(([, { role, stderr, atBound }]) => role === "free" && stderr === null && !atBound)
    .map(([name]) => name);
  if (loose.length > 0 && errors.method !== "none") {
    warnings.push({
      code: "unidentifiable",
      message: `The data do not determine ${listed(loose)}. Fix what you know, or use a simpler model.`,
    });
  }
  if (selection?.range.some((end) => Math.abs(Math.log(solution.alpha / end)) < 0.05)) {
    warnings.push({
      code: "regparam",
      message: `${selection.criterion} chose α = ${brief(solution.alpha)}, the end of its range. Widen the range, or choose another criterion.`,
    });
  } else if (!settled) {
    warnings.push({
      code: "regparam",
      message:
        "α was still changing from one round of fitting to the next. Look at the criterion, and fix α.",
    });
  }
  return warnings;
}

function aboutAmbiguity({ system }: DipolarModel, { parameters, states }: Ambiguity): Warning[] {
  if (states.length === 0) return [];
  const loose = listed([
    ...states.map((state) => `state ${system.states[state].suffix.slice(1)}`),
    ...parameters,
  ]);
  const message = `A non-parametric state can take in part of another, so the data do not determine ${loose}. What is shown is one of many equally good answers, and has no errors. Fix the fractions that you know, or use parametric states.`;
  return [{ code: "unidentifiable", message }];
}

function aboutPadding({ traces }: DipolarModel): Warning[] {
  return traces.flatMap(({ trace }): Warning[] => {
    const { name = "the trace", t, y, kept } = trace;
    const end = t.length - paddingOf(trace)[1];
    // A simulation without noise can come to rest on any other value.
    if (y[end] !== 0 || kept[kept.length - 1] < end) return [];
    const message = `From ${brief(t[end])} µs on, ${name} is filled with zeros, which were fitted. Truncate it there.`;
    return [{ code: "zero-filled", message }];
  });
}

function aboutTraces({ traces, errors }: Findings): Warning[] {
  const warnings = traces.flatMap(({ name = "the trace", rmsd, noise }): Warning[] => {
    if (!(rmsd > MISFIT * noise && rmsd > 1e-6)) return [];
    const message = `The residuals of ${name} are ${brief(rmsd / noise, 2)} times its noise, so the model misses something and the bands are too narrow. Look at the residuals; try more pathways, another background or a wider range of distances.`;
    return [{ code: "misfit", message }];
  });
  const [least, greatest] = extent(traces.map(({ rmsd, weight }) => rmsd * weight));
  if (greatest > MISFIT * least && errors.method === "covariance") {
    warnings.push({
      code: "weights",
      message:
        "The weights do not match the traces' scatter, which the covariance assumes. Use the bootstrap for errors.",
    });
  }
  return warnings;
}

function aboutDistances(
  { grid, job, system }: DipolarModel,
  { solution: { alpha, x } }: DeerFit,
  { parameters, distribution, states = [distribution], reliability }: Findings,
): Warning[] {
  const warnings: Warning[] = [];
  const most = (measure: (P: Float64Array) => number): number =>
    Math.max(...states.map(({ P }) => measure(P)));
  const beyond = most((P) => shareBeyond(grid, P, reliability.mean));
  if (beyond > 0.1) {
    const message = `${percent(beyond)} of the distribution lies beyond ${brief(reliability.mean, 2)} nm, where the trace is too short to give even a mean distance, or to tell distances from the background. Measure a longer trace.`;
    warnings.push({ code: "beyond-range", message });
  }
  if (alpha === 0 && x.includes(0) && system.states.some(({ shapes }) => shapes === undefined)) {
    const message =
      "Without regularisation the distribution follows the noise, and the errors take its zeros as certain, so they are too small. Turn regularisation on.";
    warnings.push({ code: "regparam", message });
  }
  const [first, last] = extent(grid.r);
  for (const [name, { value }] of Object.entries((job.spins ?? 2) > 2 ? parameters : {})) {
    if (!/^rmean\d+$/.test(name) || (value >= first && value <= last)) continue;
    const message = `${name} lies off the grid, so the distribution and its moments leave it out. Widen the range of distances.`;
    warnings.push({ code: "grid-edge", message });
  }
  for (const end of [0, grid.r.length - 1]) {
    if (!(most((P) => P[end] / extent(P)[1]) > 0.2)) continue;
    warnings.push({
      code: "grid-edge",
      message: `The distribution is cut off at ${brief(grid.r[end])} nm, the end of the grid. Widen the range of distances.`,
    });
  }
  return warnings;
}
