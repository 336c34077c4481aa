import * as z from "zod/mini";
import { InputError } from "../base/errors.ts";
import { column } from "../base/schemas.ts";
import { validate } from "../base/validate.ts";
import { listed } from "../base/words.ts";
import type { DeerJob, DeerSettings, TraceSettings } from "./job.ts";
import { findDistribution, NONPARAMETRIC } from "./model/lookup.ts";
import type { ModelSource } from "./physics/formulas.ts";
import type { KernelSettings } from "./physics/kernel.ts";
import { type ModelParameter, previewDeer } from "./simulate.ts";

type ModelKey =
  "r" | "distribution" | "background" | "parametrization" | "spins" | "triangles" | "samespins" | "minamp";

export interface DeerSimulateOptions
  extends KernelSettings,
    Pick<DeerSettings<ModelSource>, ModelKey | "seed">,
    Pick<TraceSettings<ModelSource>, "experiment" | "harmonics"> {
  /** 8 or more times in µs, ascending. */
  readonly t: ArrayLike<number>;
  /** A value for each, except that an experiment supplies the times, components weigh 1 and distances are uncorrelated. */
  readonly parameters: Readonly<Record<string, number>>;
  /** The density on the grid `r`, of any area, in place of a parametric `distribution`. */
  readonly P?: ArrayLike<number>;
  readonly noise?: { readonly kind: "none" } | { readonly kind: "gaussian"; readonly sigma: number };
}

/** The rest is checked as a job. */
const SCHEMA = z.object({
  t: column,
  parameters: z.record(z.string(), z.number()),
  P: z.optional(column),
  noise: z.optional(
    z.discriminatedUnion("kind", [
      z.strictObject({ kind: z.literal("none") }),
      z.strictObject({ kind: z.literal("gaussian"), sigma: z.number().check(z.gte(0)) }),
    ]),
  ),
});

const TIMING = /^(reftime\d*|tau\d*|tshift)$/;
const refuse = (message: string): InputError => new InputError("invalid", message);

function checkDensity({ distribution = NONPARAMETRIC, spins = 2, P }: DeerSimulateOptions): void {
  const needsDensity =
    spins === 2 && [distribution].flat().some((source) => findDistribution(source) === undefined);
  if (needsDensity && P === undefined) throw refuse("Give P on the grid r, or a parametric distribution.");
  if (P === undefined) return;
  if (!needsDensity) throw refuse("P is for a non-parametric distribution of two spins.");
  const values = Array.from(P);
  if (!values.every((value) => Number.isFinite(value) && value >= 0) || !values.some((value) => value > 0))
    throw refuse("P must be finite, nowhere negative and not all zero.");
}

/** The signal at each time, for a distribution of unit area, with seeded noise. */
export function simulateTrace(options: DeerSimulateOptions): Float64Array {
  validate(SCHEMA, options);
  const { t, parameters, P, noise, experiment, harmonics, ...settings } = options;
  // The model is built around a measured trace, so it gets a flat one with an axis that is not to be moved.
  const trace = {
    t,
    real: new Float64Array(t.length).fill(1),
    timeUnit: "us",
    tmin: t[0],
    experiment,
    harmonics,
  } as const;
  const job: DeerJob = { version: 1, kind: "deer", ...settings, fix: parameters, traces: [trace] };
  const preview = previewDeer({ job, P, noise: noise?.kind === "gaussian" ? noise.sigma : 0 });
  checkDensity(options);
  const hasDefault = ({ name, linear, start }: ModelParameter): boolean =>
    linear || (experiment !== undefined && TIMING.test(name)) || (name.startsWith("chol") && start === 0);
  const missing = preview.parameters
    .filter((parameter) => parameter.role === "free" && !hasDefault(parameter))
    .map(({ name }) => name);
  if (missing.length > 0) throw refuse(`Give a value for ${listed(missing, 20)}.`);
  const [{ signal }] = preview.traces;
  if (signal.every(Number.isFinite)) return signal;
  throw new InputError(
    "not-finite",
    "The signal is not finite. Check that the distribution lies on the grid r.",
  );
}
