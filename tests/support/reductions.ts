import { startsOf } from "../../src/backends/reducer.ts";

/** The cost and the factor of each term of a pass. */
export function byTerm(terms, { costs, factors }) {
  const starts = startsOf(terms).factors;
  return costs.map((cost, term) => ({ cost, factor: factors.slice(starts[term], starts[term + 1]) }));
}
