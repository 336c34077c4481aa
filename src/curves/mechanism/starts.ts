import { inputNames } from "../../formula/build.ts";
import type { Node } from "../../formula/node.ts";
import type { Random } from "../../numerics/random.ts";
import { quantile } from "../../numerics/vector.ts";
import { logUniform } from "../../solve/data-scales.ts";
import type { Rows } from "../problem/rows.ts";
import { Magnitudes } from "./magnitudes.ts";
import type { Mechanism } from "./mechanism.ts";

/** A quantity of a mechanism, and its data. */
export interface Observed {
  readonly output: Node;
  readonly rows: Rows;
}

/** How often a measured state starts at its first reading, a parameter that may be negative is, and a shift is 0. */
const CHANCE = { firstReading: 0.7, negative: 0.04, zero: 0.8 };
/** An epidemic or a culture starts far below its peak. */
const LEAST_FIRST_SHARE = 1e-3;

/** Draws values for a mechanism's parameters on the scales of one experiment's data. */
export class StartDrawing {
  private readonly magnitudes: Magnitudes;
  /** The sizes in each x column, in ascending order. */
  private readonly sizesOfX: readonly Float64Array[];
  /** The parameters that are the first values of measured states. */
  private readonly firstValues = new Map<Node, { reading: number; peak: number }>();

  private readonly nearZero: readonly Node[];

  constructor({ graph, built }: Mechanism, observed: readonly Observed[]) {
    const columns = inputNames(observed[0].rows.x.length).map((name) => graph.input(name));
    this.magnitudes = new Magnitudes(columns);
    this.sizesOfX = columns.map((_, column) =>
      observed[0].rows.x[column].map(Math.abs).filter(Boolean).sort(),
    );
    this.nearZero = built.submodels
      .flatMap(({ nearZero = [] }) => nearZero)
      .filter(({ kind }) => kind === "parameter");
    for (const submodel of built.submodels) submodel.relate(this.magnitudes);
    for (const { output, rows } of observed) {
      const peak = quantile(rows.y.map(Math.abs).sort(), 0.9);
      this.magnitudes.measured(output, peak);
      // Data that are logarithms tell the size of what they are the logarithms of.
      if (output.kind === "operation" && output.op === "log")
        this.magnitudes.measured(output.args[0], Math.exp(quantile(rows.y.toSorted(), 0.5)));
      const first = built.firstValues.get(output);
      const earliest = rows.x[0].reduce((best, time, row, times) => (time < times[best] ? row : best), 0);
      if (first?.kind === "parameter") this.firstValues.set(first, { reading: rows.y[earliest], peak });
    }
  }

  draw(known: ReadonlyMap<Node, number>, random: Random): Map<Node, number> {
    const sizeOfX = (column: number): number => {
      const sizes = this.sizesOfX[column];
      if (sizes.length === 0) return 1;
      return random.uniform() < 0.5
        ? sizes[random.below(sizes.length)]
        : logUniform(random, sizes[0] / 2, 3 * sizes[sizes.length - 1]);
    };
    const values = this.magnitudes.draw(known, sizeOfX, random);
    for (const [node, size] of values) if (random.uniform() < CHANCE.negative) values.set(node, -size);
    for (const [node, { reading, peak }] of this.firstValues) {
      const isRead = random.uniform() < CHANCE.firstReading;
      values.set(node, isRead ? reading : peak * logUniform(random, LEAST_FIRST_SHARE, 1));
    }
    for (const node of this.nearZero)
      values.set(node, random.uniform() < CHANCE.zero ? 0 : 0.1 * random.normal() * (values.get(node) ?? 0));
    return values;
  }
}
