import type { CurveResult } from "../../src/curves/result.ts";
import {
  AGREEMENT,
  asBytes,
  type Data,
  disagreement,
  growth,
  PEAK_MODEL,
  PEAK_START,
  simulateSeries,
  standing,
} from "../problems.ts";
import {
  builtLibrary,
  inTurns,
  type Report,
  runPython,
  type Suite,
  type Timed,
  timeCold,
  timeWarm,
} from "../suite.ts";

const [DATASETS, POINTS, TARGET] = [1000, 200, 20];
const SHARED = ["centre", "width"] as const;
const OWN = ["height", "slope", "offset"] as const;
const SETTINGS = { model: PEAK_MODEL, share: SHARED, start: PEAK_START };

async function timeResidua(
  datasets: readonly Data[],
  warmUps: number,
  runs: number,
): Promise<Timed<CurveResult>> {
  const library = await builtLibrary();
  return timeWarm(() => library.fit({ ...SETTINGS, datasets }), { warmUps, runs });
}

async function growthFrom(datasets: readonly Data[]): Promise<number> {
  const tenfold = simulateSeries(10 * DATASETS, POINTS);
  await timeResidua(tenfold, 4, 1);
  const [small, large] = await inTurns(
    () => timeResidua(datasets, 3, 9),
    () => timeResidua(tenfold, 0, 1),
    15,
  );
  return large.milliseconds / small.milliseconds;
}

async function run(): Promise<Report> {
  const datasets = simulateSeries(DATASETS, POINTS);
  await timeResidua(datasets, 30, 1);
  const request = {
    points: POINTS,
    shared: SHARED.map((name) => PEAK_START[name]),
    own: OWN.map((name) => PEAK_START[name]),
  };
  const input = asBytes([datasets[0].x, ...datasets.map(({ y }) => y)]);
  const [{ milliseconds, value: result }, scipy] = await inTurns(
    () => timeResidua(datasets, 3, 21),
    () =>
      runPython<{ version: string; milliseconds: number; values: number[] }>(
        new URL("./global-fit.py", import.meta.url),
        request,
        input,
      ),
    7,
  );
  const names = [...SHARED, ...datasets.flatMap((_, index) => OWN.map((name) => `${name}@${index + 1}`))];
  const difference = disagreement(
    names.map((name) => result.parameters[name].value),
    scipy.values,
  );
  const ratio = await growthFrom(datasets);
  return {
    rows: [
      {
        Fitter: "Residua, with every standard error",
        "Time (ms)": milliseconds.toFixed(1),
        "Relative difference": difference.toExponential(1),
      },
      {
        Fitter: `SciPy ${scipy.version} least_squares, sparse analytic Jacobian, no errors`,
        "Time (ms)": scipy.milliseconds.toFixed(1),
        "Relative difference": "",
      },
    ],
    notes: [
      `${standing(scipy.milliseconds / milliseconds, TARGET)}. Ten times the datasets take ${growth(ratio)}.`,
      `Cold: ${timeCold("fit", { ...SETTINGS, datasets })} ms.`,
    ],
    errors:
      result.status === "converged" && difference <= AGREEMENT
        ? []
        : ["The two answers differ by more than 1e-6."],
  };
}

export default {
  title: "A global fit: 1,000 datasets of 200 points, 2 shared and 3 local parameters",
  run,
} satisfies Suite;
