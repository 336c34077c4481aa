import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { FitOptions } from "../../src/index.ts";
import { Random } from "../../src/numerics/random.ts";
import { type Answer, compileCeres, mlLevenbergMarquardt, scipy } from "../peers/peers.ts";
import {
  AGREEMENT,
  type Data,
  DECAY_MODEL,
  DECAY_START,
  disagreement,
  GLOBAL_FIT,
  PEAK_MODEL,
  PEAK_START,
  simulateDecays,
  simulatePeak,
  simulateSeries,
} from "../problems.ts";
import { builtLibrary, inTurns, type Report, type Suite, timeCold, timeWarm } from "../suite.ts";

type Timer = () => Answer | Promise<Answer>;

/** One row: Residua beside something else. */
interface Match {
  readonly work: string;
  readonly peer: string;
  readonly own: Timer;
  /** Absent where the peer is not installed. */
  readonly other?: Timer;
  /** For the peer's time over Residua's, or for Residua's over that of its own simpler work. */
  readonly target?: { readonly atLeast: number } | { readonly atMost: number };
  /** How far the answers may differ. Absent where the two do different work. */
  readonly agreement?: number;
  readonly turns?: number;
}

/** Ceres's default tolerances stop it this early. */
const CERES_AGREEMENT = 1e-3;

const library = await builtLibrary();
const ceres = compileCeres();

/** The first call has `warmUps` before it, and each later one a single one. */
function timer<Result>(
  work: () => Promise<Result>,
  valuesOf: (result: Result) => number[],
  { warmUps, runs }: { warmUps: number; runs: number },
): Timer {
  let isWarm = false;
  return async () => {
    const { milliseconds, value } = await timeWarm(work, { warmUps: isWarm ? 1 : warmUps, runs });
    isWarm = true;
    return { milliseconds, values: valuesOf(value) };
  };
}

function fitTimer(
  options: FitOptions,
  warmUps: number,
  runs: number,
  names = Object.keys(options.start ?? {}),
): Timer {
  return timer(
    () => library.fit(options),
    ({ status, stop, parameters }) => {
      if (status !== "converged") throw new Error(`Residua did not converge: ${stop.message}`);
      const estimates = names.map((name) => parameters[name]);
      return [...estimates.map(({ value }) => value), ...estimates.map(({ stderr }) => stderr ?? NaN)];
    },
    { warmUps, runs },
  );
}

const curveFit = (model: string, { x, y }: Data, start: object, runs: number): Answer =>
  scipy("single-fit", { model, start: Object.values(start), runs }, [x, y]);

function singleFits(): Match[] {
  const sizes = [
    { points: 1_000_000, warmUps: 10, runs: 15, scipyRuns: 3, ceresRuns: 5, overScipy: 25, overCeres: 5 },
    {
      points: 1000,
      warmUps: 20_000,
      runs: 3001,
      scipyRuns: 300,
      ceresRuns: 3001,
      overScipy: 5,
      overCeres: 1.3,
    },
  ];
  return sizes.flatMap(({ points, warmUps, runs, scipyRuns, ceresRuns, overScipy, overCeres }): Match[] => {
    const data = simulatePeak(points);
    const work = `${points.toLocaleString("en")} points, 5 parameters`;
    const own = fitTimer({ model: PEAK_MODEL, ...data, start: PEAK_START }, warmUps, runs);
    const inJavaScript = async (): Promise<Answer> => mlLevenbergMarquardt(data, (await own()).values);
    return [
      {
        work,
        own,
        peer: "SciPy",
        other: () => curveFit("peak", data, PEAK_START, scipyRuns),
        target: { atLeast: overScipy },
        agreement: AGREEMENT,
      },
      {
        work,
        own,
        peer: "Ceres",
        other: ceres && (() => ceres("peak", data, PEAK_START, ceresRuns)),
        target: { atLeast: overCeres },
        agreement: CERES_AGREEMENT,
        turns: 7,
      },
      ...(points > 1000
        ? []
        : [
            {
              work,
              own,
              peer: "ml-levenberg-marquardt",
              other: inJavaScript,
              agreement: AGREEMENT,
              turns: 1,
            },
          ]),
    ];
  });
}

