import { Cache } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, fromRows, type Matrix } from "../../numerics/matrix.ts";
import type { Rule } from "../../numerics/quadrature.ts";
import type { DeerSettings } from "../job.ts";
import type { Grid } from "../model/grid.ts";
import { NONPARAMETRIC } from "../model/lookup.ts";
import { evolutionTimes, type Pathway, type Pathways, unmodulatedShare } from "../model/pathways.ts";
import type { Intramolecular, SpinSystem, State } from "../model/system.ts";
import type { Declarations, Values } from "../physics/declaration.ts";
import type { ModelSource } from "../physics/formulas.ts";
import { DipolarKernel, dipolarConstant } from "../physics/kernel.ts";
import {
  declareDistances,
  type Gaussian,
  gaussianOf,
  latticeOf,
  marginalOf,
  meanDensity,
  pairRule,
} from "./distances.ts";
import {
  type Corner,
  type Lines,
  linesOf,
  type Nodes,
  nodesOf,
  smoothStep,
  threeSpinSignal,
} from "./three-spins.ts";
import { type Topology, topologyOf } from "./topology.ts";

const NODES_PER_ORIENTATION = 8;
/** In rad nm³: 150 µs for free electrons. */
const MOST_VOLUME = 5e4;
const lattices = new Cache<Rule>(16);
const nodeSets = new Cache<Nodes>(3);

/** Refuses the settings that would be ignored with this number of spins. */
export function checkSpins(settings: DeerSettings<ModelSource>): void {
  const { spins = 2, distribution = NONPARAMETRIC, g, triangles = [], penalties = [] } = settings;
  const refuse = (reason: string): never => {
    throw new InputError("invalid", `With ${spins} spins, ${reason}.`);
  };
  if (spins === 2) {
    if (triangles.length > 0) refuse("there are no triangles. Set spins to 3 or more");
    return;
  }
  if (distribution !== NONPARAMETRIC)
    refuse("the distances follow a multivariate Gaussian. Leave the distribution out");
  if (settings.orisel !== undefined) refuse("orientation selection is not modelled. Leave orisel out");
  if (settings.excbandwidth !== undefined)
    refuse("a limited bandwidth is not modelled. Leave excbandwidth out");
  if (typeof g === "object" && g[0] !== g[1]) refuse("all have the same g value. Give one");
  if (settings.regularise === true || (typeof settings.regparam === "number" && settings.regparam > 0))
    refuse("the distribution is parametric, so there is nothing to regularise");
  if (penalties.some(({ term }) => term === "smoothness"))
    refuse("the Gaussians are smooth already. Leave the smoothness penalty out");
}

/** Three or more spins. Their one state is the mean distribution of all distances, and x its scale. */
export class SpinCluster implements SpinSystem {
  readonly parameters: Declarations;
  readonly states: readonly State[];
  readonly settings: DeerSettings<ModelSource>;
  readonly spins: number;
  readonly topology: Topology;
  private readonly lines: Cache<Lines>;

  constructor(settings: DeerSettings<ModelSource>, grid: Grid) {
    this.settings = settings;
    this.spins = settings.spins ?? 3;
    this.topology = topologyOf(this.spins, settings.triangles);
    const { pairs, triangles, allTriangles } = this.topology;
    this.lines = new Cache(2 * triangles.length + 1);
    this.parameters = declareDistances(pairs);
    const shapes = (values: Values): Matrix =>
      fromRows([meanDensity(gaussianOf(pairs.length, values), allTriangles, grid)]);
    this.states = [{ suffix: "", offset: 0, count: 1, amplitudes: [], shapes }];
  }

  observe(pathways: Pathways): Intramolecular {
    return new ClusterSignal(this, pathways);
  }

  linesOf(triangle: Gaussian): Lines {
    const count = NODES_PER_ORIENTATION * (this.settings.gridsize ?? 1000);
    const nodes = nodeSets.get(`${count}`, () => nodesOf(count));
    return this.lines.get(JSON.stringify(triangle), () =>
      linesOf(triangle, nodes, dipolarConstant(this.settings)),
    );
  }
}

/** A curve that the pathways at these two positions make together; the same twice for a pathway alone. */
type Term = readonly [first: number, second: number, amplitude: number, curve: Float64Array];

/** (1/N) Σᵢ Πⱼ [Λᵢⱼ + Σ λₚ cos …], multiplied out as far as products of two cosines. */
class ClusterSignal implements Intramolecular {
  readonly parameters: Declarations;
  private readonly cluster: SpinCluster;
  private readonly routes: Pathways;
  /** Differencing in one parameter leaves most curves as they were. */
  private readonly curves = new WeakMap<Float64Array, Cache<Float64Array>>();

  constructor(cluster: SpinCluster, routes: Pathways) {
    this.cluster = cluster;
    this.routes = routes;
    const { topology, settings } = cluster;
    const amplitudes = Object.entries(routes.amplitudes).flatMap(([name, declared]) => {
      const meaning = name === "mod" ? "Modulation depth of one pair" : declared.meaning;
      return settings.samespins === false
        ? topology.pairs.map((_, q) => [
            `${name}_${q + 1}`,
            { ...declared, meaning: `${meaning}, distance ${q + 1}` },
          ])
        : [[name, { ...declared, meaning }]];
    });
    this.parameters = { ...Object.fromEntries(amplitudes), ...routes.timing };
  }

