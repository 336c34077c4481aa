/** The best fit with one quantity held at a value. */
export interface ProfilePoint {
  readonly value: number;
  /** The rise of the cost over its minimum, in units of chi-square. */
  readonly excess: number;
  readonly point: readonly number[];
  /** The value in the fit with the same curve that is nearest the best one, as |s| is for a width s. */
  readonly equivalent?: number;
}

export interface ProfileProblem {
  readonly best: ProfilePoint;
  /** A guess at the quantity's standard error. */
  readonly deviation: number;
  readonly lower: number;
  readonly upper: number;
  /** The excess at the ends of the interval. */
  readonly threshold: number;
  /** Fits the other parameters from a start. The excess is NaN where the model is not finite. */
  solve(value: number, start: readonly number[]): Promise<ProfilePoint>;
  /** A start for a value that is better than the line through two solved points, where one is known. */
  guide?(value: number): readonly number[] | undefined;
}

export interface ProfileTrace {
  readonly ci: [number | null, number | null];
  readonly points: readonly ProfilePoint[];
}

const MOST_STEPS = 40;
/** Steps aim at this rise in √excess, which is linear in the value for a linear model. */
const PACE = 0.5;
/** The end of a branch is found to this share of the standard error. */
const LEAST_STRIDE = 1e-2;

/** Walks away from the best value on each side until the fit is significantly worse (Bates and Watts, 6.1). */
export async function traceProfile(problem: ProfileProblem): Promise<ProfileTrace> {
  const points = [problem.best];
  const ci: ProfileTrace["ci"] = [await walk(problem, -1, points), await walk(problem, 1, points)];
  return { ci, points: points.sort((a, b) => a.value - b.value) };
}

const height = ({ excess }: ProfilePoint): number => Math.sqrt(Math.max(0, excess));

/** The start for `value`, on the line through two solved points. */
function interpolate(a: ProfilePoint, b: ProfilePoint, value: number): number[] {
  const share = a.value === b.value ? 0 : (value - a.value) / (b.value - a.value);
  return a.point.map((entry, i) => entry + share * (b.point[i] - entry));
}

async function walk(
  problem: ProfileProblem,
  direction: number,
  points: ProfilePoint[],
): Promise<number | null> {
  const edge = direction < 0 ? problem.lower : problem.upper;
  const target = Math.sqrt(problem.threshold);
  let [before, last] = [problem.best, problem.best];
  let stride = PACE * problem.deviation;
  for (let step = 0; step < MOST_STEPS; step++) {
    if (last.value === edge) return edge;
    const reach = last.value + direction * stride;
    const value = direction * (reach - edge) > 0 ? edge : reach;
    const expected = height(last) + 2 * PACE;
    let next = await problem.solve(value, problem.guide?.(value) ?? interpolate(before, last, value));
    if (!(height(next) <= expected) && before !== last) {
      // The line may have left a curved valley, which would make the interval too short.
      const cautious = await problem.solve(value, last.point);
      if (!(cautious.excess >= next.excess)) next = Number.isNaN(cautious.excess) ? next : cautious;
    }
    if (isOffBranch(next, problem.deviation)) {
      // Beyond zero lies the mirror image of the way here. The profile may yet reach the threshold before that.
      const isMirrored = next.equivalent === -next.value && last.value * next.value <= 0;
      stride = Math.abs(isMirrored ? 0.9 * last.value : (value - last.value) / 3);
      if (stride < LEAST_STRIDE * problem.deviation)
        return isMirrored ? 0 : Number.isFinite(edge) ? edge : null;
      continue;
    }
    if (!(height(next) <= Math.max(expected + 2 * PACE, target))) {
      stride = Math.abs(value - last.value) / 3;
      if (stride < 1e-6 * problem.deviation) return last.value;
      continue;
    }
    // A derived quantity has no bounds of its own: it stops following when those of its parameters are reached.
    if (Math.abs(next.value - last.value) < 1e-3 * Math.abs(value - last.value)) return last.value;
    points.push(next);
    if (height(next) >= target) return locate(problem, last, next, points);
    stride *= Math.min(4, PACE / Math.max(1e-9, height(next) - height(last)));
    [before, last] = [last, next];
  }
  return Number.isFinite(edge) ? edge : null;
}

const isOffBranch = ({ value, equivalent = value }: ProfilePoint, deviation: number): boolean =>
  Math.abs(equivalent - value) > 1e-6 * deviation;

/** Regula falsi on √excess between a point inside the interval and one outside. */
async function locate(
  problem: ProfileProblem,
  from: ProfilePoint,
  to: ProfilePoint,
  points: ProfilePoint[],
): Promise<number> {
  const target = Math.sqrt(problem.threshold);
  let [inside, outside] = [from, to];
  const crossing = (): number =>
    inside.value +
    ((target - height(inside)) / (height(outside) - height(inside))) * (outside.value - inside.value);
  for (let step = 0; step < 12; step++) {
    const value = crossing();
    const next = await problem.solve(value, problem.guide?.(value) ?? interpolate(inside, outside, value));
    if (Number.isNaN(next.excess)) break;
    points.push(next);
    if (height(next) < target) inside = next;
    else outside = next;
    if (Math.abs(height(next) - target) < 1e-4) break;
  }
  return crossing();
}
