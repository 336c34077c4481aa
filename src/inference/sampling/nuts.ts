/**
 * The No-U-Turn sampler (Hoffman and Gelman 2014), with the multinomial choice of a point and the criterion on summed
 * momenta of Betancourt (2017). The metric is the identity: the caller whitens the density. Nothing is allocated
 * along a trajectory, since a small model's gradient takes only a microsecond or two.
 */
import type { Random } from "../../numerics/random.ts";

/** Writes the gradient, and gives the logarithm of the density. That is not finite where there is none. */
export type LogDensity = (position: Float64Array, gradient: Float64Array) => number;

export const MOST_DOUBLINGS = 10;
/** An error in the energy beyond this means that the integrator has left the trajectory for good. */
const DIVERGENT_ENERGY = 1000;
/** Far from the bulk the energy can fall by more than an exponential holds. */
const MOST_LOG_WEIGHT = 600;

/** For a few numbers a loop is faster than `set`. */
function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
}

class Point {
  readonly position: Float64Array;
  readonly gradient: Float64Array;
  logDensity = NaN;

  constructor(size: number) {
    this.position = new Float64Array(size);
    this.gradient = new Float64Array(size);
  }

  take(other: Point): void {
    copy(other.position, this.position);
    copy(other.gradient, this.gradient);
    this.logDensity = other.logDensity;
  }
}

/** A stretch of a trajectory: the momenta at its ends and their sum, and the point chosen from it. */
class Stretch {
  first: Float64Array;
  last: Float64Array;
  readonly sum: Float64Array;
  chosen: Point;
  weight = 0;

  constructor(size: number) {
    this.first = new Float64Array(size);
    this.last = new Float64Array(size);
    this.sum = new Float64Array(size);
    this.chosen = new Point(size);
  }

  begin(point: Point, momentum: Float64Array, weight: number): void {
    const { first, last, sum } = this;
    for (let i = 0; i < sum.length; i++) first[i] = last[i] = sum[i] = momentum[i];
    this.chosen.take(point);
    this.weight = weight;
  }

  /** Appends `next`, which is spent. False if the whole turns back, or either half with one more point does. */
  append(next: Stretch, takesItsPoint: boolean): boolean {
    const { first, last, sum, chosen } = this;
    let wholeStart = 0;
    let wholeEnd = 0;
    let earlyStart = 0;
    let earlyEnd = 0;
    let lateStart = 0;
    let lateEnd = 0;
    for (let i = 0; i < sum.length; i++) {
      const early = sum[i] + next.first[i];
      const late = next.sum[i] + last[i];
      sum[i] += next.sum[i];
      wholeStart += first[i] * sum[i];
      wholeEnd += next.last[i] * sum[i];
      earlyStart += first[i] * early;
      earlyEnd += next.first[i] * early;
      lateStart += last[i] * late;
      lateEnd += next.last[i] * late;
    }
    this.last = next.last;
    next.last = last;
    this.weight += next.weight;
    if (takesItsPoint) {
      this.chosen = next.chosen;
      next.chosen = chosen;
    }
    return Math.min(wholeStart, wholeEnd, earlyStart, earlyEnd, lateStart, lateEnd) > 0;
  }
}

interface End {
  readonly point: Point;
  readonly momentum: Float64Array;
}

export class NoUTurn {
  /** Of the last transition: its gradients, whether it diverged, and the sum of its points' chances of acceptance. */
  steps = 0;
  diverged = false;
  private accepted = 0;
  private energy = 0;
  private readonly density: LogDensity;
  private readonly random: Random;
  private readonly whole: Stretch;
  /** Room for the later half of a stretch of each depth, and then for the newest stretch of the whole. */
  private readonly spare: Stretch[];
  private readonly forward: End;
  private readonly backward: End;

  /** It starts at the origin. */
  constructor(density: LogDensity, size: number, random: Random) {
    this.density = density;
    this.random = random;
    this.whole = new Stretch(size);
    this.spare = Array.from({ length: MOST_DOUBLINGS + 1 }, () => new Stretch(size));
    this.forward = { point: new Point(size), momentum: new Float64Array(size) };
    this.backward = { point: new Point(size), momentum: new Float64Array(size) };
    const { chosen } = this.whole;
    chosen.logDensity = density(chosen.position, chosen.gradient);
  }

  get position(): Float64Array {
    return this.whole.chosen.position;
  }

  get acceptance(): number {
    return this.accepted / this.steps;
  }

  transition(stepSize: number): void {
    const { whole, forward, backward, random } = this;
    const { momentum } = forward;
    this.energy = -whole.chosen.logDensity;
    for (let i = 0; i < momentum.length; i++) {
      backward.momentum[i] = momentum[i] = random.normal();
      this.energy += 0.5 * momentum[i] * momentum[i];
    }
    forward.point.take(whole.chosen);
    backward.point.take(whole.chosen);
    whole.begin(forward.point, momentum, 1);
    this.steps = this.accepted = 0;
    this.diverged = false;
    const next = this.spare[MOST_DOUBLINGS];
    for (let depth = 0, wasForward = true; depth < MOST_DOUBLINGS; depth++) {
      const isForward = random.uniform() < 0.5;
      if (isForward !== wasForward) [whole.first, whole.last] = [whole.last, whole.first];
      wasForward = isForward;
      if (!this.extend(isForward ? forward : backward, isForward ? stepSize : -stepSize, depth, next)) return;
      // Favouring the newer half keeps the distribution, and moves further.
      if (!whole.append(next, random.uniform() * whole.weight < next.weight)) return;
    }
  }

  /** Fills `stretch` with 2^depth steps. False if they diverge or turn back. */
  private extend(end: End, step: number, depth: number, stretch: Stretch): boolean {
    if (depth === 0) return this.leapfrog(end, step, stretch);
    const later = this.spare[depth];
    if (!this.extend(end, step, depth - 1, stretch) || !this.extend(end, step, depth - 1, later))
      return false;
    return stretch.append(later, this.random.uniform() * (stretch.weight + later.weight) < later.weight);
  }

  private leapfrog({ point, momentum }: End, step: number, stretch: Stretch): boolean {
    const { position, gradient } = point;
    for (let i = 0; i < position.length; i++) {
      momentum[i] += 0.5 * step * gradient[i];
      position[i] += step * momentum[i];
    }
    point.logDensity = this.density(position, gradient);
    let error = -point.logDensity - this.energy;
    for (let i = 0; i < position.length; i++) {
      momentum[i] += 0.5 * step * gradient[i];
      error += 0.5 * momentum[i] * momentum[i];
    }
    this.steps++;
    this.diverged = !(error < DIVERGENT_ENERGY && error > -Infinity);
    if (this.diverged) return false;
    const weight = Math.exp(Math.min(-error, MOST_LOG_WEIGHT));
    this.accepted += Math.min(1, weight);
    stretch.begin(point, momentum, weight);
    return true;
  }
}
