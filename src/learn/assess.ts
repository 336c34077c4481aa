import * as z from "zod/mini";
import type { Warning } from "../base/errors.ts";
import { validate } from "../base/validate.ts";
import { completeRows } from "./examples.ts";
import type { Examples, TrainJob } from "./job.ts";
import { chooseLoss, totalLoss } from "./losses.ts";
import { predict } from "./predict.ts";
import type { Scores, TrainedModel } from "./result.ts";
import { EXAMPLES, LOSS_SETTINGS } from "./schema.ts";
import { scoresOf } from "./scores.ts";

export type Assessment = Scores & { readonly warnings: readonly Warning[] };

const SCHEMA = z.strictObject({ ...EXAMPLES, ...LOSS_SETTINGS });

/** The scores and the mean loss of a trained model on any labelled rows. */
export function assess(
  trained: TrainedModel,
  request: Examples & Pick<TrainJob, "loss" | "huberDelta">,
): Assessment {
  validate(SCHEMA, request);
  const total = totalLoss(chooseLoss(request.loss, trained.task), request.huberDelta ?? 1);
  const warnings: Warning[] = [];
  const columns = completeRows(request, trained.classes, "row", warnings);
  const [predicted, observed] = [predict({ trained, x: columns.slice(0, -1) }), columns[columns.length - 1]];
  const loss = total(predicted.slice(), observed) / observed.length;
  return { ...scoresOf(trained.task, predicted, observed, loss), warnings };
}
