import { Random } from "../../src/numerics/random.ts";
import { AGREEMENT, asBytes, disagreement, growth, standing } from "../problems.ts";
import { builtLibrary, inTurns, type Report, runPython, type Suite, timeCold, timeWarm } from "../suite.ts";

const COUNT = 100_000;
const ROWS = 64;
const SAMPLE = 2000;
const MODEL = "a*exp(-x/tau) + c";
const START = { a: 3, tau: 2, c: 0.5 };
const TARGET = 50;

function simulate(): { x: Float64Array; y: Float64Array } {
  const random = new Random(1);
  const x = Float64Array.from({ length: ROWS }, (_, row) => (10 * row) / (ROWS - 1));
  const y = new Float64Array(COUNT * ROWS);
  for (let first = 0; first < y.length; first += ROWS) {
    const [a, tau, c] = [2 + 3 * random.uniform(), 1 + 2 * random.uniform(), 0.5 + random.uniform()];
    for (let row = 0; row < ROWS; row++)
      y[first + row] = a * Math.exp(-x[row] / tau) + c + 0.05 * random.normal();
  }
  return { x, y };
}

async function run(): Promise<Report> {
  const { x, y } = simulate();
  const { fitBatch } = await builtLibrary();
  const time = (count: number, runs: number) =>
    timeWarm(() => fitBatch({ model: MODEL, x, y: y.subarray(0, count * ROWS), start: START }), {
      warmUps: 0,
      runs,
    });
  const timePeer = () =>
    runPython<{ version: string; milliseconds: number; fits: number[][] }>(
      new URL("./batch.py", import.meta.url),
      { rows: ROWS, start: Object.values(START) },
      asBytes([x, y.slice(0, SAMPLE * ROWS)]),
    );
  await time(COUNT, 5);
  const [all, peer] = await inTurns(() => time(COUNT, 3), timePeer, 5);
  const [tenth, whole] = await inTurns(
    () => time(COUNT / 10, 5),
    () => time(COUNT, 1),
    9,
  );
  const { parameters, status, execution } = all.value;
  const estimates = Object.keys(START).map((name) => parameters[name]);
  const columns = [...estimates.map(({ value }) => value), ...estimates.map(({ stderr }) => stderr)];
  const worst = disagreement(
    peer.fits.flatMap((_, dataset) => columns.map((column) => column[dataset])),
    peer.fits.flat(),
  );
  const loop = (peer.milliseconds * COUNT) / SAMPLE;
  return {
    rows: [
      { Fitter: `Residua (${execution.threads} threads)`, "Time (ms)": all.milliseconds.toFixed(0) },
      { Fitter: "Residua, a tenth of the datasets", "Time (ms)": tenth.milliseconds.toFixed(0) },
      { Fitter: `SciPy ${peer.version} curve_fit in a loop`, "Time (ms)": loop.toFixed(0) },
    ],
    notes: [
      `${standing(loop / all.milliseconds, TARGET)}. Ten times the datasets take ${growth(whole.milliseconds / tenth.milliseconds)}.`,
      `Cold: ${timeCold("fitBatch", { model: MODEL, x, y, start: START })} ms.`,
      `Both have the same start and an analytic Jacobian, and run warm. Residua's time includes the hand-over, with ${execution.refitted} ` +
        `fits left to the general solver. SciPy's is scaled from ${SAMPLE} fits, whose values and errors agree to ${worst.toExponential(1)}.`,
    ],
    errors: [
      ...(worst <= AGREEMENT ? [] : [`The answers differ from SciPy's by ${worst}.`]),
      ...(status.some(Boolean) ? ["Some fits did not converge."] : []),
    ],
  };
}

export default { title: "100,000 decays of 64 points", run } satisfies Suite;