/** Of a batch, SciPy fits this many, and its time is scaled. */
const SAMPLE = 2000;

function batchTimer(data: Data, warmUps: number, runs: number): Timer {
  return timer(
    () => library.fitBatch({ model: DECAY_MODEL, ...data, start: DECAY_START }),
    ({ status, parameters }) => {
      if (status.some(Boolean)) throw new Error("Some fits of the batch did not converge.");
      const estimates = Object.keys(DECAY_START).map((name) => parameters[name]);
      const columns = [...estimates.map(({ value }) => value), ...estimates.map(({ stderr }) => stderr)];
      return [...status.subarray(0, SAMPLE).keys()].flatMap((dataset) =>
        columns.map((column) => column[dataset]),
      );
    },
    { warmUps, runs },
  );
}

function batches(): Match[] {
  const count = 100_000;
  const data = simulateDecays(count);
  const [work, own, rows] = ["100,000 fits of 64 points", batchTimer(data, 5, 3), data.x.length];
  const loop = (): Answer => {
    const { milliseconds, values } = scipy("batch", { rows, start: Object.values(DECAY_START) }, [
      data.x,
      data.y.slice(0, SAMPLE * rows),
    ]);
    return { milliseconds: (milliseconds * count) / SAMPLE, values };
  };
  const [clean, misfit] = [0, 0.08].map((wave) => batchTimer(simulateDecays(1000, wave), 50, 21));
  return [
    { work, own, peer: "SciPy", other: loop, target: { atLeast: 50 }, agreement: AGREEMENT },
    {
      work,
      own,
      peer: "Ceres",
      other: ceres && (() => ceres("decay", data, DECAY_START, 1)),
      target: { atLeast: 3 },
      agreement: CERES_AGREEMENT,
      turns: 5,
    },
    {
      work: "1,000 fits with a slight misfit",
      own: misfit,
      peer: "Residua, clean",
      other: clean,
      target: { atMost: 4 },
      turns: 5,
    },
  ];
}

function globalFit(): Match[] {
  const datasets = simulateSeries(1000, 200);
  const [shared, own] = [GLOBAL_FIT.share, ["height", "slope", "offset"] as const];
  const names = [...shared, ...datasets.flatMap((_, index) => own.map((name) => `${name}@${index + 1}`))];
  const request = {
    points: 200,
    shared: shared.map((name) => PEAK_START[name]),
    own: own.map((name) => PEAK_START[name]),
  };
  return [
    {
      work: "1,000 datasets of 200 points, global",
      own: fitTimer({ ...GLOBAL_FIT, datasets }, 30, 21, names),
      peer: "SciPy, sparse",
      other: () => scipy("global-fit", request, [datasets[0].x, ...datasets.map(({ y }) => y)]),
      target: { atLeast: 20 },
      agreement: AGREEMENT,
    },
  ];
}

async function specialFunctions(): Promise<Match[]> {
  const { x, y } = simulatePeak(100_000);
  const random = new Random(3);
  const simulated = async (model: string, parameters: Record<string, number>): Promise<Data> => ({
    x,
    y: (await library.simulate({ model, x, parameters })).map((value) => value + 0.1 * random.normal()),
  });
  const voigt = {
    model: "area*voigt(x - centre, sigma, gamma) + offset",
    start: { area: 8, centre: 0, sigma: 1, gamma: 0.4, offset: 0.5 },
  };
  const edge = { model: "height*erf((x - centre)/width) + slope*x + offset", start: PEAK_START };
  const line = await simulated(voigt.model, { area: 10, centre: 0.5, sigma: 0.8, gamma: 0.6, offset: 1 });
  const step = await simulated(edge.model, { height: 3, centre: 0.5, width: 1.2, slope: 0.2, offset: 1 });
  const [work, own] = ["100,000 points, Voigt", fitTimer({ ...voigt, ...line }, 15, 11)];
  const gaussian = {
    peer: "Residua, Gaussian",
    other: fitTimer({ model: PEAK_MODEL, x, y, start: PEAK_START }, 30, 21),
    turns: 5,
  };
  return [
    {
      work,
      own,
      peer: "SciPy",
      other: () => curveFit("voigt", line, voigt.start, 3),
      target: { atLeast: 15 },
      agreement: AGREEMENT,
    },
    { work, own, ...gaussian, target: { atMost: 6 } },
    {
      work: "100,000 points, erf",
      own: fitTimer({ ...edge, ...step }, 15, 21),
      ...gaussian,
      target: { atMost: 3 },
    },
  ];
}

