import { InputError } from "../../../base/errors.ts";
import { isComplexText } from "../../../curves/kinds/index.ts";
import { type Noise, simulateDatasets } from "../../../curves/simulate.ts";
import type { Column, Table } from "../../../formats/table.ts";
import { linspace } from "../../../numerics/vector.ts";
import type { ModelChoice } from "../../../session/document.ts";

const MOST_POINTS = 1_000_000;

/** As in the form, where null is a blank. */
export interface Simulation {
  readonly model: ModelChoice;
  readonly values: Readonly<Record<string, number>>;
  readonly from: number | null;
  readonly to: number | null;
  readonly points: number | null;
  readonly logarithmic: boolean;
  readonly noise: Noise["kind"];
  readonly sigma: number | null;
  readonly seed: number | null;
}

function refuse(message: string): never {
  throw new InputError("invalid", message);
}

function gridOf({ from, to, points, logarithmic }: Simulation): Float64Array {
  if (from === null || to === null || from >= to) refuse("Give a range of x, the smaller end first.");
  if (points === null || !Number.isInteger(points) || points < 2 || points > MOST_POINTS) {
    refuse(`The number of points must be a whole number from 2 to ${MOST_POINTS.toLocaleString("en")}.`);
  }
  if (!logarithmic) return linspace(from, to, points);
  if (from <= 0) refuse("Logarithmic spacing needs x above 0.");
  return linspace(Math.log(from), Math.log(to), points).map(Math.exp);
}

export function simulateTable(simulation: Simulation, xName: string = "x"): Table {
  const { model, values, noise: kind, sigma } = simulation;
  const seed = simulation.seed ?? 1;
  if (!Number.isInteger(seed)) refuse("The seed must be a whole number.");
  const x = gridOf(simulation);
  const noise: Noise =
    kind === "gaussian" ? { kind, sigma: sigma ?? refuse("Give the sigma of the noise.") } : { kind };
  const parts = isComplexText(model, true) ? (["real", "imaginary"] as const) : [undefined];
  const ys = simulateDatasets({
    model,
    x,
    parameters: values,
    noise,
    seed,
    datasets: parts.map((part) => ({ part })),
  });

  return {
    name: kind === "none" ? "Simulated, no noise" : `Simulated, seed ${seed}`,
    columns: [
      { name: xName, kind: "number", values: x },
      ...parts.map((part, at): Column => ({ name: part ?? "y", kind: "number", values: ys[at] })),
    ],
    rowCount: x.length,
    lines: Int32Array.from(x, (_, row) => row + 1),
    warnings: [],
  };
}
