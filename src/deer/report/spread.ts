import { summariseSamples } from "../../inference/bootstrap.ts";
import type { BootstrapEstimate } from "../../inference/estimate.ts";
import type { SeparableCovariance } from "../../inference/separable.ts";
import { studentFactor } from "../../numerics/distributions.ts";
import { fromRows, joined, rowOf, transposed } from "../../numerics/matrix.ts";
import { extent, quantile } from "../../numerics/vector.ts";
import { differentiate } from "../../solve/linear/separable.ts";
import type { DipolarModel } from "../model/model.ts";
import type { DeerFit } from "../model/problem.ts";
import type { Quantities } from "./quantities.ts";

/** The uncertainty of each entry of the vector of `Quantities`. NaN where there is none to give. */
export interface Spread {
  deviation(entry: number): number;
  interval(entry: number, level: number): readonly [number, number];
  bootstrap?(entry: number, level: number): BootstrapEstimate;
}

export function noSpread(values: Float64Array): Spread {
  return { deviation: () => NaN, interval: (entry) => [values[entry], values[entry]] };
}

/** By the delta method. */
export function covarianceSpread(
  model: DipolarModel,
  fit: DeerFit,
  quantities: Quantities,
  values: Float64Array,
  covariance: SeparableCovariance,
): Spread {
  const {
    point,
    solution: { x },
    problem,
  } = fit;
  const inPoint = differentiate(problem, point, (at) => quantities.at(at, x));
  const withoutFits = quantities.withoutFits(point);
  const bases = model.job.plots
    ? model.traces.map(({ trace }, index) => model.basis(index, trace.t, point))
    : [];
  const step = 1e-7 * (extent(x)[1] || 1);
  const here = withoutFits(x);
  const inLinear = Array.from(x, (value, j) =>
    joined([
      withoutFits(x.with(j, value + step)).map((moved, entry) => (moved - here[entry]) / step),
      ...bases.map((basis) => rowOf(basis, j)),
    ]),
  );
  const deviations = covariance.variances(inPoint, transposed(fromRows(inLinear))).map(Math.sqrt);
  const factors = new Map<number, number>();
  return {
    deviation: (entry) => deviations[entry],
    interval: (entry, level) => {
      const factor = factors.get(level) ?? studentFactor(level, Math.max(1, covariance.dof));
      factors.set(level, factor);
      return [values[entry] - factor * deviations[entry], values[entry] + factor * deviations[entry]];
    },
  };
}

export function withUndetermined(spread: Spread, entries: ReadonlySet<number>): Spread {
  return {
    deviation: (entry) => (entries.has(entry) ? NaN : spread.deviation(entry)),
    interval: (entry, level) => (entries.has(entry) ? [NaN, NaN] : spread.interval(entry, level)),
  };
}

/** By percentiles. What the covariance finds undetermined stays so: every refit would leave it where it started. */
export function sampledSpread(samples: readonly Float64Array[], dof: number, analytic: Spread): Spread {
  const byEntry = transposed(fromRows(samples));
  for (let entry = 0; entry < byEntry.rows; entry++) rowOf(byEntry, entry).sort();
  const isKnown = (entry: number): boolean => !Number.isNaN(analytic.deviation(entry));
  const bootstrap = (entry: number, level: number): BootstrapEstimate =>
    summariseSamples(rowOf(byEntry, entry), level, dof);
  return {
    deviation: (entry) => (isKnown(entry) ? bootstrap(entry, 0.95).stderr : NaN),
    interval: (entry, level) => {
      const sorted = rowOf(byEntry, entry);
      return isKnown(entry)
        ? [quantile(sorted, (1 - level) / 2), quantile(sorted, (1 + level) / 2)]
        : [NaN, NaN];
    },
    bootstrap,
  };
}