function firstFits(): Match[] {
  const folder = process.env.RESIDUA_RELEASED;
  const released = folder && pathToFileURL(resolve(join(folder, "dist", "lib", "node.js"))).href;
  const options = { model: PEAK_MODEL, ...simulatePeak(1000), start: PEAK_START };
  const match = (work: string, withLoading: boolean): Match => {
    const cold = (library: string) => (): Answer => {
      const { loading, call } = timeCold("fit", options, library);
      return { milliseconds: withLoading ? loading + call : call, values: [] };
    };
    return {
      work,
      own: cold("residua"),
      peer: "The released build",
      other: released ? cold(released) : undefined,
      turns: 9,
    };
  };
  return [
    { ...match("The first fit in a new process, 1,000 points", false), target: { atLeast: 2 } },
    match("The same, with loading the library", true),
  ];
}

function judge({ target }: Match, own: number, other: number): { Ratio: string; Target: string } {
  const outcome = (isMet: boolean): string => (isMet ? "met" : "**missed**");
  if (target && "atMost" in target)
    return {
      Ratio: `${(own / other).toFixed(2)} times as long`,
      Target: `at most ${target.atMost}: ${outcome(own / other <= target.atMost)}`,
    };
  return {
    Ratio: `${(other / own).toFixed(2)} times as fast`,
    Target: target ? `${target.atLeast}: ${outcome(other / own >= target.atLeast)}` : "",
  };
}

const shown = ({ milliseconds }: Answer): string => `${Number(milliseconds.toPrecision(3))} ms`;

async function run(): Promise<Report> {
  const [rows, errors]: [Record<string, string>[], string[]] = [[], []];
  for (const group of [singleFits, batches, globalFit, specialFunctions, firstFits]) {
    for (const match of await group()) {
      const { work, peer, own, other, agreement, turns = 3 } = match;
      if (other === undefined) {
        rows.push({
          Work: work,
          Residua: shown(await own()),
          Beside: peer,
          Its: "skipped",
          Ratio: "",
          Target: "",
        });
        continue;
      }
      const [ours, theirs] = await inTurns(own, other, turns);
      rows.push({
        Work: work,
        Residua: shown(ours),
        Beside: peer,
        Its: shown(theirs),
        ...judge(match, ours.milliseconds, theirs.milliseconds),
      });
      const difference = disagreement(ours.values, theirs.values);
      if (agreement !== undefined && !(difference <= agreement))
        errors.push(`${work}: the answers of Residua and ${peer} differ by ${difference.toExponential(1)}.`);
    }
  }
  const notes = [
    "The two sides of a row are timed in turns, and the pair with the median ratio is shown. But for the first fit, times are " +
      "warm medians. All have the same data and start and an analytic Jacobian. Residua may use every core, and its time includes " +
      "the data's hand-over, the errors and the verdict.",
    `SciPy is the fastest of curve_fit's three methods; for the batch, a loop scaled from ${SAMPLE} fits. Ceres is TinySolver on one ` +
      "thread, with -O3 -march=native, its default tolerances and no errors. It needs a C++ compiler and the headers of Ceres and Eigen. " +
      "RESIDUA_RELEASED names the folder of a released build.",
  ];
  return { rows, notes, errors };
}

export default { title: "Curve fits, each beside a peer", run } satisfies Suite;
