import type { Curve } from "../../../../curves/result.ts";
import type { FigureStyle } from "../../../../session/figure-style.ts";
import { type AxisBreak, breakBefore, brokenGrid } from "../../../plot/axis-break.ts";
import type { Scene, Series } from "../fit/scene.ts";
import { foregroundOf } from "./design.ts";

type Change = (values: Float64Array) => Float64Array;

interface Extent {
  readonly low: number;
  readonly high: number;
  readonly leastPositive: number;
  readonly hasZero: boolean;
}

/** Every redraw asks again, and a column may have millions of rows. */
const extents = new WeakMap<Float64Array, Extent>();
const lifts = new WeakMap<Float64Array, { readonly key: string; readonly values: Float64Array }>();

export function columnExtent(values: Float64Array): Extent {
  const known = extents.get(values);
  if (known) return known;
  const extent = { low: Infinity, high: -Infinity, leastPositive: Infinity, hasZero: false };
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    if (value < extent.low) extent.low = value;
    if (value > extent.high) extent.high = value;
    if (value > 0 && value < extent.leastPositive) extent.leastPositive = value;
    if (value === 0) extent.hasZero = true;
  }
  extents.set(values, extent);
  return extent;
}

function withHeights(curve: Curve, change: Change): Curve {
  const band = (ends: Curve["confidence"]): Curve["confidence"] =>
    ends && { lower: change(ends.lower), upper: change(ends.upper) };
  return {
    ...curve,
    y: change(curve.y),
    confidence: band(curve.confidence),
    prediction: band(curve.prediction),
    components: curve.components.map((component) => ({ ...component, y: change(component.y) })),
  };
}

function withCurve(series: Series, change: (curve: Curve) => Curve): Series {
  const { fit } = series;
  return fit?.plot.curve
    ? { ...series, fit: { ...fit, plot: { ...fit.plot, curve: change(fit.plot.curve) } } }
    : series;
}

/** A little more than the tallest dataset: in decades on a logarithmic axis. */
export function automaticOffset(stacked: readonly Series[], logY: boolean): number {
  const heights = stacked.map(({ y }) => {
    const { low, high, leastPositive } = columnExtent(y);
    return logY ? Math.log10(high / leastPositive) : high - low;
  });
  return Number((1.1 * Math.max(0, ...heights.filter(Number.isFinite)) || 1).toPrecision(2));
}

/** y × factor + shift. */
function lifted(values: Float64Array, factor: number, shift: number): Float64Array {
  const key = `${factor} ${shift}`;
  const known = lifts.get(values);
  const entry = known?.key === key ? known : { key, values: values.map((value) => value * factor + shift) };
  lifts.set(values, entry);
  return entry.values;
}

function stacked(scene: Scene, style: FigureStyle): Scene {
  const order = foregroundOf(scene, style);
  if (!style.stack || order.length < 2) return scene;
  const { logY } = scene.view;
  const offset = style.offset ?? automaticOffset(order, logY);
  const liftOf = (series: Series): [number, number] => {
    const height = order.indexOf(series) * offset;
    return logY ? [10 ** height, 0] : [1, height];
  };
  const liftCurve = (series: Series, curve: Curve): Curve =>
    withHeights(curve, (values) => lifted(values, ...liftOf(series)));
  function lift(series: Series): Series {
    const [factor, shift] = liftOf(series);
    const { fit, means } = withCurve(series, (curve) => liftCurve(series, curve));
    return {
      ...series,
      y: lifted(series.y, factor, shift),
      sigma: series.sigma && lifted(series.sigma, factor, 0),
      means: means && { ...means, y: lifted(means.y, factor, shift), sigma: lifted(means.sigma, factor, 0) },
      fit: fit && {
        ...fit,
        inversions: fit.inversions.map((one) => ({ ...one, y: one.y * factor + shift })),
      },
    };
  }
  const { selected, others, live, titles } = scene;
  return {
    ...scene,
    selected: lift(selected),
    others: others.map(lift),
    live: live && { ...live, curve: liftCurve(selected, live.curve) },
    titles: { ...titles, y: `${titles.y}, offset` },
  };
}

function axisBreakOf({ selected, others, view }: Scene): AxisBreak | undefined {
  if (!view.logX || selected.x.length > 1) return undefined;
  const columns = [selected, ...others].map(({ x }) => columnExtent(x[0]));
  const least = Math.min(...columns.map(({ leastPositive }) => leastPositive));
  if (least === Infinity || !columns.some(({ hasZero }) => hasZero)) return undefined;
  return breakBefore(least, Math.max(...columns.map(({ high }) => high)));
}

export interface Arrangement {
  /** With y as it is drawn, and the curves laid across the break. The x of the data is as it was. */
  readonly scene: Scene;
  readonly axisBreak?: AxisBreak;
}

/** Where everything goes: which datasets are drawn, how they are stacked, and the place of zero on a logarithmic axis. */
export function arrange(given: Scene, style: FigureStyle): Arrangement {
  const scene = stacked(style.datasets === "selected" ? { ...given, others: [] } : given, style);
  const axisBreak = axisBreakOf(scene);
  if (axisBreak === undefined) return { scene };
  const broken = (curve: Curve): Curve => {
    const { x, lay } = brokenGrid(curve.x, axisBreak);
    return { ...withHeights(curve, lay), x };
  };
  const { selected, others, live } = scene;
  return {
    axisBreak,
    scene: {
      ...scene,
      selected: withCurve(selected, broken),
      others: others.map((series) => withCurve(series, broken)),
      live: live && { ...live, curve: broken(live.curve) },
    },
  };
}
