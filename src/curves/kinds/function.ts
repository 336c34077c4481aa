import { InputError } from "../../base/errors.ts";
import { Quantity } from "../../parameters/expressions.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";
import { termsOfSum } from "../function-sum.ts";
import type { ModelFunction } from "../job.ts";
import { roundsToSingle, SINGLE_EPSILON, slopeByDifferences, type Variable } from "../problem/differences.ts";
import type { Columns, Predictor } from "../problem/predictor.ts";
import type { ModelKind } from "./kind.ts";

/** A JavaScript function, whose parameters are those that the job's settings name. */
export const readFunction: ModelKind = ({ model, namedInSettings }) => {
  if (typeof model !== "function") return undefined;
  const names = namedInSettings();
  if (names.length === 0) {
    throw new InputError(
      "invalid",
      "A model function needs `start`, which names its parameters and their starting values.",
    );
  }
  return { names, bind: (parameters, dataset) => new FunctionPredictor(model, parameters, dataset) };
};

const TESTED_ROWS = 24;

/** It is differentiated by central differences. */
class FunctionPredictor implements Predictor {
  readonly columns: readonly number[];
  epsilon: number = Number.EPSILON;
  private passes = 0;
  private readonly model: ModelFunction;
  private readonly arguments: readonly (readonly [string, Quantity])[];
  private readonly free: readonly Parameter[];

  constructor(model: ModelFunction, parameters: Parameters, dataset: number) {
    this.model = model;
    this.arguments = [...parameters.locals[dataset]].map(([name, parameter]) => [
      name,
      new Quantity(parameters, (binder) => binder.node(parameter)),
    ]);
    this.columns = [...new Set(this.arguments.flatMap(([, quantity]) => quantity.columns))];
    this.free = parameters.all.filter((parameter) => parameter.index >= 0);
  }

  values(point: readonly number[], x: Columns): Float64Array {
    const named = this.named(point);
    return x[0].map((first, row) => {
      const value = this.model(x.length === 1 ? first : x.map((column) => column[row]), named);
      if (typeof value === "number") return value;
      throw new InputError(
        "invalid",
        `The model function returned ${typeof value}, not a number. It is called for one row at a time.`,
      );
    });
  }

  slopes(point: readonly number[], x: Columns, wanted?: readonly number[]): Float64Array[] {
    // At a start of zeros there is nothing to round, so the test is repeated, ever more rarely.
    if (this.epsilon < SINGLE_EPSILON && Number.isInteger(Math.log2(++this.passes)))
      this.testPrecision(point, x);
    const values = this.values(point, x);
    const columns = wanted?.map((position) => this.columns[position]) ?? this.columns;
    const slopes = columns.map((column) =>
      slopeByDifferences(this.curveIn(column, point, x), this.variable(column, point), values, this.epsilon),
    );
    return [values, ...slopes];
  }

  parts(point: readonly number[], [x]: Columns): { label: string; y: Float64Array }[] {
    return termsOfSum(this.model).map(({ label, at }) => ({ label, y: x.map(at(this.named(point))) }));
  }

  private named(point: readonly number[]): Record<string, number> {
    return Object.fromEntries(this.arguments.map(([name, quantity]) => [name, quantity.value(point)]));
  }

  private testPrecision(point: readonly number[], x: Columns): void {
    const stride = Math.ceil(x[0].length / TESTED_ROWS);
    const some = x.map((column) => column.filter((_, row) => row % stride === 0));
    const isSingle = this.columns.some((column) =>
      roundsToSingle(this.curveIn(column, point, some), this.variable(column, point)),
    );
    if (isSingle) this.epsilon = SINGLE_EPSILON;
  }

  private curveIn(column: number, point: readonly number[], x: Columns): (value: number) => Float64Array {
    return (value) => this.values(point.with(column, value), x);
  }

  private variable(column: number, point: readonly number[]): Variable {
    const { lower, upper } = this.free[column];
    return { value: point[column], lower, upper };
  }
}
