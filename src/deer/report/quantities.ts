import { combineRows, joined } from "../../numerics/matrix.ts";
import { dot } from "../../numerics/vector.ts";
import type { DipolarModel } from "../model/model.ts";
import type { Ambiguity } from "./ambiguity.ts";
import { distanceQuantile, meanAndWidth, modeOf, normalised } from "./moments.ts";

export const MOMENTS = ["mean", "width", "median", "mode"] as const;

/**
 * Everything that a result reports with errors, as named stretches of one vector. The covariance differentiates
 * that vector and the bootstrap samples it, so both carry their errors to the same things.
 */
export class Quantities {
  readonly length: number;
  private readonly model: DipolarModel;
  private readonly stretches = new Map<string, readonly [from: number, to: number]>();

  constructor(model: DipolarModel) {
    this.model = model;
    const { system, grid, traces, parameters, job } = model;
    const lengths: [string, number][] = [
      ["parameters", parameters.all.length],
      ...system.states.flatMap(({ amplitudes }, state): [string, number][] => [
        [`P ${state}`, grid.r.length],
        [`moments ${state}`, MOMENTS.length],
        [`amplitudes ${state}`, amplitudes.length],
        [`shares ${state}`, amplitudes.length],
      ]),
      ["scales", traces.length],
      ...(job.plots
        ? traces.map(({ trace }, index): [string, number] => [`background ${index}`, trace.t.length])
        : []),
      ...(job.plots
        ? traces.map(({ trace }, index): [string, number] => [`fit ${index}`, trace.t.length])
        : []),
    ];
    let offset = 0;
    for (const [name, length] of lengths) {
      this.stretches.set(name, [offset, offset + length]);
      offset += length;
    }
    this.length = offset;
  }

  range(name: string): readonly [from: number, to: number] {
    return this.stretches.get(name) as readonly [number, number];
  }

  /** The entries of some parameters, and of all that describes some states. */
  entriesOf({ parameters, states }: Ambiguity): Set<number> {
    const { all } = this.model.parameters;
    const entries = new Set([...all.keys()].filter((position) => parameters.includes(all[position].name)));
    for (const state of states)
      for (let entry = this.range(`P ${state}`)[0]; entry < this.range(`moments ${state}`)[1]; entry++)
        entries.add(entry);
    return entries;
  }

  /** The whole vector. */
  at(point: readonly number[], x: Float64Array): Float64Array {
    const { model } = this;
    const fits = model.job.plots
      ? model.traces.map(({ trace }, index) => model.signal(index, trace.t, point, x))
      : [];
    return joined([this.withoutFits(point)(x), ...fits]);
  }

  /** All but the fitted curves, which come last, as a function of x that is quick to call again. */
  withoutFits(point: readonly number[]): (x: Float64Array) => Float64Array {
    const { model } = this;
    const { system, grid, traces, parameters, job } = model;
    const named = parameters.all.map((parameter) => model.valueAt(parameter, point));
    const values = traces.map((_, index) => model.valuesOf(index, point));
    const shapes = system.states.map((state) => state.shapes?.(values[0]));
    const backgrounds = traces.map(({ trace, intramolecular }, index) => {
      const level = intramolecular.unmodulated(values[index]);
      return job.plots
        ? model.decay(index, trace.t, values[index]).map((factor) => level * factor)
        : new Float64Array(0);
    });
    return (x) => {
      const areas: number[] = [];
      const states = system.states.flatMap(({ offset, count, amplitudes }, state) => {
        const [own, rows] = [x.subarray(offset, offset + count), shapes[state]];
        const density = rows ? combineRows(rows, own) : own;
        areas.push(dot(density, grid.weights));
        const P = normalised(grid, density);
        const shares = amplitudes.map(
          (_, k) => (own[k] * dot(grid.weights, rows?.data.subarray(k * grid.r.length) ?? [])) / areas[state],
        );
        return [
          P,
          [...meanAndWidth(grid, P), distanceQuantile(grid, P, 0.5), modeOf(grid, P)],
          own.subarray(0, amplitudes.length),
          shares,
        ];
      });
      const sizes = traces.map(({ intramolecular }, index) =>
        dot(intramolecular.fractions(values[index]), areas),
      );
      const scales = sizes.map(
        (size, index) => size * model.gain(index, values[index]) * traces[index].trace.amplitude,
      );
      return joined([
        named,
        ...states,
        scales,
        ...backgrounds.map((background, index) => background.map((value) => value * sizes[index])),
      ]);
    };
  }
}
