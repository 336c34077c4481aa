/**
 * The traces of a mixture show only FP, with a row of fractions in F for each trace and a row of P for each state.
 * A non-parametric state can take in a share of another, P → P + EP, while the fractions make up for it,
 * δF + FE = 0. Only the smoothing then tells one answer from the next, so the covariance is finite but means nothing.
 */
import { addScaled, joined } from "../../numerics/matrix.ts";
import { dot, norm } from "../../numerics/vector.ts";
import { differentiate } from "../../solve/linear/separable.ts";
import type { DipolarModel } from "../model/model.ts";
import type { DeerFit } from "../model/problem.ts";

/** What this rotational ambiguity can change: parameters by name, and states by position. */
export interface Ambiguity {
  readonly parameters: readonly string[];
  readonly states: readonly number[];
}

/** Well above the error of slopes by differences. */
const TOLERANCE = 1e-5;

/** What is left of a vector beside some orthonormal ones. */
function remainder(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const rest = vector.slice();
  for (const unit of basis) addScaled(rest, -dot(rest, unit), unit);
  return rest;
}

/** A test of whether a quantity with this gradient can change while the columns' sum stays zero. */
function freedomAmong(columns: readonly Float64Array[]): (gradient: readonly number[]) => boolean {
  const basis: Float64Array[] = [];
  for (const i of columns[0].keys()) {
    const rest = remainder(
      Float64Array.from(columns, (column) => column[i]),
      basis,
    );
    const length = norm(rest);
    if (length > TOLERANCE) basis.push(rest.map((value) => value / length));
  }
  return (slopes) => {
    const gradient = Float64Array.from(columns, (_, k) => slopes[k] ?? 0);
    return norm(remainder(gradient, basis)) > 10 * TOLERANCE * norm(gradient);
  };
}

export function findAmbiguity(model: DipolarModel, { problem, point }: DeerFit): Ambiguity {
  const { system, traces, parameters } = model;
  const states = [...system.states.keys()];
  const transfers = states
    .filter((to) => system.states[to].shapes === undefined)
    .flatMap((to) => states.filter((from) => from !== to).map((from) => ({ to, from })));
  if (transfers.length === 0) return { parameters: [], states: [] };

  const fractionsAt = (at: readonly number[]): number[][] =>
    traces.map(({ intramolecular }, index) => intramolecular.fractions(model.valuesOf(index, at)));
  const fractions = fractionsAt(point);
  // Through the free parameters, so that shared, linked and tied fractions count as they should.
  const directions = differentiate(problem, point, (at) => joined(fractionsAt(at)))
    .map((slopes, index) => ({ slopes, index, size: norm(slopes) }))
    .filter(({ size }) => size > 0);
  const canChange = freedomAmong([
    ...directions.map(({ slopes, size }) => slopes.map((slope) => slope / size)),
    ...transfers.map(({ to, from }) =>
      joined(fractions.map((own) => states.map((k) => own[to] * (Number(k === from) - Number(k === to))))),
    ),
  ]);
  const slopes = differentiate(problem, point, (at) =>
    Float64Array.from(parameters.all, (parameter) => model.valueAt(parameter, at)),
  );
  const isPossible = (transfer: number): boolean =>
    canChange(
      Array.from({ length: directions.length + transfer + 1 }, (_, k) =>
        Number(k === directions.length + transfer),
      ),
    );
  return {
    parameters: parameters.all
      .filter((_, position) => canChange(directions.map(({ index, size }) => slopes[index][position] / size)))
      .map(({ name }) => name),
    states: states.filter((state) =>
      transfers.some(({ to }, transfer) => to === state && isPossible(transfer)),
    ),
  };
}
