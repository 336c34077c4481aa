import * as z from "zod/mini";
import { callable, column, count, names, positive } from "../base/schemas.ts";
import { validate } from "../base/validate.ts";
import { NUMERICAL_METHODS, OPTIMIZERS, type TrainJob } from "./job.ts";

const optional = z.optional;
const notNegative = z.number().check(z.gte(0));
const vector = z.array(z.number()).check(z.minLength(1));
export const tensors = z.record(
  z.string(),
  z.union(
    [z.number(), vector, z.array(vector).check(z.minLength(1))],
    "expected a number, a list of numbers or a list of rows",
  ),
);
export const LOSS_SETTINGS = {
  loss: optional(z.union([z.string(), callable], "expected a name, a formula or a function")),
  huberDelta: optional(positive),
};
export const EXAMPLES = { x: z.array(column).check(z.minLength(1)), y: column };
const doubles = z.instanceof(Float64Array);
const numbers = z.array(z.number());

const schedule = z.discriminatedUnion(
  "name",
  [
    z.strictObject({ name: z.literal("constant") }),
    z.strictObject({
      name: z.literal("step_decay"),
      drop: optional(positive),
      epochs_drop: optional(positive),
    }),
    z.strictObject({ name: z.literal("exponential_decay"), k: optional(notNegative) }),
    z.strictObject({ name: z.literal("cosine_annealing"), T_max: optional(positive) }),
    z.strictObject({
      name: z.literal("warmup_cosine"),
      warmup: optional(notNegative),
      T_max: optional(positive),
    }),
  ],
  "expected constant, step_decay, exponential_decay, cosine_annealing or warmup_cosine",
);

const state = z.object({
  step: count(0, 1e12),
  parameters: doubles,
  firstMoment: doubles,
  secondMoment: doubles,
  history: z.object({ steps: numbers, training: numbers, validation: numbers }),
  best: z.object({ step: count(0, 1e12), parameters: doubles, waited: count(0, 1e12) }),
});

const trainJob = z.strictObject({
  version: z.literal(1),
  kind: z.literal("learn"),
  model: z.union([z.string(), callable], "expected a formula, a template's name or a function"),
  ...EXAMPLES,
  features: optional(names),
  target: optional(z.string()),
  start: optional(tensors),
  shapes: optional(z.record(z.string(), z.array(count(1, 1e9)).check(z.maxLength(2)))),
  task: optional(z.enum(["classification", "regression"])),
  ...LOSS_SETTINGS,
  l1: optional(notNegative),
  l2: optional(notNegative),
  regularizeBias: optional(z.boolean()),
  standardize: optional(z.boolean()),
  optimizer: optional(z.enum(OPTIMIZERS)),
  lr: optional(positive),
  schedule: optional(z.nullable(schedule)),
  steps: optional(count(0, 1e9)),
  batchSize: optional(count(1, 1e9)),
  validation: optional(
    z.union(
      [z.number().check(z.gte(0), z.lt(1)), z.strictObject(EXAMPLES)],
      "expected a share below 1, or { x, y }",
    ),
  ),
  earlyStopping: optional(z.boolean()),
  patience: optional(count(1, 1e9)),
  tolerance: optional(notNegative),
  evalEvery: optional(count(1, 1e9)),
  gradient: optional(z.enum(["exact", ...NUMERICAL_METHODS])),
  gradientStep: optional(positive),
  seed: optional(z.int()),
  backend: optional(z.enum(["auto", "webgpu", "cpu"])),
  plots: optional(z.boolean()),
  resume: optional(state),
});

export function checkTrainJob(job: unknown): asserts job is TrainJob {
  // A union would hide which of a named schedule's settings is wrong.
  const hasFunction = typeof (job as TrainJob | undefined)?.schedule === "function";
  validate(trainJob, hasFunction ? { ...(job as TrainJob), schedule: undefined } : job);
}
