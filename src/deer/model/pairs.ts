import { addScaled, combineRows, fromRows, type Matrix, rowOf, zeros } from "../../numerics/matrix.ts";
import { dot, sumOf } from "../../numerics/vector.ts";
import type { DeerSettings } from "../job.ts";
import { type Declarations, type Declared, declare, type Values } from "../physics/declaration.ts";
import { componentsOf, type Distribution } from "../physics/distributions.ts";
import type { ModelSource } from "../physics/formulas.ts";
import { DipolarKernel } from "../physics/kernel.ts";
import { fractionsOf, needsSumRule } from "./fractions.ts";
import type { Grid } from "./grid.ts";
import { findDistribution, NONPARAMETRIC } from "./lookup.ts";
import { evolutionTimes, type Pathway, type Pathways, unmodulatedShare } from "./pathways.ts";
import type { Intramolecular, SpinSystem, State } from "./system.ts";

/** A state's density on the grid, not normalised. */
export function densityOf({ offset, count, shapes }: State, values: Values, x: Float64Array): Float64Array {
  const own = x.subarray(offset, offset + count);
  return shapes ? combineRows(shapes(values), own) : own;
}

/** As in DeerLab, the components are scaled together so that amplitudes of 1 give unit area. */
export function shapesOf(
  distribution: Distribution,
  { r, weights }: Grid,
  suffix: string,
  binned: boolean,
): (values: Values) => Matrix {
  const names = Object.keys(distribution.parameters);
  let last: { key: string; shapes: Matrix } | undefined;
  return (values) => {
    const own = names.map((name) => values[name + suffix]);
    if (last?.key !== `${own}`) {
      const components = componentsOf(
        distribution,
        r,
        Object.fromEntries(names.map((name, k) => [name, own[k]])),
        binned,
      );
      const area = components.reduce((sum, component) => sum + dot(component, weights), 0);
      last = {
        key: `${own}`,
        shapes: fromRows(components.map((component) => component.map((density) => density / area))),
      };
    }
    return last.shapes;
  };
}

/** Two spins, in one state or a mixture of several. */
export class SpinPairs implements SpinSystem {
  readonly parameters: Declarations;
  readonly states: readonly State[];
  readonly grid: Grid;
  readonly kernel: DipolarKernel;
  /** And not only simulated. */
  readonly isFitted: boolean;

  constructor(settings: DeerSettings<ModelSource>, grid: Grid, isFitted: boolean) {
    const sources = [settings.distribution ?? NONPARAMETRIC].flat();
    const parameters: Record<string, Declared> = {};
    let offset = 0;
    this.states = sources.map((source, index) => {
      const suffix = sources.length === 1 ? "" : `_${"ABCDEFGH"[index]}`;
      const distribution = findDistribution(source);
      for (const [name, declared] of Object.entries(distribution?.parameters ?? {}))
        parameters[name + suffix] = declared;
      const amplitudes = (distribution?.amplitudes ?? []).map((name) => name + suffix);
      const count = distribution ? Math.max(1, amplitudes.length) : grid.r.length;
      offset += count;
      return {
        suffix,
        offset: offset - count,
        count,
        amplitudes,
        shapes: distribution && shapesOf(distribution, grid, suffix, isFitted),
      };
    });
    this.parameters = parameters;
    this.grid = grid;
    this.isFitted = isFitted;
    this.kernel = new DipolarKernel(grid.r, settings);
  }

  observe(pathways: Pathways, position: number): Intramolecular {
    return new PairSignal(this, pathways, position);
  }
}

/** Λ₀ + Σ λₚ K₀(δₚ(t − tₚ), r), integrated over the distribution. */
class PairSignal implements Intramolecular {
  readonly parameters: Declarations;
  private readonly system: SpinPairs;
  private readonly routes: Pathways;
  /** Differencing in an amplitude or the background leaves each pathway's oscillation as it was. */
  private remembered = {
    t: undefined as unknown,
    masses: new Float64Array(0) as Float64Array,
    curves: new Map<string, Float64Array>(),
  };

