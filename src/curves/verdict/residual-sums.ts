import { MOMENT, MOMENT_COUNT } from "../../backends/batch/moments.ts";
import { scan } from "../../backends/wasm/scan.ts";
import type { Series } from "../problem/problem.ts";

export interface SampledResiduals {
  readonly series: Series;
  readonly residuals: Float64Array;
  readonly curve: Float64Array;
}

export interface ResidualSample {
  /** Most fits are judged by the sums alone, and never ask for these. */
  parts(): readonly SampledResiduals[];
  readonly sums: ResidualSums;
}

/** Runs of rows whose means are compared: at most so many, of at least so many rows. */
const BLOCKS = { most: 40, leastRows: 20, least: 10 };

/** A dataset needs this many rows for each parameter, or its leverages would pass for unequal noise. */
const ROWS_PER_PARAMETER = { growth: 4, otherwise: 10 };

const SMOOTH_PARAMETERS = 4;

/** The correlation of the residuals' sizes with a regressor, over any number of datasets (Glejser's test). */
class Association {
  count = 0;
  private sum = 0;
  private skews = 0;

  add(correlation: number, count: number, skewness: number): void {
    if (!Number.isFinite(correlation + skewness)) return;
    this.count += count;
    this.sum += count * correlation;
    this.skews += count * skewness;
  }

  clear(): void {
    this.count = this.sum = this.skews = 0;
  }

  get correlation(): number {
    return this.sum / this.count || 0;
  }

  /** Whether it is beyond the normal quantile `z`, on the side of its sign, allowing for skewness (Cornish and Fisher). */
  exceeds(z: number): boolean {
    const side = Math.sign(z);
    const skewness = Math.max(0, (side * this.skews) / this.count / Math.sqrt(this.count));
    return side * this.correlation * Math.sqrt(this.count) > Math.abs(z) + (skewness * (z * z - 1)) / 6;
  }
}

export function isMonotonic(x: Float64Array): boolean {
  if (x[x.length - 1] >= x[0]) return scan(x).leastStep >= 0;
  for (let i = 1; i < x.length; i++) if (x[i] > x[i - 1]) return false;
  return true;
}

const ownMoments = new Float64Array(MOMENT_COUNT);

/** What the checks need to know of the weighted residuals of some datasets. */
export class ResidualSums {
  count = 0;
  squares = 0;
  /** Of neighbours along x, and in the order of the rows. With several inputs there is only the second. */
  products = 0;
  rowProducts = 0;
  /** Of the same products, in whichever order the other sums are taken. */
  productSquares = 0;
  /** What fitting has taken off those: about one mean square for each of the first few parameters of a smooth curve. */
  shrinkage = 0;
  /** Of the sums of runs of rows, each in units of its variance under independent noise. */
  blockSquares = 0;
  blocks = 0;
  largestSquare = 0;
  /** With the size of the curve; the same for long datasets alone; and with the position along x. */
  readonly growth = new Association();
  readonly longGrowth = new Association();
  readonly trend = new Association();

  /** A batch uses one of these for all its fits. */
  clear(): void {
    this.count = this.squares = this.products = this.rowProducts = this.productSquares = 0;
    this.shrinkage = this.blockSquares = this.blocks = this.largestSquare = 0;
    this.growth.clear();
    this.longGrowth.clear();
    this.trend.clear();
  }

  /** `x` is undefined with several inputs. */
  add(residuals: Float64Array, curve: Float64Array, x: Float64Array | undefined, fitted: number): void {
    if (x === undefined || isMonotonic(x)) {
      const products = this.addOrdered(residuals, curve, fitted);
      this.rowProducts += products;
      if (x !== undefined) this.products += products;
    } else {
      for (let i = 1; i < residuals.length; i++) this.rowProducts += residuals[i] * residuals[i - 1];
      const order = Int32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
      const ordered = (values: Float64Array): Float64Array => values.map((_, i) => values[order[i]]);
      this.products += this.addOrdered(ordered(residuals), ordered(curve), fitted);
    }
  }