  /** The pathways of each distance. */
  private byPair(values: Values): Pathway[][] {
    const { topology, settings } = this.cluster;
    const names = Object.keys(this.routes.amplitudes);
    const common = this.routes.at(values);
    return topology.pairs.map((_, q) =>
      settings.samespins === false
        ? common.map((pathway, p) => ({ ...pathway, amplitude: values[`${names[p]}_${q + 1}`] }))
        : common,
    );
  }

  pathways(values: Values): Pathway[] {
    const all = this.byPair(values);
    return all[0].map((pathway, p) => ({
      ...pathway,
      amplitude: all.reduce((sum, own) => sum + own[p].amplitude, 0) / all.length,
    }));
  }

  /** Σ over the spins that all of these distances end at, of the chance that their other partners stay unpumped. */
  private undisturbed(all: readonly Pathway[][], distances: readonly number[]): number {
    const { spins, topology } = this.cluster;
    let sum = 0;
    for (let spin = 0; spin < spins; spin++) {
      if (!distances.every((q) => topology.pairs[q].includes(spin))) continue;
      sum += topology.pairs.reduce(
        (product, pair, q) =>
          pair.includes(spin) && !distances.includes(q) ? product * unmodulatedShare(all[q]) : product,
        1,
      );
    }
    return sum;
  }

  unmodulated(values: Values): number {
    return this.undisturbed(this.byPair(values), []) / this.cluster.spins;
  }

  fractions(): number[] {
    return [1];
  }

  basis(t: Float64Array, values: Values, scale: Float64Array): Matrix {
    return fromRows([this.signal(t, values, Float64Array.of(1)).map((value, i) => value * scale[i])]);
  }

  signal(t: Float64Array, values: Values, x: Float64Array): Float64Array {
    return this.total(t, values, x, this.terms(t, values));
  }

  contributions(t: Float64Array, values: Values, x: Float64Array): Float64Array[] {
    const terms = this.terms(t, values);
    return this.pathways(values).map((_, p) =>
      this.total(
        t,
        values,
        x,
        terms.filter(([first, second]) => first === p && second === p),
      ),
    );
  }

  private total(
    t: Float64Array,
    values: Values,
    [scale]: Float64Array,
    terms: readonly Term[],
  ): Float64Array {
    const signal = new Float64Array(t.length).fill(scale * this.unmodulated(values));
    for (const [, , amplitude, curve] of terms)
      addScaled(signal, (scale * amplitude) / this.cluster.spins, curve);
    return signal;
  }

  private terms(t: Float64Array, values: Values): Term[] {
    const all = this.byPair(values);
    const gaussian = gaussianOf(all.length, values);
    return [...this.pairTerms(t, gaussian, all), ...this.threeSpinTerms(t, gaussian, all)];
  }

  private remember(t: Float64Array, key: unknown, compute: () => Float64Array): Float64Array {
    const cache = this.curves.get(t) ?? new Cache<Float64Array>(1024);
    this.curves.set(t, cache);
    return cache.get(JSON.stringify(key), compute);
  }

  private pairTerms(t: Float64Array, gaussian: Gaussian, all: readonly Pathway[][]): Term[] {
    const { topology, settings } = this.cluster;
    const shape = JSON.stringify(gaussian);
    const fastest = Math.max(...all[0].map(({ harmonic }) => harmonic));
    const volume = Math.min(MOST_VOLUME, dipolarConstant(settings) * fastest * (t[t.length - 1] - t[0]));
    const lattice = lattices.get(`${volume}`, () => latticeOf(volume));
    return all.flatMap((pathways, q) =>
      pathways.map((pathway, p): Term => {
        const curve = this.remember(t, [q, p, pathway.time, shape], () => {
          const { r, masses } = pairRule(gaussian, topology.allTriangles, q, lattice);
          if (Number.isNaN(masses[0])) return t.map(() => NaN);
          return new DipolarKernel(r, settings).sum(evolutionTimes(t, pathway), masses);
        });
        return [p, p, pathway.amplitude * this.undisturbed(all, [q]), curve];
      }),
    );
  }

  private threeSpinTerms(t: Float64Array, gaussian: Gaussian, all: readonly Pathway[][]): Term[] {
    const { topology, settings } = this.cluster;
    const { minamp = 1e-3, samespins = true } = settings;
    const terms: Term[] = [];
    for (const sides of topology.triangles) {
      const triangle = marginalOf(gaussian, sides);
      for (const [p, one] of all[0].entries()) {
        for (const [q, other] of all[0].entries()) {
          for (const corners of samespins ? [CORNERS] : CORNERS.map((corner) => [corner])) {
            const [first, second] = [sides[corners[0][0]], sides[corners[0][1]]];
            const amplitude =
              all[first][p].amplitude * all[second][q].amplitude * this.undisturbed(all, [first, second]);
            if (!(amplitude > minamp)) continue;
            const curve = this.remember(t, [triangle, corners, p, q, one.time, other.time], () =>
              threeSpinSignal(this.cluster.linesOf(triangle), corners, [one, other], t),
            );
            // A term that appeared at once would be a step in the cost.
            terms.push([p, q, amplitude * smoothStep(2 * (amplitude / minamp - 1)), curve]);
          }
        }
      }
    }
    return terms;
  }
}

const CORNERS: readonly Corner[] = [
  [0, 1],
  [0, 2],
  [1, 2],
];
