import type { Attempt } from "../../curves/each.ts";
import { createRunner } from "../jobs/runner.ts";
import type { FitRequest } from "./plan.ts";

/** One result in mode "global", and one for each dataset in mode "each". */
export type Attempts = readonly Attempt[];

/** The first screen has this, and none of the code that reads a model. */
export const fitRunner = createRunner<FitRequest, Attempts>(async (request, control) =>
  (await import("./run-request.ts")).runRequest(request, control),
);
