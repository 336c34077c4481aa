import type { Word } from "../../formula/vocabulary.ts";

const RANGED = ["expression", "name", "low", "high"];

/** The calls that only a curve's model has. */
export const CALCULUS_WORDS: readonly Word[] = [
  { name: "root", kind: "function", args: RANGED, about: "where the expression is zero" },
  { name: "integral", kind: "function", args: RANGED, about: "over the name, up to inf" },
  { name: "convolve", kind: "function", args: ["expression", "shift"], about: "with the measured response" },
];
