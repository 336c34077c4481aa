/**
 * A long search descends from several starts at once, on all the threads. When it begins to, and with how many, goes by
 * counted work alone, and each descent is a function of its input. So the answer is the same on any number of threads.
 */
import type { Context } from "../../backends/context.ts";
import { mapTasks } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { clamp } from "../../numerics/vector.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import type { Rounds, Tally } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import type { CurveJob } from "../job.ts";
import { buildProblem, hasErrorsInX, isPortable, type Problem } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";
import { mapSeriesRows } from "../problem/sample.ts";
import { hasBreaks } from "./breakpoints.ts";
import { type CurveLandscape, withLandscape } from "./landscape.ts";
import type { CurveMoves } from "./moves.ts";

/** In the units of work.ts. A shorter search ends before the workers have started, and a cheaper pass is not worth a message. */
const LEAST_WORK = { search: 4e8, pass: 2e5 };
/** A round's hops cannot build on one another, so it adds only this share to the starts so far. */
const ROUND = { share: 0.2, least: 4, most: 32 };

/** A landscape of one dataset, as plain data. The job has no rows. */
interface Parcel {
  readonly job: CurveJob;
  readonly rows: Rows;
  readonly bounds: Bounds;
}

type Start = Parcel & { readonly point: readonly number[] };

interface End {
  readonly minimum: Candidate;
  readonly evaluations: number;
  readonly work: number;
}

const unpack = ({ job, rows, bounds }: Parcel): Problem => ({
  ...mapSeriesRows(buildProblem(job, []), () => rows),
  bounds,
});

/** The landscape is new for each start, since its passes remember which method they last needed. */
export function descendFromStart(start: Start, { signal }: Control): Promise<End> {
  return withLandscape(unpack(start), Infinity, signal, async (landscape) => {
    const minimum = await landscape.descend(start.point);
    return { minimum, evaluations: landscape.evaluations, work: landscape.work };
  });
}

const TASK: PoolTask<Start, End> = { name: "descendFromStart", run: descendFromStart };

/** Undefined unless another thread would make the same problem of it, which its curve at `point` confirms. */
function pack(problem: Problem, point: readonly number[]): Parcel | undefined {
  const { job, series, bounds, free, penalties } = problem;
  const [{ dataset, rows, predictor }] = series;
  const isPlain = series.length === 1 && penalties.length === 0 && !hasErrorsInX(problem);
  if (!isPlain || predictor.formula === undefined || !isPortable(job)) return undefined;
  const none = new Float64Array(0);
  const datasets = [{ model: dataset.model, xName: dataset.xName, x: rows.x.map(() => none), y: none }];
  const { count, x, y, weights } = rows;
  const parcel = {
    job: { ...job, datasets, loss: undefined, lossScale: undefined, starts: undefined },
    rows: { count, x: x.map((column) => column.slice()), y: y.slice(), weights: weights?.slice() },
    bounds,
  };
  try {
    const copy = unpack(parcel);
    if (`${copy.free.map(({ name }) => name)}` !== `${free.map(({ name }) => name)}`) return undefined;
    const [own, copied] = [predictor, copy.series[0].predictor].map((one) => one.values(point, x));
    return own.every((value, row) => Object.is(value, copied[row])) ? parcel : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function roundsOf(landscape: CurveLandscape, moves: CurveMoves, { threads, signal }: Context): Rounds {
  const { problem } = landscape;
  let packed: { readonly parcel?: Parcel } | undefined;
  return {
    size({ starts, minima }: Tally): number {
      const isLong = landscape.work > LEAST_WORK.search && landscape.passWork.full > LEAST_WORK.pass;
      if (!isLong || minima.length === 0) return 1;
      // The descents across breaks draw random numbers, and learn from one another.
      packed ??=
        hasBreaks(landscape, true) || hasBreaks(landscape, false)
          ? {}
          : { parcel: pack(problem, minima[0].point) };
      if (packed.parcel === undefined) return 1;
      const size = clamp(Math.round(ROUND.share * starts), ROUND.least, ROUND.most);
      return Math.min(size, (problem.job.starts ?? Infinity) - starts);
    },
    async descend(points: readonly (readonly number[])[]): Promise<Candidate[]> {
      const starts = points.map((point) => ({ ...(packed?.parcel as Parcel), point }));
      const ends = await mapTasks(TASK, starts, { threads, signal });
      return ends.map(({ minimum, evaluations, work }) => {
        landscape.evaluations += evaluations;
        landscape.work += work;
        return moves.isBelieved(minimum) ? minimum : { point: minimum.point, cost: Infinity };
      });
    },
  };
}
