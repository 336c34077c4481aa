/**
 * The response is a sum of Hermite cubics, one for the value and one for the slope in each channel. The expression is
 * integrated against those at every lag, which is exact however short a lifetime is, and what remains is a discrete
 * convolution. The shift moves the lags, so nothing is interpolated at the rows of the data.
 */
import { memoized } from "../../base/cache.ts";
import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { fft, powerOfTwoAtLeast } from "../../numerics/fourier.ts";
import { gaussLegendre, type Rule } from "../../numerics/quadrature.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import { addSlopes, constantColumn, type Dual, type Frame, type Submodel } from "../mechanism/submodel.ts";
import { atRows, mapDual, withInput } from "./frames.ts";
import { MOST_CHANNELS, type Response, responseOf } from "./response.ts";
import { gridAround, sampled } from "./sampling.ts";

export interface ConvolutionForm {
  readonly output: Node;
  readonly expression: Node;
  readonly time: Node;
  readonly shift: Node;
}

/** What changes much within a channel has died away after this many. */
const NEAR_CELLS = 24;
const [NEAR_RULE, FAR_RULE] = [gaussLegendre(8), gaussLegendre(3)];
/** The first lags are cut at these, in channels, for what is far shorter than one or is singular at 0. */
const GRADING = Array.from({ length: 16 }, (_, k) => 4 ** (k - 15));
/** The transform's rounding, as a share of the greatest value. Less than that is zero, as counts need it to be. */
const ROUNDING = 1e-14;

/** Quadrature nodes in the cells between lags, in channels. Cell c ends at the lag c + fraction. */
interface Lags {
  readonly cellCount: number;
  readonly cells: Int32Array;
  readonly lags: Float64Array;
  /** From the end of the cell back to the node. */
  readonly backs: Float64Array;
  readonly weights: Float64Array;
}

function lagsOf(firstCell: number, cellCount: number, fraction: number): Lags {
  const most = FAR_RULE.nodes.length * cellCount + NEAR_RULE.nodes.length * (NEAR_CELLS + GRADING.length);
  const cells = new Int32Array(most);
  const [lags, backs, weights] = [0, 0, 0].map(() => new Float64Array(most));
  let count = 0;
  const add = (rule: Rule, cell: number, from: number, to: number): void => {
    for (let k = 0; k < rule.nodes.length && to > from; k++, count++) {
      cells[count] = cell - firstCell;
      lags[count] = from + (to - from) * rule.nodes[k];
      backs[count] = cell + fraction - lags[count];
      weights[count] = (to - from) * rule.weights[k];
    }
  };
  for (let cell = firstCell; cell < firstCell + cellCount; cell++) {
    const to = cell + fraction;
    let from = Math.max(0, to - 1);
    for (const cut of cell < 2 ? GRADING.filter((one) => one > from && one < to) : []) {
      add(NEAR_RULE, cell, from, cut);
      from = cut;
    }
    add(cell < NEAR_CELLS ? NEAR_RULE : FAR_RULE, cell, from, to);
  }
  return { cellCount, cells, lags: lags.subarray(0, count), backs, weights };
}

/**
 * The integrals of a column against the cubics of a channel's value and of its slope, or against their derivatives.
 * Entry k is for the channel that lies at the start of cell k.
 */
function momentsOf(
  { cells, backs, weights }: Lags,
  column: Float64Array,
  size: number,
  isSlope: boolean,
): Float64Array[] {
  const [ofValue, ofSlope] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < column.length; i++) {
    const term = weights[i] * column[i];
    const t = backs[i];
    const s = 1 - t;
    const cell = cells[i];
    const early = isSlope ? -6 * t * s : s * s * (1 + 2 * t);
    ofValue[cell + 1] += term * early;
    ofValue[cell] += term * ((isSlope ? 0 : 1) - early);
    ofSlope[cell + 1] += term * (isSlope ? s * (1 - 3 * t) : t * s * s);
    ofSlope[cell] += term * (isSlope ? t * (3 * t - 2) : -t * t * s);
  }
  return [ofValue, ofSlope];
}

const spectraOf = memoized((_: Response) => new Map<number, Float64Array[]>());

/** Of values − i·slopes. Times that of a + i·b, it gives values∗a + slopes∗b as the real part. */
function spectrumOf(response: Response, size: number): Float64Array[] {
  const spectra = spectraOf(response);
  if (!spectra.has(size)) {
    const [re, im] = [new Float64Array(size), new Float64Array(size)];
    re.set(response.values);
    im.set(response.slopes.map((slope) => -slope));
    fft(re, im);
    spectra.set(size, [re, im]);
  }
  return spectra.get(size) as Float64Array[];
}

function convolved(response: Response, [re, im]: readonly Float64Array[]): Float64Array {
  const size = re.length;
  const [real, imaginary] = spectrumOf(response, size);
  fft(re, im);
  for (let k = 0; k < size; k++) {
    const product = re[k] * real[k] - im[k] * imaginary[k];
    // The transform of the conjugate has the real part of the inverse transform.
    im[k] = -(re[k] * imaginary[k] + im[k] * real[k]) / size;
    re[k] = product / size;
  }
  fft(re, im);
  let most = 0;
  for (let k = 0; k < size; k++) if (Math.abs(re[k]) > most) most = Math.abs(re[k]);
  for (let k = 0; k < size; k++) if (Math.abs(re[k]) < ROUNDING * most) re[k] = 0;
  return re;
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
    const { origin, step, values, onGrid } = response;
    const x = frame.inputs.get(time) as Dual;
    if (frame.count === 0) return [x];
    const [shift] = frame.mechanism.evaluate([this.form.shift], atRows(frame, Int32Array.of(0)));
    const lead = -shift.value[0] / step;
    const whole = Math.floor(lead);
    // Before the response begins there is nothing, however long before.
    const places = x.value.map((value) => {
      const place = (value - origin) / step;
      return Math.max(-4, (onGrid.has(value) ? Math.round(place) : place) + whole);
    });
    const { first, count } = gridAround(places);
    if (!(count <= 4 * MOST_CHANNELS && Math.abs(lead) < 1e12)) {
      frame.onFault?.("the shift or the range of x is beyond what convolve can reach");
      return [constantColumn(places.fill(NaN))];
    }
    const firstCell = Math.max(0, first - values.length);
    const lags = lagsOf(firstCell, Math.max(1, first + count + 1 - firstCell), lead - whole);
    const size = powerOfTwoAtLeast(lags.cellCount + values.length + 1);
    const onChannels = (column: Float64Array, isSlope: boolean = false): Float64Array => {
      const found = new Float64Array(count);
      if (column.every((entry) => entry === 0)) return found;
      const all = convolved(response, momentsOf(lags, column, size, isSlope));
      for (let k = Math.max(0, firstCell - 1 - first); k < count; k++)
        found[k] = all[first + k + 1 - firstCell];
      return found;
    };
    const inner = withInput(
      { ...frame, inputs: new Map() },
      time,
      constantColumn(lags.lags.map((lag) => lag * step)),
    );
    const [decay] = frame.mechanism.evaluate([expression], inner);
    if (!decay.value.every(Number.isFinite))
      frame.onFault?.("the expression in convolve is not finite for some x from 0 on");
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
