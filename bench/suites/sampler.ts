import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { PosteriorEstimate } from "../../src/curves/result.ts";
import { Random } from "../../src/numerics/random.ts";
import { linspace } from "../../src/numerics/vector.ts";
import { builtLibrary, type Report, type Suite, timeWarm } from "../suite.ts";

const [SIGMA, DRAWS, TARGET] = [0.05, 8000, 30];
/** Debian's, which has its emcee. */
const PYTHON = "/usr/bin/python3";

interface Run {
  readonly milliseconds: number;
  readonly effective: number;
}

const rateOf = ({ milliseconds, effective }: Run): number => (1000 * effective) / milliseconds;
const rowOf = (sampler: string, run: Run): Record<string, string> => ({
  Sampler: sampler,
  "Time (ms)": run.milliseconds.toFixed(0),
  "Least effective size": run.effective.toFixed(0),
  "A second": rateOf(run).toFixed(0),
});

async function run(): Promise<Report> {
  const library = await builtLibrary();
  const random = new Random(1);
  const x = [...linspace(0, 10, 200)];
  const y = x.map((at) => 3 * Math.exp(-2 * at) + 2 * Math.exp(-0.3 * at) + SIGMA * random.normal());
  const job = {
    model: "a*exp(-j*x) + b*exp(-k*x)",
    x,
    y,
    sigma: SIGMA,
    absoluteSigma: true,
    start: { a: 3, j: 2, b: 2, k: 0.3 },
    sample: DRAWS,
  };
  const { milliseconds, value: result } = await timeWarm(() => library.fit(job), { warmUps: 4, runs: 7 });
  const estimates = Object.values(result.parameters);
  const summaries = estimates.map(({ posterior }) => posterior as PosteriorEstimate);
  const own = { milliseconds, effective: Math.min(...summaries.map(({ ess }) => ess)) };
  const rows = [rowOf("Residua, with its fit, warm-up and diagnostics", own)];
  const errors = result.posterior?.trusted ? [] : ["The draws failed their checks."];
  if (spawnSync(PYTHON, ["-c", "import emcee"]).status !== 0)
    return { rows, notes: ["The peer was skipped: it needs python3-emcee."], errors };
  const request = {
    x,
    y,
    sigma: SIGMA,
    values: estimates.map(({ value }) => value),
    covariance: result.covariance?.matrix,
  };
  const script = fileURLToPath(new URL("./sampler.py", import.meta.url));
  const { status, stdout, stderr } = spawnSync(PYTHON, [script, JSON.stringify(request)]);
  if (status !== 0) throw new Error(`emcee failed.\n${stderr}`);
  const peer: Run & { version: string; means: number[] } = JSON.parse(stdout.toString());
  if (summaries.some(({ mean, sd }, at) => !(Math.abs(mean - peer.means[at]) < 0.15 * sd)))
    errors.push("The two samplers' means differ by more than 0.15 standard deviations.");
  return {
    rows: [...rows, rowOf(`emcee ${peer.version}, 32 walkers, vectorised`, peer)],
    notes: [
      `${(rateOf(own) / rateOf(peer)).toFixed(1)} times the effective draws a second of emcee, where the target is ${TARGET}.`,
    ],
    errors,
  };
}

export default { title: "Sampling: a double exponential of 200 points", run } satisfies Suite;
