import { Cache } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/words.ts";
import { type CatalogueEntry, real, SOLVED_EXACTLY } from "./entry.ts";

/** A cubic spline with evenly spaced knots, the first at `from` and the last at `to`. */
export interface Spline {
  readonly from: number;
  readonly to: number;
  readonly knots: number;
}

export const LEAST_KNOTS = 3;
export const MOST_KNOTS = 40;

export const splineText = ({ from, to, knots }: Spline): string => `spline(${from}, ${to}, ${knots})`;

/** Undefined for any text but a whole and valid `spline(from, to, knots)`. */
export function readSpline(text: string): Spline | undefined {
  const numbers = /^spline\s*\(([^()]*)\)$/.exec(text)?.[1].split(",");
  if (numbers?.length !== 3) return undefined;
  const [from, to, knots] = numbers.map((number) => (number.trim() === "" ? NaN : Number(number)));
  const hasKnots = Number.isInteger(knots) && knots >= LEAST_KNOTS && knots <= MOST_KNOTS;
  return hasKnots && from < to && Number.isFinite(to - from) ? { from, to, knots } : undefined;
}

export function splineError(text: string): InputError {
  const form = `Write spline(from, to, knots), such as spline(31, 46, 5): a rising range of x, and ${LEAST_KNOTS} to ${MOST_KNOTS} knots.`;
  return new InputError("unknown-model", `"${text}" is not a whole spline. ${form}`);
}

/**
 * A sum of cubic B-splines, one on each knot. The one beyond each end continues the last three coefficients as a
 * parabola, so that the ends do not flap and three knots are exactly a quadratic.
 */
function formulaOf({ from, to, knots }: Spline): string {
  const coefficients = [
    "(3*b1 - 3*b2 + b3)",
    ...Array.from({ length: knots }, (_, knot) => `b${knot + 1}`),
    `(3*b${knots} - 3*b${knots - 1} + b${knots - 2})`,
  ];
  const bases = coefficients.map(
    (_, k) => `B${k} = (max(2 - abs(u - ${k}), 0)^3 - 4*max(1 - abs(u - ${k}), 0)^3)/6`,
  );
  return [
    `u = 1 + ${knots - 1}*clip((x - (${from}))/(${to} - (${from})), 0, 1)`,
    ...bases,
    coefficients.map((coefficient, k) => `${coefficient}*B${k}`).join(" + "),
  ].join("\n");
}

const entries = new Cache<CatalogueEntry>(64);

/** The entry that such a text stands for. The range is part of the text, so a fit means the same on any rows. */
export function findSpline(text: string): CatalogueEntry | undefined {
  const spline = readSpline(text);
  if (spline === undefined) return undefined;
  const { from, to, knots } = spline;
  const name = splineText(spline);
  const placeOf = (knot: number): string => brief(from + (knot * (to - from)) / (knots - 1));
  return entries.get(name, () => ({
    name,
    title: "Smooth baseline",
    summary: `A cubic spline with ${knots} evenly spaced knots from ${from} to ${to}, and level beyond them.`,
    formula: formulaOf(spline),
    parameters: Object.fromEntries(
      Array.from({ length: knots }, (_, knot) => [
        `b${knot + 1}`,
        real(`Baseline near ${placeOf(knot)}`, "y", 1),
      ]),
    ),
    range: [from, to],
    rule: SOLVED_EXACTLY,
  }));
}
