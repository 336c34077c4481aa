import * as z from "zod/mini";
import {
  areValues,
  callable,
  column,
  count,
  interval,
  isColumn,
  names,
  PARAMETER_SETTINGS,
  positive,
  settingSchema,
} from "../base/schemas.ts";
import { mapSettings } from "../base/settings.ts";
import { quickTest, validate } from "../base/validate.ts";
import type { CurveJob } from "./job.ts";
import { SETTINGS } from "./settings.ts";

const optional = z.optional;

const range = optional(z.tuple([z.number(), z.number()]));

const dataset = z.strictObject({
  name: optional(z.string()),
  model: z.union(
    [z.string(), names.check(z.minLength(1)), callable],
    "expected a formula, a name or a function",
  ),
  x: z.array(column).check(z.minLength(1)),
  xName: optional(z.string()),
  y: column,
  yName: optional(z.string()),
  groupName: optional(z.string()),
  experiment: optional(z.union([z.string(), z.number()])),
  part: optional(z.enum(["real", "imaginary"])),
  otherPart: optional(column),
  xUnit: optional(z.string()),
  sigma: optional(column),
  sigmaX: optional(column),
  response: optional(column),
  responseX: optional(column),
  weighting: optional(z.enum(["none", "1/y", "1/y2", "modulus"])),
  weight: optional(positive),
  exclude: optional(z.array(z.int().check(z.gte(0)))),
  excludeRanges: optional(z.array(interval)),
  lines: optional(column),
  plotRange: range,
  unknowns: optional(z.array(z.array(z.number()))),
});

const curveJob = z.strictObject({
  version: z.literal(1),
  kind: z.literal("curve"),
  datasets: z.array(dataset).check(z.minLength(1)),
  ...PARAMETER_SETTINGS,
  ...mapSettings(SETTINGS, settingSchema),
  penalties: optional(names),
  priors: optional(z.record(z.string(), z.string())),
  contour: optional(names.check(z.length(2))),
  constraint: optional(callable),
  profile: optional(z.union([z.boolean(), names])),
  invert: optional(z.array(z.number())),
  plots: optional(
    z.strictObject({
      points: optional(count(2, 100_000)),
      range,
    }),
  ),
});

const isListOf =
  (test: (entry: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.findIndex((entry) => !test(entry)) < 0;

const isPlainDataset = quickTest(dataset, {
  model: (model) => typeof model === "string",
  x: isListOf(isColumn),
  y: isColumn,
  sigma: isColumn,
  lines: isColumn,
  name: (name) => typeof name === "string",
  xName: (name) => typeof name === "string",
  xUnit: (unit) => typeof unit === "string",
  yName: (name) => typeof name === "string",
  groupName: (name) => typeof name === "string",
  experiment: (key) => typeof key === "string" || Number.isFinite(key),
});
const isPlainJob = quickTest(curveJob, {
  version: (version) => version === 1,
  kind: (kind) => kind === "curve",
  start: areValues,
  datasets: isListOf(isPlainDataset),
});

export function checkCurveJob(job: unknown): asserts job is CurveJob {
  if (!isPlainJob(job)) validate(curveJob, job);
}
