/**
 * With several inputs a wave has a frequency along each, and the cost falls only where all are nearly right. Starts
 * seldom hit that, so the best minimum's waves are retuned from a periodogram over all their axes.
 */
import type { Random } from "../../numerics/random.ts";
import { areEqual, centred, slopeOf } from "../../numerics/vector.ts";
import { improves, sameCost } from "../../solve/multistart.ts";
import { toPositions } from "../../solve/periodogram.ts";
import { samplingOf } from "../../solve/sampling.ts";
import type { Candidate } from "../../solve/separation.ts";
import { type Axis, gridSizes, strongestWaveVectors } from "../../solve/wave-vectors.ts";
import { QUARTERS } from "./frequencies.ts";
import type { CurveLandscape } from "./landscape.ts";
import { PLANE_WAVES, WELL_EXPLAINED } from "./policy.ts";
import type { SeriesModel } from "./series-model.ts";
import { complete, opened } from "./starts.ts";
import { type AngleProbe, Wave } from "./wave.ts";

type Point = readonly number[];

/** Angles that are scanned together, and the way to give them so many cycles along each of their axes. */
interface Plane {
  readonly probes: readonly AngleProbe[];
  readonly positions: readonly Float64Array[];
  readonly cycles: readonly number[];
  tune(point: Point, cycles: readonly number[]): Point | undefined;
}

/** The wave vectors that are descended from, and the draws of the other parameters that each is screened with. */
const DESCENTS = 4;
const DRAWS = 4;

/** Each frequency has a parameter of its own, as in k₁x₁ + k₂x₂ or x₁/λ₁ + x₂/λ₂. */
function planeOfWaves(waves: readonly Wave[]): Plane {
  return {
    probes: [...new Set(waves.map(({ probe }) => probe))],
    positions: waves.map(({ positions }) => positions),
    cycles: waves.map(({ ownCycles }) => ownCycles),
    tune: (point, cycles) =>
      waves.reduce((tuned: Point | undefined, wave, axis) => {
        // A power of the parameter cannot be solved for exactly no cycles.
        const own = wave.withCycles(wave.cycles - wave.ownCycles + (cycles[axis] || 0.05));
        return own && tuned?.with(wave.column, own[wave.column]);
      }, point),
  };
}

/** Any other angle, such as k·(x₁ cos θ + x₂ sin θ), is made to follow a plane wave in the inputs as best it can. */
function planeOfInputs(model: SeriesModel, probe: AngleProbe, at: Point): Plane {
  const positions = model.series.rows.x.map(toPositions).filter(([first]) => Number.isFinite(first));
  return {
    probes: [probe],
    positions,
    cycles: positions.map((places) => slopeOf(centred(places), probe.turns.values(at))),
    tune: (point, cycles) =>
      probe.following(point, (row) =>
        cycles.reduce((sum, count, axis) => sum + count * positions[axis][row], 0),
      ),
  };
}

function planesOf(model: SeriesModel, point: Point): Plane[] {
  const singles: Wave[] = [];
  const planes = model.probes.flatMap((probe) => {
    const waves = probe.frequencyColumns(point).map((column) => new Wave(probe, point, column));
    if (waves.length === 0) return [];
    if (waves.length < probe.shapeColumns(point).length) return planeOfInputs(model, probe, point);
    if (waves.length === 1 && !singles.some(({ positions }) => areEqual(positions, waves[0].positions)))
      singles.push(waves[0]);
    return planeOfWaves(waves);
  });
  // A product of waves along different inputs is a sum of plane waves.
  if (singles.length > 1) planes.push(planeOfWaves(singles));
  return planes.filter(({ positions }) => positions.length <= PLANE_WAVES.mostAxes);
}

function axesOf({ positions }: Plane): (Axis & { readonly isGrid: boolean })[] {
  return positions.map((places) => {
    const { isGrid, nyquist } = samplingOf(places.toSorted(), 0);
    const unevenCycles = PLANE_WAVES.cyclesARow * places.length ** (1 / positions.length);
    return { positions: places, isGrid, mostCycles: isGrid ? nyquist : unevenCycles };
  });
}

/** The best of the point's quarter turns, for one angle after another. */
async function inPhase(landscape: CurveLandscape, { probes }: Plane, point: Point): Promise<Candidate> {
  let best = await landscape.best([point]);
  for (const probe of probes) {
    const from = best.point;
    const [phase] = probe.phaseColumns(from);
    if (phase === undefined) continue;
    best = await landscape.best(QUARTERS.map((turns) => probe.slipped(from, phase, turns) ?? from));
  }
  return best;
}

const hasSeveralInputs = ({ series }: SeriesModel): boolean => series.rows.x.length > 1;

/** A minimum that is better than `from` by another wave vector, if the periodogram of its residuals leads to one. */
export async function betterPlaneWave(
  landscape: CurveLandscape,
  from: Candidate | undefined,
  random: Random,
): Promise<Candidate | undefined> {
  const [model] = landscape.models;
  if (!from || landscape.problem.series.length > 1 || !model || !hasSeveralInputs(model)) return undefined;
  let best = from;
  for (const plane of planesOf(model, from.point)) {
    const isPlainlyRight = model.probes.length === 1 && best.cost < WELL_EXPLAINED * model.scales().power;
    const axes = axesOf(plane);
    const sizes = gridSizes(axes, isPlainlyRight ? PLANE_WAVES.cells.quick : PLANE_WAVES.cells.thorough);
    // A wrong wave may have bent the rest of the model, such as its envelope, out of shape.
    const rest = model.sought.filter(
      (column) => !model.probes.some(({ columns }) => columns.includes(column)),
    );
    const draws = Array.from({ length: rest.length > 0 ? DRAWS : 0 }, () =>
      complete(landscape, opened(best.point, rest), random),
    );
    const starts: Candidate[] = [];
    for (const cycles of strongestWaveVectors(model.scales(best).signal, axes, sizes)) {
      for (const sign of [1, -1]) {
        for (const point of [best.point, ...draws]) {
          const tuned = plane.tune(
            point,
            cycles.map((count) => sign * count),
          );
          if (tuned) starts.push(await inPhase(landscape, plane, tuned));
        }
      }
    }
    for (const start of starts.sort((a, b) => a.cost - b.cost).slice(0, DESCENTS)) {
      const minimum = start.cost < Infinity ? await landscape.descend(start.point) : start;
      if (improves(minimum, best)) best = minimum;
    }
  }
  return best === from ? undefined : best;
}

/** On a grid, such as an image, whole cycles for each step change no row. Of those equal fits, the slowest. */
export async function slowestAlias(landscape: CurveLandscape, from: Candidate): Promise<Candidate> {
  let best = from;
  for (const model of landscape.models.filter(hasSeveralInputs)) {
    for (const plane of planesOf(model, best.point)) {
      const cycles = axesOf(plane).map(({ isGrid, mostCycles }, axis) => {
        const [own, period] = [plane.cycles[axis], 2 * mostCycles];
        return isGrid && period > 0 ? own - period * Math.round(own / period) : own;
      });
      let point = areEqual(cycles, plane.cycles) ? undefined : plane.tune(best.point, cycles);
      for (const probe of plane.probes) point &&= probe.inStepWith(point, best.point);
      if (point === undefined || !landscape.isWithinBounds(point)) continue;
      const alias = await landscape.descend(point);
      if (alias.cost < best.cost || sameCost(alias.cost, best.cost)) best = alias;
    }
  }
  return best;
}