  constructor(system: SpinPairs, pathways: Pathways, position: number) {
    this.system = system;
    this.routes = pathways;
    const { states } = system;
    const fractions = states.slice(0, -1).map(({ suffix }, index): [string, Declared] => {
      // Equal starts would leave nothing to tell the states apart, so each trace leans to another.
      const weights = states.map(
        (_, k) => 0.25 + Math.max(0, 1 - Math.abs(position * (states.length - 1) - k)),
      );
      const start = weights[index] / sumOf(weights);
      return [
        `fraction${suffix}`,
        { ...declare(`Fraction in state ${suffix.slice(1)}`, "", start, 0, 1), typical: 0.3 },
      ];
    });
    this.parameters = { ...pathways.amplitudes, ...pathways.timing, ...Object.fromEntries(fractions) };
  }

  pathways(values: Values): Pathway[] {
    return this.routes.at(values);
  }

  unmodulated(values: Values): number {
    return unmodulatedShare(this.pathways(values));
  }

  fractions(values: Values): number[] {
    const { states, isFitted } = this.system;
    return fractionsOf(states, values, isFitted && needsSumRule(states));
  }

  basis(t: Float64Array, values: Values, scale: Float64Array): Matrix {
    const { states, grid, kernel } = this.system;
    const parts = this.pathways(values).map((pathway) => ({
      times: evolutionTimes(t, pathway),
      factors: grid.weights.map((weight) => weight * pathway.amplitude),
    }));
    const level = this.unmodulated(values);
    const first = kernel.combined(parts, { offset: grid.weights.map((weight) => level * weight), scale });
    if (states.length === 1 && states[0].shapes === undefined) return first;

    const last = states[states.length - 1];
    const basis = zeros(last.offset + last.count, t.length);
    const fractions = this.fractions(values);
    states.forEach(({ offset, count, shapes }, index) => {
      const rows = shapes?.(values);
      for (let k = 0; k < count; k++)
        addScaled(
          rowOf(basis, offset + k),
          fractions[index],
          rows ? combineRows(first, rowOf(rows, k)) : rowOf(first, k),
        );
    });
    return basis;
  }

  signal(t: Float64Array, values: Values, x: Float64Array): Float64Array {
    const { level, oscillations } = this.parts(t, values, x);
    const signal = new Float64Array(t.length).fill(level);
    for (const [amplitude, curve] of oscillations) addScaled(signal, amplitude, curve);
    return signal;
  }

  contributions(t: Float64Array, values: Values, x: Float64Array): Float64Array[] {
    const { level, oscillations } = this.parts(t, values, x);
    return oscillations.map(([amplitude, curve]) => curve.map((value) => level + amplitude * value));
  }

  private parts(
    t: Float64Array,
    values: Values,
    x: Float64Array,
  ): { level: number; oscillations: [number, Float64Array][] } {
    const { states, grid, kernel } = this.system;
    const density = new Float64Array(grid.r.length);
    for (const [index, fraction] of this.fractions(values).entries())
      addScaled(density, fraction, densityOf(states[index], values, x));
    const masses = density.map((value, j) => value * grid.weights[j]);
    if (
      this.remembered.t !== t ||
      masses.some((mass, j) => mass !== this.remembered.masses[j]) ||
      this.remembered.curves.size > 64
    ) {
      this.remembered = { t, masses, curves: new Map() };
    }
    const { curves } = this.remembered;
    const oscillations = this.pathways(values).map((pathway): [number, Float64Array] => {
      const key = `${pathway.time} ${pathway.harmonic}`;
      const curve = curves.get(key) ?? kernel.sum(evolutionTimes(t, pathway), masses);
      curves.set(key, curve);
      return [pathway.amplitude, curve];
    });
    return { level: this.unmodulated(values) * dot(density, grid.weights), oscillations };
  }
}
