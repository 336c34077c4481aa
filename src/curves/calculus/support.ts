import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import { constantColumn, type Dual, type Frame, type Submodel } from "../mechanism/submodel.ts";
import { atRows, functionsOf, withoutSlopes } from "./frames.ts";
import { Integral } from "./integral.ts";
import type { Ranged } from "./root.ts";

/** The share of a response's area that is left out at each side. */
const LEFT_OUT = 1e-13;

/** The least and the greatest x between which a response that is given as a formula has its area. */
export class Support implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly epsilon: number = LEFT_OUT;
  private readonly area: Ranged;
  private readonly integral: Integral;
  private latest?: { readonly key: string; readonly ends: readonly number[] };

  constructor(graph: Graph, area: Ranged, outputs: readonly [Node, Node]) {
    [this.area, this.outputs, this.uses] = [area, outputs, [area.expression]];
    this.integral = new Integral(graph, area);
  }

  relate(magnitudes: Magnitudes): void {
    for (const end of this.outputs) magnitudes.alike([end], [this.area.variable], "loosely");
  }

  compute(wanted: readonly Node[], frame: Frame): Dual[] {
    const key = frame.parameters.join();
    if (this.latest?.key !== key || frame.onFault) this.latest = { key, ends: this.endsIn(frame) };
    const { ends } = this.latest;
    return wanted.map((end) =>
      constantColumn(new Float64Array(frame.count).fill(ends[this.outputs.indexOf(end)])),
    );
  }

  private endsIn(frame: Frame): number[] {
    const single = { ...withoutSlopes(atRows(frame, Int32Array.of(0))), onFault: undefined };
    const { rows, nodes, weights, signs } = this.integral.quadrature(single);
    const sizes = functionsOf(this.area, single)(rows, nodes).map(
      (value, i) => Math.abs(value * weights[i]) || 0,
    );
    const total = signs[0] * sizes.reduce((sum, size) => sum + size, 0);
    if (!(total > 0 && total < Infinity)) {
      frame.onFault?.("the response has no finite area to be scaled by");
      return [NaN, NaN];
    }
    const ascending = [...nodes.keys()].sort((a, b) => nodes[a] - nodes[b]);
    return [ascending, ascending.toReversed()].map((order, side) => {
      let sum = 0;
      const first = order.findIndex((i) => {
        sum += sizes[i];
        return sum > LEFT_OUT * total;
      });
      // The node before the first that counts. A response that begins with a jump may have none.
      const span = nodes[ascending[ascending.length - 1]] - nodes[ascending[0]];
      return first > 0 ? nodes[order[first - 1]] : nodes[order[0]] + (side === 0 ? -span : span);
    });
  }
}
