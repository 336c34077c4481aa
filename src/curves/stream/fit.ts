import type { Context } from "../../backends/context.ts";
import { InputError, type Warning } from "../../base/errors.ts";
import { warned } from "../../base/warnings.ts";
import { counted } from "../../base/words.ts";
import { fitCurves, report } from "../fit.ts";
import { StageLog } from "../gpu/stages.ts";
import type { CurveJob } from "../job.ts";
import { checkPositive } from "../noise/check.ts";
import { solveWithNoise } from "../noise/solve.ts";
import { buildProblem, checkCounts, checkSolvable } from "../problem/problem.ts";
import { checkCurveJob } from "../schema.ts";
import { pickSettings } from "../settings.ts";
import { DEFAULT_BUDGET, megabytes, type StreamJob, type StreamResult } from "./job.ts";
import { Passes } from "./passes.ts";
import { type Survey, survey } from "./survey.ts";

/**
 * Fits rows that arrive in chunks. If they fit in the budget that is an ordinary fit. Otherwise a sample gives the
 * start, and each further pass reduces every chunk into one triangle: the answer is that of all the rows at once.
 * Plots are then of the sample.
 */
export async function fitStream(stream: StreamJob, context: Context = {}): Promise<StreamResult> {
  const began = performance.now();
  const {
    chunks,
    memoryBudget = DEFAULT_BUDGET,
    name,
    model,
    xName,
    weighting,
    weight,
    excludeRanges,
    ...settings
  } = stream;
  if (typeof chunks !== "function")
    throw new InputError(
      "invalid",
      "Bad setting chunks: expected a function that gives the chunks afresh each time.",
    );
  if (!(memoryBudget > 0))
    throw new InputError("invalid", "Bad setting memoryBudget: expected a number of bytes.");
  checkCurveJob({ version: 1, kind: "curve", ...settings, datasets: [{ model, xName, x: [[]], y: [] }] });
  const warnings: Warning[] = [];
  const found = await survey(
    stream,
    (dataset, rows) => {
      if (stream.loss === "poisson") checkCounts({ dataset, rows });
      if (stream.noise === "lognormal") checkPositive({ dataset, rows });
    },
    warnings,
    context,
  );
  const job: CurveJob = { version: 1, kind: "curve", ...settings, datasets: [{ ...found.dataset, xName }] };
  const memory = { budget: memoryBudget, streamed: !found.isWhole };
  if (found.isWhole) {
    const result = await fitCurves(job, context);
    const execution = { ...result.execution, milliseconds: performance.now() - began };
    return { ...warned(result, warnings), memory, execution };
  }
  refuseWhatNeedsAllRows(job, found, memoryBudget);
  const sample = buildProblem({ ...job, bootstrap: 0, maxEvaluations: undefined, backend: "cpu" }, []);
  checkSolvable(sample);
  const passes = new Passes(stream, sample, found, context);
  const costOfAllRows = (point: readonly number[]): Promise<number> => passes.squares(point);
  const outcome = await solveWithNoise(sample, warnings, { ...context, costOfAllRows });
  const assessment = await passes.refit(outcome.assessment);
  const stages = new StageLog();
  stages.add(
    "fit",
    assessment.descent.gpu,
    assessment.descent.evaluations - assessment.descent.gpu.evaluations,
  );
  return { ...(await report({ ...outcome, assessment }, warnings, began, { ...context, stages })), memory };
}

function refuseWhatNeedsAllRows(job: CurveJob, { count }: Survey, budget: number): void {
  const { loss, noise, constraint, profile } = job;
  const supported = pickSettings(job, "stream");
  const unsupported = Object.entries(pickSettings(job)).filter(([name]) => !(name in supported));
  const needs = {
    "The noise ar1": noise === "ar1",
    "The l1 loss": loss === "l1",
    "A constraint function": constraint,
    "A profile": profile,
    "A prior": Object.keys(job.priors ?? {}).length > 0 || undefined,
    "A contour": job.contour,
    ...Object.fromEntries(unsupported.map(([name, value]) => [`A ${name}`, value])),
  };
  const [need] = Object.entries(needs).find(([, isAsked]) => isAsked) ?? [];
  if (need !== undefined)
    throw new InputError(
      "limit",
      `${need} needs the rows in memory, but ${counted(count, "row")} are over the memory budget of ${megabytes(budget)}. Raise the budget.`,
    );
}
