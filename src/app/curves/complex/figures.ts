import type { LayoutAxis } from "plotly.js";
import { type Palette, seriesColour } from "../../plot/palette.ts";
import { axis, baseLayout, type Figure, smallLayout } from "../../plot/style.ts";
import { extentOf, logTicks } from "../../plot/ticks.ts";
import { inkFor, lineTrace, named, pointsTrace, type Trace } from "../../plot/traces.ts";
import type { Standing } from "../../results/ResultTable.tsx";

export interface Locus {
  readonly x: ArrayLike<number>;
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

export interface Spectrum {
  readonly name: string;
  readonly measured: Locus;
  readonly isExcluded: (row: number) => boolean;
  readonly fitted?: Locus;
}

export interface ComplexScene {
  readonly spectra: readonly Spectrum[];
  readonly standing: Standing;
  /** An impedance is drawn with −Im upwards, so that capacitive arcs stand above the axis. */
  readonly isImpedance: boolean;
  readonly unit?: string;
  readonly xTitle: string;
  readonly logX: boolean;
}

export const VIEWS = ["Nyquist", "Bode magnitude", "Bode phase"] as const;
export type ComplexView = (typeof VIEWS)[number];

const MOST_POINTS = 2000;
const MOST_SMALL_TICKS = 4;

const valuesOf = ({ x, re, im }: Locus, value: (re: number, im: number) => number): Float64Array =>
  Float64Array.from(x, (_, row) => value(re[row], im[row]));

function coordinates(view: ComplexView, locus: Locus, isImpedance: boolean): [Float64Array, Float64Array] {
  if (view === "Nyquist")
    return [Float64Array.from(locus.re), valuesOf(locus, (_, im) => (isImpedance ? -im : im))];
  const degrees = (re: number, im: number): number => (180 / Math.PI) * Math.atan2(im, re);
  return [Float64Array.from(locus.x), valuesOf(locus, view === "Bode phase" ? degrees : Math.hypot)];
}

function tracesOf(view: ComplexView, scene: ComplexScene, at: number, palette: Palette): Trace[] {
  const { name, measured, fitted, isExcluded } = scene.spectra[at];
  const isAlone = scene.spectra.length === 1;
  const colour = isAlone ? palette.data : seriesColour(palette, at);
  const stride = Math.ceil(measured.x.length / MOST_POINTS);
  const rows = Array.from({ length: Math.ceil(measured.x.length / stride) }, (_, k) => k * stride);
  const [x, y] = coordinates(view, measured, scene.isImpedance);
  const points = (ink: string, shown: number[]): Trace => ({
    ...pointsTrace(ink, x, y, shown),
    // Open markers leave the curve in view where they crowd.
    marker: { color: ink, size: 5, symbol: "circle-open" },
    ...(view === "Nyquist" && {
      text: shown.map((row) => `x = ${Number(measured.x[row].toPrecision(6))}`),
      hoverinfo: "x+y+text",
    }),
  });
  const kept = points(
    colour,
    rows.filter((row) => !isExcluded(row)),
  );
  const traces = [points(palette.excluded, rows.filter(isExcluded)), isAlone ? kept : named(name, kept)];
  if (fitted === undefined) return traces;
  const ink = inkFor(scene.standing, palette, isAlone ? seriesColour(palette, 1) : colour);
  return [...traces, lineTrace({ color: ink, width: 1.5 }, ...coordinates(view, fitted, scene.isImpedance))];
}

/** `isSmall` is for a panel among others, and not for paper. */
export function complexFigure(
  view: ComplexView,
  scene: ComplexScene,
  palette: Palette,
  isSmall: boolean,
): Figure {
  const { isImpedance, unit, xTitle, logX, spectra } = scene;
  const inUnit = (title: string): string => (unit ? `${title} (${unit})` : title);
  const titles = {
    Nyquist: (isImpedance ? ["Re Z", "−Im Z"] : ["Real part", "Imaginary part"]).map(inUnit),
    "Bode magnitude": [xTitle, inUnit(isImpedance ? "|Z|" : "Magnitude")],
    "Bode phase": [xTitle, "Phase (°)"],
  }[view];
  const base = isSmall
    ? smallLayout(palette, titles[0], titles[1])
    : { ...baseLayout(palette), xaxis: axis(palette, titles[0]), yaxis: axis(palette, titles[1]) };
  const data = spectra.flatMap((_, at) => tracesOf(view, scene, at, palette));
  const logarithmic = (along: "x" | "y"): Partial<LayoutAxis> => {
    const [low, high] = extentOf(data, along, 0);
    const decades = Math.log10(high / low);
    const step = isSmall && decades > 2 ? Math.ceil(decades / MOST_SMALL_TICKS) : undefined;
    return { type: "log", ...logTicks([low, high], { step }) };
  };
  const isNyquist = view === "Nyquist";
  return {
    data,
    layout: {
      ...base,
      showlegend: spectra.length > 1 && (isNyquist || !isSmall),
      xaxis: { ...base.xaxis, ...(logX && !isNyquist && logarithmic("x")) },
      yaxis: {
        ...base.yaxis,
        // Equal scales keep a circle round.
        ...(isNyquist && { scaleanchor: "x", scaleratio: 1, zeroline: true }),
        ...(logX && view === "Bode magnitude" && logarithmic("y")),
      },
    },
  };
}
