import { levenbergMarquardt } from "ml-levenberg-marquardt";
import {
  AGREEMENT,
  asBytes,
  type Data,
  disagreement,
  growth,
  PEAK_MODEL,
  PEAK_START,
  peakAt,
  simulatePeak,
  standing,
} from "../problems.ts";
import { builtLibrary, inTurns, type Report, runPython, type Suite, timeCold, timeWarm } from "../suite.ts";

const CASES = [
  { points: 1_000_000, target: 15, warmUps: 10, runs: 15, peerRuns: 3, turns: 5 },
  { points: 1000, target: 5, warmUps: 20_000, runs: 3001, peerRuns: 300, turns: 7 },
];

interface Entry {
  readonly name: string;
  readonly milliseconds: number;
  readonly values: readonly number[];
  readonly errors?: readonly number[];
}

function jacobian([height, centre, width]: number[]): (x: number) => number[] {
  return (x) => {
    const z = (x - centre) / width;
    const bell = Math.exp(-0.5 * z * z);
    const byCentre = (height * bell * z) / width;
    return [bell, byCentre, byCentre * z, x, 1];
  };
}

async function timeResidua(data: Data, timing: { warmUps: number; runs: number }): Promise<Entry> {
  const library = await builtLibrary();
  const { milliseconds, value: result } = await timeWarm(
    () => library.fit({ model: PEAK_MODEL, ...data, start: PEAK_START }),
    timing,
  );
  if (result.status !== "converged") throw new Error(`Residua did not converge: ${result.stop.message}`);
  const { threads, evaluations } = result.execution;
  const estimates = Object.keys(PEAK_START).map((name) => result.parameters[name]);
  return {
    name: `Residua (threads: ${threads}, passes: ${evaluations})`,
    milliseconds,
    values: estimates.map(({ value }) => value),
    errors: estimates.map(({ stderr }) => stderr ?? NaN),
  };
}

/** Its fastest method, with all that were timed. */
function timeScipy({ x, y }: Data, runs: number): Required<Entry> & { methods: Entry[] } {
  const request = { start: Object.values(PEAK_START), runs };
  const methods = runPython<Required<Entry>[]>(
    new URL("./single-fit.py", import.meta.url),
    request,
    asBytes([x, y]),
  );
  return { ...methods.sort((a, b) => a.milliseconds - b.milliseconds)[0], methods };
}

/** It has no test of convergence, so it is given the fewest iterations with which it agrees with the reference. */
async function timeMlLevenbergMarquardt(data: Data, reference: Entry, runs: number): Promise<Entry> {
  const options = { initialValues: Object.values(PEAK_START), jacobianFunction: jacobian, errorTolerance: 0 };
  for (let maxIterations = 4; ; maxIterations++) {
    const { milliseconds, value } = await timeWarm(
      () => levenbergMarquardt(data, peakAt, { ...options, maxIterations }),
      { warmUps: runs >> 1, runs },
    );
    const entry = {
      name: `ml-levenberg-marquardt (${maxIterations} iterations)`,
      milliseconds,
      values: value.parameterValues,
    };
    if (disagreement(entry.values, reference.values) <= AGREEMENT || maxIterations === 12) return entry;
  }
}

async function run(): Promise<Report> {
  const [rows, notes, errors]: [Record<string, string>[], string[], string[]] = [[], [], []];

  for (const { points, target, warmUps, runs, peerRuns, turns } of CASES) {
    const data = simulatePeak(points);
    await timeResidua(data, { warmUps, runs: 1 });
    const [residua, { methods: scipy, ...reference }] = await inTurns(
      () => timeResidua(data, { warmUps: 1, runs }),
      () => timeScipy(data, peerRuns),
      turns,
    );
    const size = points.toLocaleString("en");
    for (const entry of [
      residua,
      ...scipy,
      await timeMlLevenbergMarquardt(data, reference, Math.ceil(peerRuns / 10)),
    ]) {
      const difference = disagreement(entry.values, reference.values);
      rows.push({
        Points: size,
        Fitter: entry.name,
        "Time (ms)": entry.milliseconds.toPrecision(3),
        "Relative difference": difference.toExponential(1),
      });
    }
    if (
      !(
        disagreement(residua.values, reference.values) <= AGREEMENT &&
        disagreement(residua.errors ?? [], reference.errors) <= 1e-4
      )
    ) {
      errors.push(`With ${size} points Residua's values or errors differ from those of ${reference.name}.`);
    }

    const cold = timeCold("fit", { model: PEAK_MODEL, ...data, start: PEAK_START });
    notes.push(
      `${size} points: ${standing(reference.milliseconds / residua.milliseconds, target)} against SciPy's fastest method. Cold: ${cold} ms.`,
    );
  }
  const [large, tenfold] = [1, 10].map((factor) => simulatePeak(factor * CASES[0].points));
  const [smaller, larger] = await inTurns(
    () => timeResidua(large, { warmUps: 1, runs: 5 }),
    () => timeResidua(tenfold, { warmUps: 0, runs: 1 }),
    9,
  );
  notes.push(
    `Ten million points take ${growth(larger.milliseconds / smaller.milliseconds)}.`,
    "All have the same data and start and an analytic Jacobian. Times are warm medians, with the data's hand-over. " +
      "ml-levenberg-marquardt runs just enough iterations to agree, and computes no errors.",
  );
  return { rows, notes, errors };
}

export default { title: "A Gaussian on a line, 5 parameters", run } satisfies Suite;
