import {
  type SimulateDatasetsOptions,
  type SimulateOptions,
  simulateCurve,
  simulateDatasets,
} from "../curves/simulate.ts";
import { type DeerSimulateOptions, simulateTrace } from "../deer/simulate-trace.ts";
import { requireObject } from "./context.ts";

/** The values of each of the `datasets`, with seeded noise. */
export function simulate(options: SimulateDatasetsOptions): Promise<Float64Array[]>;
/** The values of a model at each `x`, or a dipolar signal at each time `t`, with seeded noise. */
export function simulate(options: SimulateOptions | DeerSimulateOptions): Promise<Float64Array>;
export async function simulate(
  options: SimulateDatasetsOptions | SimulateOptions | DeerSimulateOptions,
): Promise<Float64Array | Float64Array[]> {
  requireObject(options, "{ model, x, parameters }");
  if ("datasets" in options && options.datasets !== undefined) return simulateDatasets(options);
  return "x" in options || !("t" in options)
    ? simulateCurve(options as SimulateOptions)
    : simulateTrace(options);
}
