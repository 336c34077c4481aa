import { buildProblem } from "../../../src/curves/problem/problem.ts";

/** One output of a model at some values: the curve, and its slope in each parameter by name. */
export function solved(model, values, x, yName = undefined, more = {}) {
  const column = Float64Array.from(x);
  const datasets = [{ model, x: [column], y: column.map(() => 0), yName, ...more }];
  const { series, free } = buildProblem({ version: 1, kind: "curve", datasets, start: values }, []);
  const [{ predictor }] = series;
  const point = free.map(({ value }) => value);
  const [y, ...slopes] = predictor.slopes(point, [column]);
  return {
    y,
    slopes: Object.fromEntries(predictor.columns.map((at, position) => [free[at].name, slopes[position]])),
    valuesAlone: predictor.values(point, [column]),
    cause: predictor.explain?.(point, [column.at(-1)]),
  };
}

/** The greatest difference between two columns, as a share of the second's greatest size. */
export function mismatch(actual, expected) {
  const size = Math.max(...Array.from(expected, Math.abs));
  return Math.max(...Array.from(actual, (value, row) => Math.abs(value - expected[row]))) / (size || 1);
}
