import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import { addSlopes, constantColumn, type Dual, type Frame, type Submodel } from "../mechanism/submodel.ts";
import { atRows, mapDual, withInput } from "./frames.ts";
import { gridAround, sampled } from "./sampling.ts";

export interface PulsesForm {
  readonly output: Node;
  readonly expression: Node;
  readonly time: Node;
  readonly period: Node;
}

export const MOST_PULSES = 1024;
/** What outlasts a period changes slowly, so it is summed at this many points in each and interpolated. */
const POINTS = 96;
const MOST_PERIODS = 64;
const FIRST_PULSES = 4;
const NEGLIGIBLE = 1e-10;

const largest = (values: Float64Array): number =>
  values.reduce((most, one) => Math.max(most, Math.abs(one)), 0);

/** The sum of an expression at x + period, x + 2·period and so on. */
export class EarlierPulses implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly affineParts: readonly Node[];
  readonly epsilon: number = 1e-10;
  private readonly form: PulsesForm;

  constructor(graph: Graph, form: PulsesForm) {
    this.form = form;
    this.outputs = [form.output];
    this.uses = [form.expression, form.period];
    this.affineParts = [form.expression, graph.apply("floor", form.period)];
  }

  relate(magnitudes: Magnitudes): void {
    const { output, expression, period, time } = this.form;
    magnitudes.alike([output], [expression]);
    if (period.kind === "parameter") magnitudes.alike([period], [time]);
  }

  compute(_: readonly Node[], frame: Frame): Dual[] {
    const x = frame.inputs.get(this.form.time) as Dual;
    if (frame.count === 0) return [x];
    const [period] = frame.mechanism.evaluate([this.form.period], atRows(frame, Int32Array.of(0)));
    const step = period.value[0] / POINTS;
    const places = x.value.map((value) => value / step);
    const { first, count } = gridAround(places);
    const isInReach = step > 0 && count <= MOST_PERIODS * POINTS;
    const sums = isInReach ? this.sum(frame, period, first, count) : undefined;
    if (sums === undefined) {
      frame.onFault?.(
        isInReach
          ? `the expression in convolve has not died away after ${MOST_PULSES.toLocaleString("en")} periods`
          : `the period must be positive, and the data no longer than ${MOST_PERIODS} of them`,
      );
      return [constantColumn(places.fill(NaN))];
    }
    const result = mapDual(sums, (column) => sampled(column, first, places));
    const slopes = new Map(result.slopes);
    if (x.slopes.size > 0)
      addSlopes(
        slopes,
        sampled(sums.value, first, places, true).map((slope) => slope / step),
        x,
      );
    return [{ value: result.value, slopes }];
  }

  /** Takes twice as many pulses each time, until the last adds nothing to the values or to any slope. */
  private sum(frame: Frame, period: Dual, first: number, count: number): Dual | undefined {
    const { expression, time } = this.form;
    const totals = new Map<Node | null, Float64Array>();
    for (let done = 0; done < MOST_PULSES; done = 2 * done || FIRST_PULSES) {
      const pulses = new Float64Array((done || FIRST_PULSES) * count).map(
        (_, at) => done + 1 + Math.floor(at / count),
      );
      const { slopes } = mapDual(period, ([slope]) => pulses.map((pulse) => pulse * slope));
      const value = pulses.map((pulse, at) => period.value[0] * (pulse + (first + (at % count)) / POINTS));
      const inner = withInput({ ...frame, inputs: new Map() }, time, { value, slopes });
      const [terms] = frame.mechanism.evaluate([expression], inner);
      let hasFaded = true;
      for (const [node, column] of [[null, terms.value] as const, ...terms.slopes]) {
        const total = totals.get(node) ?? new Float64Array(count);
        for (let at = 0; at < column.length; at++) total[at % count] += column[at];
        totals.set(node, total);
        const last = largest(column.subarray(-count));
        // A slope fades more slowly than the value, and need not be as exact.
        hasFaded &&= last <= (node === null ? NEGLIGIBLE : Math.sqrt(NEGLIGIBLE)) * largest(total);
      }
      if (!hasFaded) continue;
      const ofSlopes = [...totals].filter((entry): entry is [Node, Float64Array] => entry[0] !== null);
      return { value: totals.get(null) as Float64Array, slopes: new Map(ofSlopes) };
    }
    return undefined;
  }
}
