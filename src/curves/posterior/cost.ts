/** A dataset's cost and its gradient. A sampler needs no curvature, so this is far less work than a solver's pass. */

import { mapRows } from "../../backends/wasm/map-rows.ts";
import { RowSums } from "../../backends/wasm/row-sums.ts";
import { Cache, memoized } from "../../base/cache.ts";
import { gradient as gradientOf } from "../../formula/derivative.ts";
import { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import { dot, sumOf } from "../../numerics/vector.ts";
import { slotValues } from "../../parameters/expressions.ts";
import { type LossName, lossRow } from "../../solve/losses.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import type { Series } from "../problem/problem.ts";
import { withData } from "../problem/rows.ts";

export interface Cost {
  /** Gives the cost, and adds `factor` times its gradient. */
  at(point: readonly number[], factor: number, gradient: Float64Array): number;
  dispose?(): void;
}

/** A row's cost, and its slope in the model. */
function rowCost(graph: Graph, model: Node, loss: LossName, isWeighted: boolean): [Node, Node] {
  const { rowScale, residual, cost } = lossRow(graph, loss, {
    model,
    data: graph.input("y"),
    weight: isWeighted ? graph.input("weight") : graph.constant(1),
    scale: graph.parameter("scale"),
  });
  return [cost, graph.mul(2, graph.mul(rowScale, residual))];
}

const dataNames = (isWeighted: boolean): string[] => (isWeighted ? ["y", "weight"] : ["y"]);

const programsOf = memoized((_: object) => new Cache<Program>(4));

function fusedCost(series: Series, { kernel, slots }: BoundFormula, loss: LossName, scale: number): Cost {
  const { rows, predictor } = series;
  const { columns } = predictor;
  const { graph, root, free } = kernel;
  const isWeighted = rows.weights !== undefined;
  const program = programsOf(kernel).get(`${loss} ${isWeighted}`, () => {
    const [cost, slope] = rowCost(graph, root, loss, isWeighted);
    const varied = free.map((slot) => kernel.slots[slot]);
    const outputs = [...gradientOf(graph, root, varied, slope), cost];
    return compile(outputs, [...kernel.slotNames, "scale"], [...kernel.inputs, ...dataNames(isWeighted)]);
  });
  const summed = new RowSums(program, withData(rows.x, rows), rows.count);
  const values = slotValues(slots, [], 1);
  values[slots.length] = scale;
  return {
    at(point, factor, gradient): number {
      for (let k = 0; k < free.length; k++) values[free[k]] = point[columns[k]];
      const sums = summed.at(values);
      for (let k = 0; k < free.length; k++) gradient[columns[k]] += factor * sums[k];
      return sums[free.length];
    },
    dispose: () => summed.dispose(),
  };
}

const lossPrograms = new Cache<Program>(16);

export function costOf(series: Series, loss: LossName, scale: number): Cost {
  const { rows, predictor } = series;
  if (predictor.formula) return fusedCost(series, predictor.formula, loss, scale);
  const isWeighted = rows.weights !== undefined;
  const program = lossPrograms.get(`${loss} ${isWeighted}`, () => {
    const graph = new Graph();
    const outputs = rowCost(graph, graph.input("model"), loss, isWeighted);
    return compile(outputs, ["scale"], ["model", ...dataNames(isWeighted)]);
  });
  return {
    at(point, factor, gradient): number {
      const [curve, ...slopes] = predictor.slopes(point, rows.x);
      const [costs, pulls] = mapRows(program, [scale], withData([curve], rows), rows.count);
      for (const [k, column] of predictor.columns.entries())
        gradient[column] += factor * dot(pulls, slopes[k]);
      return sumOf(costs);
    },
  };
}
