import type { Estimate } from "../../inference/estimate.ts";
import { argMax } from "../../numerics/vector.ts";
import { lastFraction, summingToOne } from "../model/fractions.ts";
import type { DipolarModel } from "../model/model.ts";
import { amplitudeBounds } from "../model/problem.ts";
import type { Bands, DeerResult, DistanceDistribution } from "../result.ts";
import { MOMENTS, type Quantities } from "./quantities.ts";
import type { Spread } from "./spread.ts";

type Named = [name: string, estimate: DeerResult["parameters"][string]];

/** Reads estimates and bands off the vector of quantities. */
export class EstimateReader {
  private readonly model: DipolarModel;
  private readonly quantities: Quantities;
  private readonly values: Float64Array;
  private readonly spread: Spread;
  private readonly level: number;

  constructor(model: DipolarModel, quantities: Quantities, values: Float64Array, spread: Spread) {
    this.model = model;
    this.quantities = quantities;
    this.values = values;
    this.spread = spread;
    this.level = model.job.level ?? 0.95;
  }

  /** An interval ends at the parameter's bounds. */
  private estimate(
    stretch: string,
    position: number,
    role: Estimate["role"],
    lower: number = -Infinity,
    upper: number = Infinity,
  ): Estimate {
    const entry = this.quantities.range(stretch)[0] + position;
    const value = this.values[entry];
    const stderr = this.spread.deviation(entry);
    const bootstrap = stderr > 0 &&
      this.spread.bootstrap && { bootstrap: this.spread.bootstrap(entry, this.level) };
    if (role === "free" && (value === lower || value === upper)) {
      const atBound = value === lower ? "lower" : "upper";
      return { value, stderr: null, ci: null, role, atBound, ...bootstrap };
    }
    if (role === "fixed" || !(stderr > 0 && stderr < Infinity))
      return { value, stderr: null, ci: null, role };
    const [low, high] = this.spread.interval(entry, this.level);
    return { value, stderr, ci: [Math.max(low, lower), Math.min(high, upper)], role, ...bootstrap };
  }

  parameters(): DeerResult["parameters"] {
    const { parameters, declared, system, traces, job } = this.model;
    const rest = lastFraction(system.states, job);
    const nonlinear = parameters.all.map((parameter, position): Named => {
      const { name, role, lower, upper } = parameter;
      const isLastFraction = name.split("@")[0] in rest;
      const limits = role === "free" ? [lower, upper] : isLastFraction ? [0, 1] : [];
      const unit = declared.get(parameter)?.unit ?? "";
      return [name, { ...this.estimate("parameters", position, role, ...limits), unit }];
    });
    const unitless = (name: string, estimate: Estimate): Named => [name, { ...estimate, unit: "" }];
    const linear = system.states.flatMap(({ amplitudes }, state) => [
      ...amplitudes.map((name, k) => {
        const role = job.fix?.[name] === undefined ? "free" : "fixed";
        return unitless(name, this.estimate(`amplitudes ${state}`, k, role, ...amplitudeBounds(job, name)));
      }),
      ...amplitudes.map((name, k) =>
        unitless(name.replace("amp", "share"), this.estimate(`shares ${state}`, k, "derived", 0, 1)),
      ),
    ]);
    const scales = traces.map((_, index) =>
      unitless(parameters.qualify("scale", index), this.estimate("scales", index, "derived")),
    );
    const isDerived = ([, { role }]: Named): boolean => role === "derived";
    const estimates = Object.fromEntries([
      ...nonlinear.filter((entry) => !isDerived(entry)),
      ...linear,
      ...scales,
      ...nonlinear.filter(isDerived),
    ]);
    return summingToOne(system.states, parameters, estimates);
  }

  curve(stretch: string, least: number = -Infinity): Bands & { y: Float64Array } {
    const [from, to] = this.quantities.range(stretch);
    const y = this.values.slice(from, to);
    const [wide, narrow] = [0.95, 0.5].map((level) =>
      Array.from(y, (_, i) => this.spread.interval(from + i, level)),
    );
    const side = (intervals: typeof wide, end: number): Float64Array =>
      Float64Array.from(intervals, (interval) => Math.max(least, interval[end]));
    return {
      y,
      lower: side(wide, 0),
      upper: side(wide, 1),
      lower50: side(narrow, 0),
      upper50: side(narrow, 1),
    };
  }

  distribution(state: number): DistanceDistribution {
    const { r } = this.model.grid;
    const { y: P, ...bands } = this.curve(`P ${state}`, 0);
    const [mean, width, median, mode] = MOMENTS.map((name, k) => {
      const [lower, upper] = name === "width" ? [0, Infinity] : [r[0], r[r.length - 1]];
      return this.estimate(`moments ${state}`, k, "derived", lower, upper);
    });
    return { r, P, ...bands, moments: { mean, median, mode: this.withRivalPeaks(mode, P, state), width } };
  }

  /** The slope of the mode says nothing of another peak that may really be the higher, so its interval takes those in. */
  private withRivalPeaks(mode: Estimate, P: Float64Array, state: number): Estimate {
    if (mode.ci === null) return mode;
    const { r } = this.model.grid;
    const [from] = this.quantities.range(`P ${state}`);
    const reach = (j: number): number => this.spread.interval(from + j, this.level)[1] - P[j];
    const top = argMax(P);
    const rivals = r.filter(
      (_, j) =>
        j !== top && P[j] > P[j - 1] && P[j] >= P[j + 1] && P[top] - P[j] < Math.hypot(reach(top), reach(j)),
    );
    return { ...mode, ci: [Math.min(mode.ci[0], ...rivals), Math.max(mode.ci[1], ...rivals)] };
  }
}
