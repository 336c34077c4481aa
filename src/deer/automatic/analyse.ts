import type { Context } from "../../backends/context.ts";
import { brief } from "../../base/words.ts";
import { fitDeerJob } from "../fit.ts";
import type { DeerSettings, TraceSettings } from "../job.ts";
import { describeDistances, gridOf } from "../model/grid.ts";
import type { ModelSource } from "../physics/formulas.ts";
import { prepareTrace } from "../prepare.ts";
import { checkDeerJob } from "../schema.ts";
import type { AnalysisRequest, Decision, DeerAnalysis } from "./analysis.ts";
import { fittingGrid, widestGrid } from "./distances.ts";
import { finalPlan } from "./final-plan.ts";
import { addPathways, zeroTimeOf } from "./pathways.ts";
import { describePreparation, GIVEN, maskArtefacts, withoutFirstPoints } from "./preparation.ts";
import { chooseSmoothing, compactnessWeight } from "./smoothing.ts";
import { checkDelays, withMainPathway } from "./timing.ts";
import { amend, jobOf, type Plan, type Trial, tryPlan } from "./trial.ts";
import { hasModulation, verdictOf } from "./verdict.ts";

/** While the model is being chosen, α is this many times the noise: light smoothing, so that misfit is the model's. */
const TRIAL_SMOOTHING = 50;
/** The α that gives the best curve gives bands that are too narrow: they take this share of it. */
const BAND_SMOOTHING = 0.1;

/** Decides from the trace alone how to fit it, and fits it so. Whatever the request sets is kept. */
export async function analyseDeer(request: AnalysisRequest, context: Context = {}): Promise<DeerAnalysis> {
  const began = performance.now();
  const { trace: given, ...wishes } = request;
  checkDeerJob({ version: 1, kind: "deer", ...wishes, traces: [given] });
  // A given grid is first used after most of the work, so a bad one is refused here.
  if (wishes.r) gridOf(wishes.r);
  const { plan, decisions, modulated } = await decide(request, context);
  const result = await fitDeerJob(jobOf(plan), context);
  const verdict = verdictOf(result, modulated);
  // Without modulation, whatever else could be said of the distances is beside the point.
  const warnings = [...(verdict.code === "good" ? [] : [verdict]), ...(modulated ? result.warnings : [])];
  const execution = { ...result.execution, milliseconds: performance.now() - began };
  return {
    ...result,
    warnings,
    execution,
    verdict,
    decisions,
    // The analysis decides only text. A function that the request gave comes back as it is.
    settings: plan.settings as DeerSettings,
    traceSettings: plan.trace as TraceSettings,
  };
}

async function decide(
  request: AnalysisRequest,
  { signal, onProgress }: Context,
): Promise<{ plan: Plan; decisions: Decision[]; modulated: boolean }> {
  const {
    trace: { name, t, real, imaginary, pulseProgram, ...own },
    ...wishes
  } = request;
  const step = (fraction: number): void => onProgress?.({ stage: "Analysing", fraction });
  const prepared = prepareTrace(request.trace);
  const { background, g, excbandwidth, orisel, gridsize } = wishes;
  const bare: Plan = {
    data: { name, t, real, imaginary, pulseProgram },
    trace: { ...own, timeUnit: prepared.timeUnit },
    settings: { background, g, excbandwidth, orisel, gridsize, antialias: true, zeroEdges: true },
  };
  const timing = checkDelays(bare, prepared);
  const rough = amend(withMainPathway(withoutFirstPoints(bare, prepared), prepared, timing), {
    r: widestGrid(prepared, timing.zeroTime),
    penalties: [
      {
        term: "compactness",
        weight: compactnessWeight(
          Math.max(prepared.noise, 1e-4),
          prepared.t[prepared.t.length - 1] - timing.zeroTime,
        ),
      },
    ],
    regparam: TRIAL_SMOOTHING * Math.max(prepared.noise, 1e-4),
  });

  step(0);
  const first = await maskArtefacts(await tryPlan(rough, undefined, signal), own.exclude ?? [], signal);
  const modulated = await hasModulation(first.trial, signal);
  step(0.25);
  const pathways = await addPathways(first.trial, timing, signal);
  // A further pathway can explain points that looked like a glitch.
  const mask = await maskArtefacts(pathways.trial, own.exclude ?? [], signal);
  step(0.6);
  const shaped = await shapeDistribution(mask.trial, wishes, signal);
  step(0.9);
  const { plan, decision: zeroTime } = finalPlan(shaped.trial, timing, pathways.extras, own, wishes);
  const decisions = [
    ...describePreparation(request, prepared),
    mask.decision,
    zeroTime,
    timing.decision,
    pathways.decision,
    describeBackground(own.background ?? background),
    ...shaped.decisions,
  ];
  return { plan, decisions, modulated };
}

function describeBackground(background: ModelSource | undefined): Decision {
  const reason = "Spins spread evenly through a frozen solution. Choose another for membranes, or for RIDME.";
  return {
    topic: "Background",
    choice: typeof background === "function" ? "A function" : (background ?? "hom3d"),
    reason: background === undefined ? reason : GIVEN,
  };
}

/** The grid, then α. The parameters follow α and α them, so it is chosen twice. */
async function shapeDistribution(
  from: Trial,
  wishes: DeerSettings<ModelSource>,
  signal?: AbortSignal,
): Promise<{ trial: Trial; decisions: Decision[] }> {
  const grid = fittingGrid(from, zeroTimeOf(from));
  const r = wishes.r ?? grid.r;
  // The same roughness costs the same on any grid when α goes with the step to the power −3/2.
  const plan = amend(from.plan, {
    r,
    regparam: from.fit.solution.alpha * (from.model.grid.step / gridOf(r).step) ** 1.5,
  });
  const fine = `${r}` === `${from.plan.settings.r}` ? from : await tryPlan(plan, from, signal);
  const smoothed = await tryPlan(
    amend(plan, { regparam: await chooseSmoothing(fine, signal) }),
    fine,
    signal,
  );
  const regparam = await chooseSmoothing(smoothed, signal);
  const smoothing =
    "From a Bayesian information criterion, which keeps a feature only if it clearly improves the fit.";
  const compactness =
    "Set from the noise and the length of the trace. It gives to the background what a long distance would explain no better.";
  return {
    trial: { ...smoothed, plan: amend(plan, { regparam, bandSmoothing: BAND_SMOOTHING }) },
    decisions: [
      wishes.r
        ? given("Distances", describeDistances(r))
        : { topic: "Distances", choice: describeDistances(r), reason: grid.reason },
      wishes.regparam === undefined
        ? { topic: "Smoothing", choice: `α = ${brief(regparam)}`, reason: smoothing }
        : given("Smoothing", `${wishes.regparam}`),
      wishes.penalties
        ? given("Compactness", "The given penalties")
        : {
            topic: "Compactness",
            choice: `Weight ${plan.settings.penalties?.[0].weight}`,
            reason: compactness,
          },
    ],
  };
}

const given = (topic: Decision["topic"], choice: string): Decision => ({ topic, choice, reason: GIVEN });
