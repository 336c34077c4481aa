import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { hasErrorsInX, type Problem } from "../problem/problem.ts";

const LEAST_DRAWS = 100;
/** The metric is a dense matrix. */
const MOST_SAMPLED = 200;
/** Draws times quantities. */
const MOST_VALUES = 2e7;

/** Refuses, before the fit, what could not be sampled after it. */
export function checkSampling(problem: Problem): void {
  const { job, series, free, noise, parameters } = problem;
  const { sample = 0, constraint } = job;
  if (sample < LEAST_DRAWS)
    throw new InputError("invalid", `Ask for at least ${LEAST_DRAWS} draws. About 4,000 suit most purposes.`);
  if (constraint)
    throw new InputError(
      "invalid",
      "A fit with a constraint function cannot be sampled. Use bounds or ties.",
    );
  if (hasErrorsInX(problem))
    throw new InputError(
      "invalid",
      "A fit with errors in x cannot be sampled. Use profiles or the bootstrap.",
    );
  if (
    noise &&
    noise.kind !== "constant" &&
    series.some(({ predictor }) => predictor.formula?.model.isComplex)
  )
    throw new InputError(
      "invalid",
      "A complex model can be sampled only with constant noise, or with weights.",
    );
  const size = free.length + (noise?.free.length ?? 0);
  if (size > MOST_SAMPLED)
    throw new InputError(
      "limit",
      `The fit has ${counted(size, "free parameter")}; the limit for sampling is ${MOST_SAMPLED}.`,
    );
  const quantities = (noise?.parameters ?? parameters).all.length;
  if (sample * quantities > MOST_VALUES) {
    const most = counted(Math.floor(MOST_VALUES / quantities), "draw");
    throw new InputError(
      "limit",
      `With ${counted(quantities, "quantity", "quantities")} the limit is ${most}.`,
    );
  }
}
