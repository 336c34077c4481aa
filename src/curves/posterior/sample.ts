/** Draws from the posterior of a fit, until they can be trusted or it is clear why not. */
import type { Context } from "../../backends/context.ts";
import { summariseDraws } from "../../inference/sampling/diagnostics.ts";
import { Transform } from "../../inference/sampling/transform.ts";
import { joined } from "../../numerics/matrix.ts";
import { filled } from "../../numerics/vector.ts";
import { jointPoint } from "../noise/model.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import type { DatasetPlot, Posterior } from "../result.ts";
import type { Outcome } from "../solve.ts";
import type { Finding } from "../verdict/verdict.ts";
import { withPosteriorBands } from "./bands.ts";
import { Chains, type Drawn } from "./chains.ts";
import {
  checkDivergences,
  checkMixing,
  checkVisits,
  hasMixed,
  MOST_DIVERGENT,
  type Summaries,
} from "./checks.ts";
import { type Recipe, recipeOf, sampledParameters, withDensity } from "./density.ts";
import { checkScatter, checkTails, unlimited } from "./propriety.ts";
import { CHAINS, outsetOf } from "./start.ts";

export interface Sampled {
  readonly findings: readonly Finding[];
  readonly summaries?: Summaries;
  readonly posterior?: Posterior;
  /** Adds the credible and predictive bands. */
  withBands?(plots: readonly DatasetPlot[]): Promise<DatasetPlot[]>;
}

/** The mean acceptances to tune for. Each later one, with its shorter steps, is tried if trajectories diverge. */
const ACCEPTANCES = [0.8, 0.95, 0.99];
const MOST_THINNING = 32;

const notSampled = (cause: string): Finding => ({
  code: "no-posterior",
  message: `Nothing was drawn, since ${cause}.`,
});

function obstacleTo(assessment: Assessment): Finding | undefined {
  const { converged, runaways, hasErrors } = assessment;
  if (runaways) return unlimited(runaways);
  if (!converged) return notSampled("the chains start from a fit and there is none");
  return (
    checkScatter(assessment) ?? (hasErrors ? undefined : notSampled("the fit has no errors to start from"))
  );
}

export async function samplePosterior({ assessment, minima }: Outcome, context: Context): Promise<Sampled> {
  const obstacle = obstacleTo(assessment);
  if (obstacle) return { findings: [obstacle] };
  const problem = givenProblem(assessment);
  const recipe = recipeOf(assessment);
  if (sampledParameters(problem, recipe).length === 0)
    return { findings: [notSampled("no parameter is free")] };
  const outset = await withDensity(recipe, (density) => outsetOf(assessment, recipe, density));
  const improper = await checkTails(assessment, recipe, outset.scales, context.signal);
  if (improper) return { findings: [improper] };
  if (outset.starts.length === 0)
    return { findings: [notSampled("the likelihood is not finite around the fit")] };

  const count = problem.job.sample as number;
  const length = Math.ceil(count / CHAINS);
  const chains = new Chains(problem, recipe, outset, context);
  const transform = new Transform(outset.bounds);
  await chains.tune(ACCEPTANCES[0]);
  let drawn = await chains.draw(length, 1, "Sampling");
  for (let attempt = 0, thinning = 1; ; ) {
    const transitions = CHAINS * length * thinning;
    const diverges = drawn.divergences > (attempt === 0 ? 0 : MOST_DIVERGENT * transitions);
    if (diverges && attempt + 1 < ACCEPTANCES.length && chains.canAfford(2 * length * thinning)) {
      await chains.tune(ACCEPTANCES[++attempt], drawn);
      drawn = await chains.draw(length, thinning, "Sampling with shorter steps");
      continue;
    }
    const columns = valuesOf(drawn, transform);
    const quantities = quantitiesOf(assessment, recipe, columns);
    const summaries: Summaries = quantities.map(([name, values]) => [
      name,
      summariseDraws(values, CHAINS, assessment.level),
    ]);
    if (!hasMixed(summaries, count) && thinning < MOST_THINNING && chains.canAfford(length * thinning)) {
      thinning *= 2;
      const more = await chains.draw(Math.ceil(length / 2), thinning, "Sampling for longer");
      drawn = lengthened(drawn, more, columns.length);
      continue;
    }
    // The last chains give up a draw each where the count is no multiple of theirs.
    const lengths = Array.from({ length: CHAINS }, (_, chain) => Math.ceil((count - chain) / CHAINS));
    const kept = (values: Float64Array): Float64Array =>
      joined(lengths.map((own, chain) => values.subarray(chain * length, chain * length + own)));
    const draws = Object.fromEntries(quantities.map(([name, values]) => [name, kept(values)]));
    const { divergences } = drawn;
    const findings = [
      checkMixing(summaries, count),
      checkDivergences(divergences, transitions),
      checkVisits(minima, draws),
    ].filter((finding) => finding !== undefined);
    const { warmUp, gradients } = chains;
    const trusted = findings.every(({ isNote }) => isNote);
    return {
      findings,
      summaries,
      posterior: {
        trusted,
        samples: count,
        chains: lengths,
        warmUp,
        thinning,
        divergences,
        gradients,
        draws,
      },
      withBands: (plots) => withPosteriorBands(plots, assessment, recipe, columns, context),
    };
  }
}

/** As many draws as before, twice as far apart: every other one of the earlier, and then the new ones. */
function lengthened(earlier: Drawn, more: Drawn, size: number): Drawn {
  const draws = earlier.draws.map((old, chain) => {
    const next = new Float64Array(old.length);
    const room = old.length - more.draws[chain].length;
    for (let at = 0; at < room; at += size) next.set(old.subarray(2 * at + size, 2 * (at + size)), at);
    next.set(more.draws[chain], room);
    return next;
  });
  return { draws, divergences: earlier.divergences + more.divergences };
}

/** A column for each sampled parameter, with one chain after another. */
function valuesOf({ draws }: Drawn, transform: Transform): Float64Array[] {
  const size = transform.slopes.length;
  const all = joined(draws);
  const values = filled(size, 0.5);
  const coordinates = new Float64Array(size);
  const columns = values.map(() => new Float64Array(all.length / size));
  for (let draw = 0; draw * size < all.length; draw++) {
    for (let i = 0; i < size; i++) coordinates[i] = all[draw * size + i];
    transform.constrain(coordinates, values);
    for (let i = 0; i < size; i++) columns[i][draw] = values[i];
  }
  return columns;
}

/** The draws of every parameter and derived quantity that varies and is finite in all of them. */
function quantitiesOf(
  assessment: Assessment,
  recipe: Recipe,
  columns: readonly Float64Array[],
): [string, Float64Array][] {
  const problem = givenProblem(assessment);
  const { noise, free } = problem;
  const sampled = new Map(sampledParameters(problem, recipe).map(([{ name }], i) => [name, columns[i]]));
  const { parameters, computed } = noise ?? problem;
  const pointAt = (draw: number): number[] => {
    const point = columns.map((column) => column[draw]);
    return noise
      ? jointPoint(noise, point.slice(0, free.length), recipe.held?.values ?? point.slice(free.length))
      : point;
  };
  return parameters.all.flatMap((parameter): [string, Float64Array][] => {
    const own = sampled.get(parameter.name);
    if (own) return [[parameter.name, own]];
    const quantity = computed.get(parameter);
    const values = quantity && columns[0].map((_, draw) => quantity.value(pointAt(draw)));
    return values?.every(Number.isFinite) && values.some((value) => value !== values[0])
      ? [[parameter.name, values]]
      : [];
  });
}
