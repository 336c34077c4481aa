import { memoized } from "../../base/cache.ts";
import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import { addSlopes, constantColumn, type Dual, type Frame, type Submodel } from "../mechanism/submodel.ts";
import { atRows, mapDual, withInput } from "./frames.ts";
import { convolveLags, type Lags, lagsOf } from "./lags.ts";
import { MOST_CHANNELS, type Response, responseOf } from "./response.ts";
import { gridAround, sampled } from "./sampling.ts";

export interface ConvolutionForm {
  readonly output: Node;
  readonly expression: Node;
  readonly time: Node;
  readonly shift: Node;
}

const placesOf = memoized((_: Response) => new WeakMap<Float64Array, Float64Array>());

/** In channels from the response's first. */
function channelsAt(response: Response, x: Float64Array): Float64Array {
  const { origin, step, onGrid } = response;
  const known = placesOf(response);
  if (!known.has(x))
    known.set(
      x,
      x.map((value) => (onGrid.has(value) ? Math.round((value - origin) / step) : (value - origin) / step)),
    );
  return known.get(x) as Float64Array;
}

function isZero(column: Float64Array): boolean {
  for (let i = 0; i < column.length; i++) if (column[i] !== 0) return false;
  return true;
}

/** An expression from 0 on, convolved with the dataset's measured response. */
export class Convolution implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly affineParts: readonly Node[];
  readonly nearZero: readonly Node[];
  readonly usesResponse: boolean = true;
  readonly epsilon: number = 1e-12;
  private readonly form: ConvolutionForm;
  private latest?: { readonly key: string; readonly lags: Lags };

  constructor(graph: Graph, form: ConvolutionForm) {
    this.form = form;
    this.outputs = [form.output];
    this.uses = [form.expression, form.shift];
    this.affineParts = [form.expression, graph.apply("floor", form.shift)];
    this.nearZero = [form.shift];
  }

  relate(magnitudes: Magnitudes): void {
    const { output, expression, shift, time } = this.form;
    magnitudes.alike([output], [expression]);
    if (shift.kind === "parameter") magnitudes.alike([shift], [time], "loosely");
  }

  compute(_: readonly Node[], frame: Frame): Dual[] {
    const { expression, time } = this.form;
    const response = responseOf(frame.dataset);
    const { step, values } = response;
    const x = frame.inputs.get(time) as Dual;
    if (frame.count === 0) return [x];
    const [shift] = frame.mechanism.evaluate([this.form.shift], atRows(frame, Int32Array.of(0)));
    const lead = -shift.value[0] / step;
    const whole = Math.floor(lead);
    const places = channelsAt(response, x.value).slice();
    // Before the response begins there is nothing, however long before.
    for (let i = 0; i < places.length; i++) places[i] = Math.max(-4, places[i] + whole);
    const { first, count } = gridAround(places);
    if (!(count <= 4 * MOST_CHANNELS && Math.abs(lead) < 1e12)) {
      frame.onFault?.("the shift or the range of x is beyond what convolve can reach");
      return [constantColumn(places.fill(NaN))];
    }
    const firstCell = Math.max(0, first - values.length);
    const grid = [firstCell, Math.max(1, first + count + 1 - firstCell), lead - whole, step] as const;
    if (this.latest?.key !== grid.join()) this.latest = { key: grid.join(), lags: lagsOf(...grid) };
    const { lags } = this.latest;
    const onChannels = (column: Float64Array, isSlope: boolean = false): Float64Array => {
      const found = new Float64Array(count);
      if (isZero(column)) return found;
      const all = convolveLags(response, lags, column, isSlope);
      for (let k = Math.max(0, firstCell - 1 - first); k < count; k++)
        found[k] = all[first + k + 1 - firstCell];
      return found;
    };
    const inner = withInput({ ...frame, inputs: new Map() }, time, constantColumn(lags.times));
    const [decay] = frame.mechanism.evaluate([expression], inner);
    if (frame.onFault && !decay.value.every(Number.isFinite))
      frame.onFault("the expression in convolve is not finite for some x from 0 on");
    const result = mapDual(decay, (column) => sampled(onChannels(column), first, places));
    if (shift.slopes.size + x.slopes.size === 0) return [result];
    const along = sampled(onChannels(decay.value, true), first, places).map((slope) => slope / step);
    const slopes = new Map(result.slopes);
    addSlopes(slopes, along, x);
    addSlopes(
      slopes,
      along,
      mapDual(shift, ([slope]) => new Float64Array(frame.count).fill(-slope)),
    );
    return [{ value: result.value, slopes }];
  }
}
