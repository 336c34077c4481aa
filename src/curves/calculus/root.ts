import { brief } from "../../base/words.ts";
import type { Node } from "../../formula/node.ts";
import { type Bracket, solveBrackets, valuesNear } from "../../numerics/brackets.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import type { Dual, Frame, Submodel } from "../mechanism/submodel.ts";
import {
  allRowsOf,
  type Bound,
  functionsOf,
  inBlocks,
  once,
  withImplicitSlopes,
  withoutSlopes,
} from "./frames.ts";

/** A call that binds a name between two limits. Its `tag` is its output. */
export interface Ranged extends Bound {
  readonly name: string;
  readonly limits: readonly [Node, Node];
  /** It depends on no input, and so has one value for all rows. */
  readonly isConstant: boolean;
}

const BLOCK_ROWS = 4096;

export class Root implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly epsilon: number = 1e-14;
  private readonly form: Ranged;

  constructor(form: Ranged) {
    this.form = form;
    this.outputs = [form.tag];
    this.uses = [form.expression, ...form.limits];
  }

  compute(_: readonly Node[], frame: Frame): Dual[] {
    const solve = (rows: Frame): Dual => withImplicitSlopes(this.form, rows, this.solve(rows));
    return [this.form.isConstant ? once(frame, solve) : inBlocks(frame, BLOCK_ROWS, solve)];
  }

  relate(magnitudes: Magnitudes): void {
    const { expression, variable, tag, limits } = this.form;
    magnitudes.include(expression);
    magnitudes.alike([tag], [variable], "measured");
    for (const limit of limits) magnitudes.alike([variable], [limit], "loosely");
  }

  private solve(frame: Frame): Float64Array {
    const { name, limits } = this.form;
    const [{ value: low }, { value: high }] = frame.mechanism.evaluate(limits, withoutSlopes(frame));
    const functions = functionsOf(this.form, frame);
    const rows = allRowsOf(frame);
    const [below, above] = [valuesNear(functions, rows, low, high), valuesNear(functions, rows, high, low)];
    const brackets: Bracket[] = [];
    for (const row of rows) {
      const [a, b] = [below.values[row], above.values[row]];
      if (Math.sign(a) * Math.sign(b) <= 0)
        brackets.push({ which: row, ends: [below.at[row], above.at[row]], values: [a, b] });
      else
        frame.onFault?.(
          Number.isNaN(a) || Number.isNaN(b)
            ? "the expression in root has no value between its limits"
            : `root finds no sign change between its limits: the expression is ${brief(a)} at ${name} = ${brief(low[row])} and ${brief(b)} at ${name} = ${brief(high[row])}`,
        );
    }
    const zeros = solveBrackets(functions, brackets);
    const left = functions(new Int32Array(brackets.map(({ which }) => which)), zeros);
    const roots = new Float64Array(frame.count).fill(NaN);
    for (const [at, { which, values }] of brackets.entries()) {
      const sizes = values.map(Math.abs).filter(Number.isFinite);
      // At a pole or a jump the sign changes too, but the expression does not get small.
      if (Math.abs(left[at]) <= (sizes.length > 0 ? 1e-3 * Math.max(...sizes) : 1)) roots[which] = zeros[at];
      else
        frame.onFault?.(
          Number.isNaN(zeros[at])
            ? "the expression in root has no value somewhere between its limits"
            : `the expression in root changes its sign at ${name} = ${brief(zeros[at])} without being zero`,
        );
    }
    return roots;
  }
}