  /** Takes the sums of `MOMENT`, as the batch solver does for its own fits. Returns the products of neighbours. */
  private addOrdered(residuals: Float64Array, curve: Float64Array, fitted: number): number {
    const count = residuals.length;
    const origin = Math.abs(curve[count >> 1]);
    let squares = 0;
    let products = 0;
    let productSquares = 0;
    let sizes = 0;
    let heights = 0;
    let heightSquares = 0;
    let heightCubes = 0;
    let steps = 0;
    let lastHeight = Math.abs(curve[0]) - origin;
    let withHeight = 0;
    let withPosition = 0;
    let largest = 0;
    let previous = 0;
    for (let i = 0; i < count; i++) {
      const residual = residuals[i];
      const size = Math.abs(residual);
      const height = Math.abs(curve[i]) - origin;
      squares += residual * residual;
      const product = residual * previous;
      products += product;
      productSquares += product * product;
      sizes += size;
      heights += height;
      heightSquares += height * height;
      heightCubes += height * height * height;
      steps += (height - lastHeight) * (height - lastHeight);
      lastHeight = height;
      withHeight += size * height;
      withPosition += sizes;
      if (size > largest) largest = size;
      previous = residual;
    }
    ownMoments.set([squares, products, productSquares, sizes, withPosition, largest]);
    ownMoments.set([heights, heightSquares, heightCubes, steps, withHeight], MOMENT.heights);
    this.addMoments(ownMoments, 0, residuals, 0, count, fitted);
    return products;
  }

  /** The products of neighbours among some moments, where the rows are in the order of x. */
  addProducts(moments: Float64Array, at: number): void {
    this.products += moments[at + MOMENT.products];
    this.rowProducts += moments[at + MOMENT.products];
  }

  /** Adds the `count` residuals from `first` on, whose sums begin at `at`, but not the products of their neighbours. */
  addMoments(
    moments: Float64Array,
    at: number,
    residuals: Float64Array,
    first: number,
    count: number,
    fitted: number,
  ): void {
    const squares = moments[at + MOMENT.squares];
    const sizes = moments[at + MOMENT.sizes];
    const heights = moments[at + MOMENT.heights];
    const heightSquares = moments[at + MOMENT.heightSquares];
    const largest = moments[at + MOMENT.largest];
    this.count += count;
    this.squares += squares;
    this.productSquares += moments[at + MOMENT.productSquares];
    this.largestSquare = Math.max(this.largestSquare, largest * largest);

    const sizeSpread = Math.sqrt(squares - (sizes * sizes) / count);
    const mean = heights / count;
    const heightSpread = Math.sqrt(heightSquares - heights * mean);
    const growth = (moments[at + MOMENT.withHeight] - sizes * mean) / (sizeSpread * heightSpread);
    const skewness =
      ((moments[at + MOMENT.heightCubes] - 3 * mean * heightSquares + 2 * count * mean * mean * mean) *
        Math.sqrt(count)) /
      (heightSpread * heightSpread * heightSpread);
    if (count >= ROWS_PER_PARAMETER.growth * fitted) {
      this.growth.add(growth, count, skewness);
      const smoothness = Math.max(0, 1 - moments[at + MOMENT.steps] / (2 * heightSpread ** 2)) || 0;
      const smooth = Math.min(fitted, SMOOTH_PARAMETERS);
      this.shrinkage += (smooth * smoothness * (1 - smooth / count) * squares) / count;
    }
    if (count >= ROWS_PER_PARAMETER.otherwise * fitted) {
      this.longGrowth.add(growth, count, skewness);
      // The running sum has counted row i once for each row from it to the end.
      const trend =
        ((sizes * (count + 1)) / 2 - moments[at + MOMENT.withPosition]) /
        Math.sqrt((count * (count * count - 1)) / 12);
      this.trend.add(trend / sizeSpread, count, 0);
    }
    if (count >= BLOCKS.least * BLOCKS.leastRows && squares > 0)
      this.addBlocks(residuals, first, count, squares / count);
  }

  private addBlocks(residuals: Float64Array, start: number, count: number, variance: number): void {
    const length = Math.max(BLOCKS.leastRows, Math.floor(count / BLOCKS.most));
    for (let first = start; first + length <= start + count; first += length) {
      let sum = 0;
      for (let i = first; i < first + length; i++) sum += residuals[i];
      this.blockSquares += (sum * sum) / (length * variance);
      this.blocks++;
    }
  }
}
