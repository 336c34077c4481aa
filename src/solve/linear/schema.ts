import * as z from "zod/mini";
import { positive } from "../../base/schemas.ts";
import { CRITERION_NAMES } from "./criterion-names.ts";

/** How α is given or chosen, in every job that is regularised. */
export const REGPARAM_SETTINGS = {
  regparam: z.optional(
    z.union(
      [z.enum(CRITERION_NAMES), z.number().check(z.gte(0))],
      `expected a number or one of ${CRITERION_NAMES.join(", ")}`,
    ),
  ),
  regparamRange: z.optional(
    z
      .tuple([positive, positive])
      .check(z.refine(([low, high]) => low < high, "expected the lower end first")),
  ),
};
