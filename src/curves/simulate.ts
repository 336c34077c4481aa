import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import { Random } from "../numerics/random.ts";
import type { ParameterSettings } from "../parameters/job.ts";
import type { ModelOption } from "./function-sum.ts";
import type { Dataset, Numbers } from "./job.ts";
import { readModels } from "./kinds/index.ts";
import { toColumns, toCurveJob } from "./options.ts";
import { buildProblem, type Series } from "./problem/problem.ts";
import { allRows, rowError } from "./problem/rows.ts";
import { checkCurveJob } from "./schema.ts";

export type Noise =
  | { readonly kind: "none" }
  | { readonly kind: "gaussian"; readonly sigma: number | ArrayLike<number> }
  | { readonly kind: "poisson" };

export interface SimulateOptions {
  readonly model: ModelOption;
  /** One column, or a list of columns. */
  readonly x: Numbers | readonly Numbers[];
  /** What a formula without `x` calls its input. */
  readonly xName?: string;
  /** The state to give, of a system without a line for y. */
  readonly yName?: string;
  /** The part to give, of a complex model. */
  readonly part?: Dataset["part"];
  /** For `convolve`: the measured response at each x. */
  readonly response?: Numbers;
  readonly parameters: Readonly<Record<string, number>>;
  readonly noise?: Noise;
  /** 1 by default. */
  readonly seed?: number;
}

/** What is given beside `datasets` is their default. Parameters are named as in a global fit: `tau`, `a@2`. */
export interface SimulateDatasetsOptions
  extends Partial<SimulateOptions>,
    Pick<ParameterSettings, "share" | "link" | "tie"> {
  readonly datasets: readonly Partial<Omit<SimulateOptions, "seed">>[];
}

/** The model at each x, with seeded noise. It is NaN where x is missing, and refused where else it is not finite. */
export function simulateCurve({
  model,
  x,
  xName,
  yName,
  part,
  response,
  parameters,
  noise,
  seed,
}: SimulateOptions): Float64Array {
  return simulateDatasets({
    model,
    x,
    xName,
    parameters,
    noise,
    seed,
    datasets: [{ yName, part, response }],
  })[0];
}

/** The datasets draw from one stream of random numbers, so their noise is independent. */
export function simulateDatasets(options: SimulateDatasetsOptions): Float64Array[] {
  const { datasets, model, share, link, tie, seed = 1 } = options;
  if (!Array.isArray(datasets) || !datasets.every((dataset) => dataset instanceof Object))
    throw new InputError("invalid", "Bad setting datasets: expected an array of objects.");
  const job = toCurveJob({
    ...{ model, share, link, tie, seed },
    fix: valuesOf(options),
    datasets: datasets.map(
      ({
        model,
        x = options.x,
        xName = options.xName,
        yName = options.yName,
        part = options.part,
        response = options.response,
      }) => ({
        model,
        x,
        xName,
        yName,
        part,
        response,
        y: new Float64Array(toColumns(x)[0]?.length),
      }),
    ),
  });
  checkCurveJob(job);
  const { free, series } = buildProblem(job, []);
  if (free.length > 0) {
    const names = free.map(({ name }) => name);
    const isFlat = readModels(job).some(({ written }) => written?.usesInput === false);
    const advice = isFlat ? " The formula has no input: write it as x." : "";
    throw new InputError("invalid", `Give a value for ${listed(names)}.${advice}`, { parameter: names[0] });
  }
  const random = new Random(seed);
  return series.map((one, index) => {
    const noise = datasets[index].noise ?? options.noise ?? { kind: "none" };
    return addNoise(meansOf(one), noise, one.dataset, random);
  });
}

function valuesOf({ parameters, datasets }: SimulateDatasetsOptions): Record<string, number> {
  const own = datasets.flatMap((dataset, index) =>
    Object.entries(dataset.parameters ?? {}).map(([name, value]) => [`${name}@${index + 1}`, value]),
  );
  return { ...parameters, ...Object.fromEntries(own) };
}

function meansOf({ dataset, predictor }: Series): Float64Array {
  const { x } = allRows(dataset);
  const means = predictor.values([], x);
  const bad = means.findIndex(
    (mean, row) => !Number.isFinite(mean) && !x.some((column) => Number.isNaN(column[row])),
  );
  if (bad < 0) return means;
  const cause = `The model is not finite at x = ${x.map((column) => column[bad]).join(", ")}: it gives ${means[bad]} in`;
  throw rowError("not-finite", dataset, bad, cause, ". Change the range of x or the parameters.");
}

function addNoise(means: Float64Array, noise: Noise, dataset: Dataset, random: Random): Float64Array {
  const refuse = (row: number, cause: string): never => {
    throw rowError("invalid", dataset, row, "Cannot add noise to", `: ${cause}.`);
  };
  switch (noise.kind) {
    case "none":
      return means;
    case "poisson":
      return means.map((mean, row) => {
        if (mean < 0) refuse(row, `a Poisson mean cannot be ${mean}`);
        return Number.isNaN(mean) ? mean : random.poisson(mean);
      });
    case "gaussian":
      return means.map((mean, row) => {
        const sigma = typeof noise.sigma === "number" ? noise.sigma : noise.sigma?.[row];
        return sigma >= 0 && sigma < Infinity
          ? mean + sigma * random.normal()
          : refuse(row, `its sigma is ${sigma}`);
      });
    default:
      throw new InputError("invalid", 'Bad setting noise.kind: expected "none", "gaussian" or "poisson".');
  }
}
