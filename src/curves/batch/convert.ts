import { InputError, type Warning } from "../../base/errors.ts";
import { mapSettings } from "../../base/settings.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { type Rows, usableRows } from "../problem/rows.ts";
import { sortRows } from "../problem/sample.ts";
import { SETTINGS } from "../settings.ts";
import type { BatchJob } from "./job.ts";
import { BATCH_SETTINGS, skeletonOf, suitsBatchSolver } from "./setup.ts";

/** Padding may make a batch this many times its rows. */
const MOST_PADDING = 4;

/** Values of the general solver's settings that ask for nothing beyond a batch. */
const NEUTRAL: Partial<Record<string, unknown>> = {
  ...mapSettings(SETTINGS, (setting) => setting.default),
  lossScale: "auto",
  bootstrap: 0,
  profile: false,
};

const isEmpty = (value: unknown): boolean =>
  value === undefined || (typeof value === "object" && Object.keys(value ?? {}).length === 0);

/** The model and the settings of a job, as those of a batch. */
function withoutRows(job: CurveJob): Omit<BatchJob, "rows" | "x" | "y"> {
  const settings = Object.fromEntries(Object.entries(job).filter(([name]) => BATCH_SETTINGS.includes(name)));
  const [{ model, xName }] = job.datasets;
  return { ...settings, version: 1, kind: "batch", model: model as BatchJob["model"], xName };
}

/** Whether the batch solver can fit the datasets of a valid job one by one. */
export function suitsBatch(job: CurveJob): boolean {
  const { version, kind, datasets, share, ...settings } = job;
  const [{ model, x, xName }] = datasets;
  const longest = datasets.reduce((most, { y }) => Math.max(most, y.length), 0);
  const total = datasets.reduce((sum, { y }) => sum + y.length, 0);
  const named = [job.start, job.fix, job.bounds, job.tie].flatMap((setting) => Object.keys(setting ?? {}));
  const isUniform =
    typeof model !== "function" &&
    !job.plots &&
    Object.entries(settings).every(
      ([name, value]) => BATCH_SETTINGS.includes(name) || isEmpty(value) || value === NEUTRAL[name],
    ) &&
    !named.some((name) => name.includes("@")) &&
    datasets.every(
      (other) =>
        other.x.length === x.length &&
        other.xName === xName &&
        other.sigmaX === undefined &&
        other.response === undefined &&
        JSON.stringify(other.model) === JSON.stringify(model),
    ) &&
    total > 0 &&
    longest * datasets.length <= MOST_PADDING * total;
  if (!isUniform) return false;
  const none = new Float64Array(1);
  return suitsBatchSolver(skeletonOf({ ...withoutRows(job), rows: 1, x: x.map(() => none), y: none }));
}

/** In the order of x, along which the solver looks for structure in the residuals. */
function rowsOf(dataset: Dataset, warnings: Warning[]): Rows | undefined {
  try {
    const rows = usableRows(dataset, warnings);
    return rows.x.length === 1 ? sortRows(rows) : rows;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * A job that `suitsBatch` as a batch, and each dataset's warnings about its rows. Excluded rows are dropped and
 * weights become sigmas. A dataset whose rows are refused has none in the batch, so its status there is "error".
 */
export function toBatchJob(job: CurveJob): {
  batch: BatchJob;
  warnings: Warning[][];
  usable: (Rows | undefined)[];
} {
  const { datasets } = job;
  const warnings = datasets.map((): Warning[] => []);
  const usable = datasets.map((dataset, index) => rowsOf(dataset, warnings[index]));
  const rows = usable.reduce((most, one) => Math.max(most, one?.count ?? 0), 1);
  const pack = (of: (one: Rows) => Float64Array): Float64Array => {
    const packed = new Float64Array(rows * usable.length).fill(NaN);
    for (const [index, one] of usable.entries()) if (one) packed.set(of(one), index * rows);
    return packed;
  };
  const sigmaOf = ({ weights, count }: Rows): Float64Array =>
    weights?.map((weight) => 1 / weight) ?? new Float64Array(count).fill(1);
  const batch: BatchJob = {
    ...withoutRows(job),
    rows,
    x: datasets[0].x.map((_, column) => pack(({ x }) => x[column])),
    y: pack(({ y }) => y),
    sigma: usable.some((one) => one?.weights) ? pack(sigmaOf) : undefined,
  };
  return { batch, warnings, usable };
}
