import { scan } from "../backends/wasm/scan.ts";
import { normalTail } from "../numerics/distributions.ts";

/** Neighbouring residuals of a right model are uncorrelated. These sums test that, over any number of datasets. */
export class SerialCorrelation {
  private products = 0;
  private squares = 0;
  private count = 0;

  /** The residuals of one dataset, in the order of x. */
  add(residuals: Float64Array): void {
    const { neighbours, squares } = scan(residuals);
    this.products += neighbours;
    this.squares += squares;
    this.count += residuals.length;
  }

  get coefficient(): number {
    return this.products / this.squares || 0;
  }

  /** The chance of so large a positive correlation in pure noise. */
  get pValue(): number {
    return normalTail(this.coefficient * Math.sqrt(this.count + 2));
  }
}
