import { InputError } from "../../base/errors.ts";
import { gridOf } from "../../deer/model/grid.ts";
import { orInputError } from "../refusal.ts";
import type { ModelSettings } from "./document.ts";

/** An α that is a number, with what decides how much it smooths. */
export interface GivenSmoothing {
  readonly alpha: number;
  readonly order: number;
  /** The mean step of the distances, in nm. */
  readonly step: number;
}

/** Null unless such an α acts through differences on a valid grid. */
export function givenSmoothing(settings: ModelSettings): GivenSmoothing | null {
  const { regparam: alpha, operator: order = 2, regularise, distribution = "nonparametric", r } = settings;
  const acts = typeof regularise === "boolean" ? regularise : [distribution].flat().includes("nonparametric");
  if (!acts || typeof alpha !== "number" || typeof order !== "number") return null;
  const grid = orInputError(() => gridOf(r));
  return grid instanceof InputError ? null : { alpha, order, step: grid.step };
}

/** The α that smooths as much at another step. The penalty is α² h^(2n − 1) ∫ (dⁿP/drⁿ)² dr, for a step h. */
export function alphaAtStep({ alpha, order, step }: GivenSmoothing, otherStep: number): number {
  return alpha * (step / otherStep) ** (order - 0.5);
}
