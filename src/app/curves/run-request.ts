import type { Control } from "../../base/control.ts";
import type { Attempt } from "../../curves/each.ts";
import { namedResult } from "../../curves/report/naming.ts";
import { unitsOf } from "../../session/units.ts";
import { engine } from "../jobs/engine.ts";
import { prepareRows } from "../plot/thin.ts";
import { fitWholeFile } from "./large/fit.ts";
import type { FitRequest } from "./plan.ts";
import { useDocument } from "./store.ts";

async function runFit({ mode, job, file }: FitRequest, control: Control): Promise<readonly Attempt[]> {
  if (file !== undefined) return [await fitWholeFile(file, job, control)];
  if (mode === "each") return engine.run("fitEachCurve", job, control);
  const result = await engine.run("fitCurves", job, control);
  const [{ x }] = job.datasets;
  if (result.plots && x.length === 1)
    await prepareRows(x[0] as Float64Array, result.plots[0].residuals, control.signal);
  return [result];
}

/** The results of a request, in the user's words. */
export async function runRequest(request: FitRequest, control: Control): Promise<Attempt[]> {
  const { mode, job } = request;
  const document = useDocument.getState();
  const derived = Object.keys(job.derive ?? {});
  const units = request.datasets.map((choice) => unitsOf(document, choice));
  return (await runFit(request, control)).map((attempt, at) => {
    if (attempt.status === "error") return attempt;
    return mode === "each"
      ? namedResult(attempt, [job.datasets[at]], [units[at]], derived)
      : namedResult(attempt, job.datasets, units, derived);
  });
}
