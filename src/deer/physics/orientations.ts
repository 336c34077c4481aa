import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/words.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { dot } from "../../numerics/vector.ts";
import { formulaOf, type ModelSource } from "./formulas.ts";
import { asFormula } from "./functions.ts";

/** Orientations of the pair: 1 − 3cos²θ for each, and weights that add up to 1. */
export interface Orientations {
  readonly factors: Float64Array;
  readonly weights: Float64Array;
}

const OWNER = "the orientation selection";

function densityAt(angles: Float64Array, orisel: ModelSource): Float64Array {
  const isText = typeof orisel === "string";
  const refuse = (fault: string): never => {
    throw new InputError("formula", `The orientation selection ${fault}.`, isText ? { source: orisel } : {});
  };
  const { parameters, evaluate } = isText
    ? formulaOf(orisel, ["theta", "θ"], OWNER)
    : asFormula(orisel, OWNER);
  if (parameters.length > 0)
    refuse(`is a ${isText ? "formula" : "function"} of theta alone, but has "${parameters[0]}"`);
  const density = evaluate(angles, {});
  const bad = density.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) refuse(`must be a density, but is ${brief(density[bad])} at theta = ${brief(angles[bad])}`);
  if (density.every((value) => value === 0)) refuse("must be a density, but is zero everywhere");
  return density;
}

export function orientationsOf(orisel: ModelSource | undefined, count: number = 1000): Orientations {
  const { nodes, weights } = gaussLegendre(count);
  const factors = nodes.map((z) => 1 - 3 * z * z);
  if (orisel === undefined) return { factors, weights };
  const density = densityAt(nodes.map(Math.acos), orisel);
  const total = dot(density, weights);
  return { factors, weights: weights.map((weight, k) => (weight * density[k]) / total) };
}
