import { InputError, type Warning } from "../../base/errors.ts";
import type { Table } from "../../formats/table.ts";
import type { TrainJob } from "../../learn/job.ts";
import { buildTask } from "../../learn/task.ts";
import { namesLabels } from "../../session/learn/columns.ts";
import { orInputError } from "../../session/refusal.ts";
import { chooseRoles, type Roles } from "./inputs.ts";

/**
 * A last column called label or class is the target even beside y, unless the job cannot be run that way: a command
 * whose formula, starts or task were written for y goes on working.
 */
export function labelTarget(
  table: Table,
  jobFor: (roles: Roles) => TrainJob,
  warnings: Warning[],
): string | undefined {
  const last = table.columns.at(-1);
  if (last === undefined || !namesLabels(last)) return undefined;
  const roles = (y?: string): Roles => chooseRoles(table, { y }, undefined, []);
  const usual = orInputError(() => roles().target);
  if (usual === last.name) return undefined;
  if (orInputError(() => buildTask(jobFor(roles(last.name)), [])) instanceof InputError) return undefined;
  if (typeof usual === "string") {
    const message = `The target is "${last.name}", and "${usual}" is a feature. To learn "${usual}", name it with --y.`;
    warnings.push({ code: "label-target", message });
  }
  return last.name;
}
