import type { Context } from "../backends/context.ts";
import { InputError } from "../base/errors.ts";
import { CATALOGUE } from "./catalogue/index.ts";
import { compareFits } from "./compare.ts";
import { attemptAll } from "./each.ts";
import type { CurveJob, Dataset } from "./job.ts";
import { buildProblem, checkSolvable } from "./problem/problem.ts";
import type { CurveResult } from "./result.ts";
import { checkCurveJob } from "./schema.ts";
import type { SettingsOn } from "./settings.ts";

export interface RankRequest extends SettingsOn<"rank"> {
  readonly dataset: Omit<Dataset, "model">;
  /** Catalogue names or formulas. By default the whole catalogue, and each peak on a constant baseline. */
  readonly models?: readonly string[];
}

export interface RankedModel {
  readonly model: string;
  /** The AICc above the best model's, and the probability that this is the best of those ranked. */
  readonly delta: number;
  readonly weight: number;
  readonly result: CurveResult;
  /** Models that give the same fit in other parameters. They count once, so that they do not split its weight. */
  readonly equivalent: readonly { readonly model: string; readonly result: CurveResult }[];
}

export interface Ranking {
  /** Best first. */
  readonly ranked: readonly RankedModel[];
  readonly skipped: readonly { readonly model: string; readonly reason: string }[];
}

function defaultModels(): string[] {
  const peaks = CATALOGUE.filter(
    ({ position, parameters }) => position === "center" && ("height" in parameters || "area" in parameters),
  );
  return [...CATALOGUE.map(({ name }) => name), ...peaks.map(({ name }) => `${name} + constant`)];
}

/** Enough to find the minimum of a model that suits the data. Those that do not would use every start allowed. */
const STARTS = 12;

/** Fits many models to one dataset and orders them by AICc. */
export async function rankModels(
  { dataset, models = defaultModels(), ...settings }: RankRequest,
  context: Context = {},
): Promise<Ranking> {
  if ("yImag" in dataset || "yPhase" in dataset || dataset.part)
    throw new InputError("complex", "Only real data can be ranked. Compare the complex models instead.");
  const jobFor = (model: string): CurveJob => ({
    version: 1,
    kind: "curve",
    ...settings,
    starts: settings.starts ?? STARTS,
    bootstrap: 0,
    datasets: [{ ...dataset, model }],
  });
  const plain = jobFor("level");
  checkCurveJob(plain);
  checkSolvable(buildProblem(plain, []));
  const attempts = await attemptAll(models.map(jobFor), "Ranking models", context);

  const skipped: { model: string; reason: string }[] = [];
  const fitted = attempts.flatMap((result, index) => {
    const model = models[index];
    if (result.status === "converged" && result.statistics.aicc !== null) return [{ model, result }];
    const tooFew = "There are too few points, or too little noise, to judge it.";
    skipped.push({
      model,
      reason:
        result.status === "error"
          ? result.error.message
          : result.status === "converged"
            ? tooFew
            : result.stop.message,
    });
    return [];
  });
  if (fitted.length === 0)
    throw new InputError("no-model", `No model could be fitted. ${skipped[0]?.reason ?? ""}`);
  return { ranked: weighted(fitted).sort((a, b) => a.delta - b.delta), skipped };
}

function weighted(given: RankedModel["equivalent"]): RankedModel[] {
  // Of equivalent models the first is shown, which should not be one whose spare parameters have collapsed.
  const freeCount = ({ parameters }: CurveResult): number =>
    Object.values(parameters).filter(({ role }) => role === "free").length;
  const fitted = given.toSorted((a, b) => freeCount(a.result) - freeCount(b.result));
  const { fits } = compareFits(fitted.map(({ result }) => result));
  return fitted.flatMap((entry, index) => {
    const { delta, weight, sameAs } = fits[index];
    if (sameAs !== undefined) return [];
    const equivalent = fitted.filter((_, other) => fits[other].sameAs === index);
    return [{ ...entry, delta: delta as number, weight: weight as number, equivalent }];
  });
}
