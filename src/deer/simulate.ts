import { InputError } from "../base/errors.ts";
import { Random } from "../numerics/random.ts";
import { dot } from "../numerics/vector.ts";
import type { DeerJob } from "./job.ts";
import { DipolarModel } from "./model/model.ts";
import { densityOf } from "./model/pairs.ts";
import { linearCount } from "./model/system.ts";
import type { Declared } from "./physics/declaration.ts";
import { normalised } from "./report/moments.ts";
import { pathwayCurves } from "./report/traces.ts";
import type { PathwayCurve, PreparedTrace } from "./result.ts";
import { checkDeerJob } from "./schema.ts";

export interface PreviewRequest {
  /** Its starts and fixed values are the values used, and the declared starts otherwise. Amplitudes default to 1. */
  readonly job: DeerJob;
  /** The density of a non-parametric distribution on the grid; by default a Gaussian near its short end. */
  readonly P?: ArrayLike<number>;
  /** The deviation of Gaussian noise to add to `signal`, seeded by the job's seed. */
  readonly noise?: number;
}

/** A parameter of the composed model. */
export interface ModelParameter extends Declared {
  /** As in the result. */
  readonly name: string;
  /** The value that the preview used. */
  readonly value: number;
  readonly role: "free" | "fixed" | "tied" | "derived";
  /** An amplitude, which is solved for exactly and can be fixed or bounded but not tied. */
  readonly linear: boolean;
}

export interface DeerPreview {
  readonly r: Float64Array;
  /** For each state, with unit area. */
  readonly distributions: readonly Float64Array[];
  readonly parameters: readonly ModelParameter[];
  readonly traces: readonly {
    readonly trace: PreparedTrace;
    /** From each name in this trace's model to its name in `parameters`. */
    readonly parameters: Readonly<Record<string, string>>;
    readonly signal: Float64Array;
    readonly background: Float64Array;
    readonly pathways: readonly PathwayCurve[];
  }[];
}

function linearValues({ job, system, grid }: DipolarModel, P: ArrayLike<number> | undefined): Float64Array {
  const { r } = grid;
  if (P !== undefined && P.length !== r.length)
    throw new InputError("invalid", `P has ${P.length} values, but there are ${r.length} distances.`);
  const x = new Float64Array(linearCount(system)).fill(1);
  const span = r[r.length - 1] - r[0];
  system.states.forEach(({ offset, amplitudes, shapes }, state) => {
    if (shapes)
      x.set(
        amplitudes.map((name) => job.fix?.[name] ?? job.start?.[name] ?? 1),
        offset,
      );
    else
      x.set(
        P ??
          r.map((distance) => Math.exp(-0.5 * (((distance - r[0]) / span - 0.3 - 0.1 * state) / 0.04) ** 2)),
        offset,
      );
  });
  return x;
}

/** The composed model without fitting: its parameters, and its signals for a distribution of unit area. */
export function previewDeer({ job, P, noise = 0 }: PreviewRequest): DeerPreview {
  checkDeerJob(job);
  const model = new DipolarModel(job, [], "simulate");
  const { system, grid, parameters, declared } = model;
  const point = model.start();
  const given = linearValues(model, P);
  const x = given.slice();
  const distributions = system.states.map((state) => {
    const density = densityOf(state, model.valuesOf(0, point), given);
    const area = dot(density, grid.weights);
    for (let k = state.offset; k < state.offset + state.count; k++) x[k] /= area;
    return normalised(grid, density);
  });
  const random = new Random(job.seed ?? 1);
  const unknown = { meaning: "", unit: "", start: 1, lower: -Infinity, upper: Infinity };
  return {
    r: grid.r,
    distributions,
    parameters: [
      ...parameters.all.map((parameter) => ({
        ...(declared.get(parameter) ?? unknown),
        name: parameter.name,
        value: model.valueAt(parameter, point),
        role: parameter.role,
        linear: false,
      })),
      ...system.states.flatMap(({ amplitudes, offset }) =>
        amplitudes.map(
          (name, k): ModelParameter => ({
            ...unknown,
            meaning: `Amplitude of component ${k + 1}`,
            lower: 0,
            name,
            value: given[offset + k],
            role: job.fix?.[name] === undefined ? "free" : "fixed",
            linear: true,
          }),
        ),
      ),
    ],
    traces: model.traces.map(({ trace, intramolecular }, index) => {
      const values = model.valuesOf(index, point);
      const level = intramolecular.unmodulated(values);
      return {
        trace,
        parameters: parameters.locals[index].resultNames(),
        signal: model.signal(index, trace.t, point, x).map((value) => value + noise * random.normal()),
        background: model.decay(index, trace.t, values).map((factor) => level * factor),
        pathways: pathwayCurves(model, index, point, x),
      };
    }),
  };
}
