import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import { inputRepairs } from "../formula/pasted/input-repairs.ts";
import { quote } from "../formula/repair.ts";
import type { CurveJob } from "./job.ts";
import { readModels } from "./kinds/index.ts";
import type { Model } from "./model.ts";

/** The free parameters of a dataset's model that no other dataset can help to determine. */
function ownParameters(job: CurveJob, { parameters }: Model, dataset: number): string[] {
  const { fix = {}, tie = {}, bounds = {}, link = {}, share = [], datasets } = job;
  const groups = Object.values(link);
  // Within one dataset, the first of a group stands for it.
  const linked = new Set(
    datasets.length > 1 ? [...share, ...groups.flat()] : groups.flatMap((group) => group.slice(1)),
  );
  const isPinned = (key: string): boolean =>
    Object.hasOwn(bounds, key) && bounds[key][0] !== null && bounds[key][0] === bounds[key][1];
  const isHeld = (key: string): boolean =>
    Object.hasOwn(fix, key) || Object.hasOwn(tie, key) || linked.has(key) || isPinned(key);
  return parameters.filter((name) => !isHeld(name) && !isHeld(`${name}@${dataset + 1}`));
}

function refusal(job: CurveJob, model: Model, dataset: number, free: readonly string[]): InputError {
  const { name, xName } = job.datasets[dataset];
  const { components, inputCount } = model;
  const { formula, names } = components.reduce((most, one) =>
    one.names.size > most.names.size ? one : most,
  );
  const { source, result } = formula;
  const repairs = inputCount === 1 ? inputRepairs(source, [...names.keys()], xName) : [];
  const where = job.datasets.length > 1 ? ` of ${name ?? `dataset ${dataset + 1}`}` : "";
  const cause = `The formula${where} has no input, so it is a flat line that cannot determine ${listed(free)}.`;
  const advice =
    xName !== undefined && free.includes(xName)
      ? `${xName} has a setting, which makes it a parameter. Remove that, or write the input as x.`
      : repairs.length > 0
        ? `Did you mean ${repairs.map((repair) => `"${quote(repair.formula)}"`).join(" or ")}?`
        : `Write the ${inputCount > 1 ? "inputs as x1, x2, …" : "input as x"}.`;
  return new InputError("no-input", `${cause} ${advice}`, {
    source,
    start: result.start,
    end: result.end,
    repairs,
  });
}

/** A flat line determines one number, and each penalty at most one more. */
export function checkInput({ job }: { readonly job: CurveJob }): void {
  const { datasets, tie = {}, penalties = [], constraint } = job;
  if (constraint !== undefined || (datasets.length > 1 && Object.keys(tie).length > 0)) return;
  for (const [dataset, { written: model }] of readModels(job).entries()) {
    if (model === undefined || model.usesInput) continue;
    const free = ownParameters(job, model, dataset);
    if (free.length > 1 + penalties.length) throw refusal(job, model, dataset, free);
  }
}
