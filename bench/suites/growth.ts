import {
  DECAY_MODEL,
  DECAY_START,
  GLOBAL_FIT,
  growth,
  PEAK_MODEL,
  PEAK_START,
  simulateDecays,
  simulatePeak,
  simulateSeries,
} from "../problems.ts";
import { builtLibrary, inTurns, type Report, type Suite, timeCold, timeWarm } from "../suite.ts";

const CASES = [
  {
    work: "1,000,000 points",
    call: "fit",
    options: (scale: number) => ({ model: PEAK_MODEL, start: PEAK_START, ...simulatePeak(1e6 * scale) }),
  },
  {
    work: "10,000 fits of 64 points",
    call: "fitBatch",
    options: (scale: number) => ({ model: DECAY_MODEL, start: DECAY_START, ...simulateDecays(1e4 * scale) }),
  },
  {
    work: "1,000 datasets of 200 points, global",
    call: "fit",
    options: (scale: number) => ({ ...GLOBAL_FIT, datasets: simulateSeries(1000 * scale, 200) }),
  },
] as const;

async function run(): Promise<Report> {
  const library = await builtLibrary();
  const rows = [];
  for (const { work, call, options } of CASES) {
    const [small, large] = [options(1), options(10)];
    const time = (given: object, warmUps: number, runs: number) =>
      timeWarm<unknown>(() => library[call](given as never), { warmUps, runs });
    await time(large, 4, 1);
    const [once, tenfold] = await inTurns(
      () => time(small, 2, 5),
      () => time(large, 0, 1),
      9,
    );
    const cold = timeCold(call, small);
    rows.push({
      Work: work,
      "Ten times as much takes": growth(tenfold.milliseconds / once.milliseconds),
      Warm: `${once.milliseconds.toFixed(1)} ms`,
      "In a new process, with loading": `${(cold.loading + cold.call).toFixed(0)} ms`,
    });
  }
  return {
    rows,
    notes: ["The two sizes are timed in turns, and the pair with the median ratio is shown."],
    errors: [],
  };
}

export default { title: "Growth with the size of the work", run } satisfies Suite;
