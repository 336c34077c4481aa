/** What a warm-up tunes: the step size, and the metric, which is a covariance of the coordinates. */
import { factorGram } from "../../numerics/triangle.ts";

/** The constants of Hoffman and Gelman's section 3.2. Their γ is halved here, since the first step is nearly right. */
const [SHRINKAGE, DELAY, FORGETTING] = [0.1, 10, 0.75];

/** Nesterov's dual averaging of the step size, towards a mean acceptance. */
export class StepTuner {
  current: number;
  private readonly target: number;
  private readonly anchor: number;
  private count = 0;
  private shortfall = 0;
  private mean = 0;

  constructor(stepSize: number, target: number) {
    this.current = stepSize;
    this.target = target;
    this.anchor = Math.log(stepSize);
  }

  update(acceptance: number): void {
    const count = ++this.count;
    this.shortfall += (this.target - acceptance - this.shortfall) / (count + DELAY);
    const logarithm = this.anchor - (Math.sqrt(count) / SHRINKAGE) * this.shortfall;
    this.mean += (logarithm - this.mean) * count ** -FORGETTING;
    this.current = Math.exp(logarithm);
  }

  get settled(): number {
    return Math.exp(this.mean);
  }
}

/** A coordinate that the others explain to within rounding keeps this share of its variance. */
const LEAST_OWN_VARIANCE = 1e-14;

/** The upper triangle R, row-major, with RᵀR the covariance. */
export function rootOf(covariance: Float64Array, size: number): Float64Array {
  const root = covariance.slice();
  factorGram(root, size, LEAST_OWN_VARIANCE);
  for (let i = 0; i < size; i++) {
    root.fill(0, i * size, i * size + i);
    root[i * size + i] ||= Math.sqrt(LEAST_OWN_VARIANCE * covariance[i * size + i]);
  }
  return root;
}

/** Writes origin + Rᵀ·whitened. */
export function colour(
  root: Float64Array,
  origin: Float64Array,
  whitened: Float64Array,
  out: Float64Array,
): void {
  const size = origin.length;
  for (let j = 0; j < size; j++) {
    let shift = 0;
    for (let i = 0; i <= j; i++) shift += root[i * size + j] * whitened[i];
    out[j] = origin[j] + shift;
  }
}

/** The earlier metric counts as this many draws for each coordinate. */
const EARLIER_DRAWS = 3;

/** The covariance within the chains, whose draws lie one after another, shrunk towards the earlier one. */
export function pooledCovariance(
  chains: readonly Float64Array[],
  earlier: Float64Array,
  size: number,
): Float64Array {
  let weight = EARLIER_DRAWS * size;
  const sums = earlier.map((entry) => weight * entry);
  for (const draws of chains) {
    const count = draws.length / size;
    const mean = new Float64Array(size);
    for (let at = 0; at < draws.length; at++) mean[at % size] += draws[at] / count;
    for (let at = 0; at < draws.length; at += size) {
      for (let i = 0; i < size; i++) {
        const deviation = draws[at + i] - mean[i];
        for (let j = 0; j < size; j++) sums[i * size + j] += deviation * (draws[at + j] - mean[j]);
      }
    }
    weight += count - 1;
  }
  return sums.map((sum) => sum / weight);
}

/** The greatest factor between two metrics in a coordinate's deviation, by itself or given the earlier coordinates. */
export function metricChange(one: Float64Array, other: Float64Array, size: number): number {
  const [first, second] = [rootOf(one, size), rootOf(other, size)];
  let most = 1;
  for (let at = 0; at < one.length; at += size + 1) {
    for (const ratio of [Math.sqrt(one[at] / other[at]), first[at] / second[at]])
      most = Math.max(most, ratio, 1 / ratio);
  }
  return most;
}
