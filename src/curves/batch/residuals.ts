import { partOf } from "../../backends/batch/batch.ts";
import { MOMENT, MOMENT_COUNT } from "../../backends/batch/moments.ts";
import {
  checkCorrelation,
  describeOutlier,
  describeUnevenness,
  isMostlyMisfit,
  outlierIn,
  standsAlone,
  unevennessIn,
} from "../verdict/residual-checks.ts";
import { isMonotonic, ResidualSums } from "../verdict/residual-sums.ts";
import type { Finding } from "../verdict/verdict.ts";

/** The columns of a piece of a batch. `x` and `weights` may hold one dataset's rows for all. */
export interface BatchRows {
  /** Absent with several inputs. */
  readonly x?: Float64Array;
  readonly y: Float64Array;
  /** 0 in a gap. */
  readonly weights?: Float64Array;
  /** Whether the weights come from sigmas, and not only from gaps. */
  readonly isWeighted: boolean;
  /** Weighted, of the model less y; and the batch solver's sums of them. */
  readonly residuals: Float64Array;
  readonly moments: Float64Array;
}

/** The checks of a single fit's residuals, for one dataset of a batch after another. */
export class BatchResiduals {
  readonly sums: ResidualSums = new ResidualSums();
  /** The weighted squares of y about its mean. */
  totalSquares = NaN;
  private dataset = 0;
  private readonly data: BatchRows;
  private readonly rows: number;
  private readonly fitted: number;
  /** All datasets have one x, which ascends or descends. */
  private readonly isOrdered: boolean;
  private readonly work: Readonly<Record<"residuals" | "curve" | "x", Float64Array>>;

  constructor(data: BatchRows, rows: number, fitted: number) {
    this.data = data;
    this.rows = rows;
    this.fitted = fitted;
    this.isOrdered = data.x?.length === rows && isMonotonic(data.x);
    this.work = {
      residuals: new Float64Array(rows),
      curve: new Float64Array(rows),
      x: new Float64Array(rows),
    };
  }

  select(dataset: number): void {
    const { x, residuals, moments } = this.data;
    const { rows, sums } = this;
    const at = dataset * MOMENT_COUNT;
    const ySum = moments[at + MOMENT.ySum];
    this.dataset = dataset;
    this.totalSquares = moments[at + MOMENT.ySquares] - (ySum * ySum) / moments[at + MOMENT.weight];
    sums.clear();
    const hasGaps = Number.isNaN(moments[at + MOMENT.heights]);
    if (hasGaps || !(this.isOrdered || (x !== undefined && isMonotonic(partOf(x, rows, dataset))))) {
      this.sumUsableRows();
      return;
    }
    sums.addMoments(moments, at, residuals, dataset * rows, rows, this.fitted);
    sums.addProducts(moments, at);
  }

  findings(): Finding[] {
    const correlation = checkCorrelation(this.sums);
    const evenness = correlation && isMostlyMisfit(this.sums) ? undefined : this.checkEvenness();
    if (correlation === undefined) return evenness ? [evenness] : [];
    return evenness ? [correlation, evenness] : [correlation];
  }

  private checkEvenness(): Finding | undefined {
    const { sums, rows, dataset, data } = this;
    const deviations = outlierIn(sums, sums.count, sums.count - this.fitted);
    const unevenness = unevennessIn(sums);
    if (deviations === undefined) return unevenness && describeUnevenness(unevenness, data.isWeighted);
    const own = data.residuals.subarray(dataset * rows, (dataset + 1) * rows);
    if (unevenness && !standsAlone(sums, [own])) return describeUnevenness(unevenness, data.isWeighted);
    const row = own.findIndex((residual) => residual * residual === sums.largestSquare);
    return describeOutlier(deviations, `row ${row + 1}`);
  }

  /** Where rows are missing or out of order, the solver's sums do not hold. */
  private sumUsableRows(): void {
    const { x, y, weights, residuals } = this.data;
    const { work, rows } = this;
    const first = this.dataset * rows;
    const firstX = x?.length === y.length ? first : 0;
    const firstWeight = weights?.length === y.length ? first : 0;
    let count = 0;
    for (let i = 0; i < rows; i++) {
      const weight = weights === undefined ? 1 : weights[firstWeight + i];
      if (weight === 0) continue;
      const residual = residuals[first + i];
      work.residuals[count] = residual;
      work.curve[count] = y[first + i] + (weights === undefined ? residual : residual / weight);
      if (x !== undefined) work.x[count] = x[firstX + i];
      count++;
    }
    const used = (values: Float64Array): Float64Array =>
      count === rows ? values : values.subarray(0, count);
    this.sums.add(used(work.residuals), used(work.curve), x && used(work.x), this.fitted);
  }
}
