import type { Layout, LayoutAxis } from "plotly.js";
import type { Curve, JointRegions, Posterior } from "../../../../curves/result.ts";
import { linspace, quantile } from "../../../../numerics/vector.ts";
import { type Palette, seriesColour, withOpacity } from "../../../plot/palette.ts";
import { baseLayout, type Figure, smallLayout } from "../../../plot/style.ts";
import { bandTrace, lineTrace, named, type Trace } from "../../../plot/traces.ts";
import { percent } from "../../../results/percent.ts";

export type Drawn = readonly [title: string, draws: Float64Array];

const BINS = 24;
/** The draws of all panels together, since each is an element of the page. */
const MOST_MARKERS = 5000;
const MOST_TRACED = 250;

const spaced = (count: number, most: number): number[] =>
  Array.from(linspace(0, count - 1, Math.min(count, most)), Math.round);

/** Without the furthest draws, which would squeeze the rest of a heavy tail. */
function rangeOf(draws: Float64Array): [number, number] {
  const sorted = draws.toSorted();
  return [quantile(sorted, 0.003), quantile(sorted, 0.997)];
}

function histogram(draws: Float64Array, [low, high]: [number, number], ink: string): Trace {
  const counts = new Float64Array(BINS + 1);
  for (const value of draws)
    if (value >= low && value < high) counts[Math.floor((BINS * (value - low)) / (high - low))]++;
  const line = lineTrace(
    { color: ink, width: 1.2, shape: "hv" },
    [...linspace(low, high, BINS + 1)],
    [...counts],
  );
  return { ...line, fill: "tozeroy", fillcolor: withOpacity(ink, 0.25) };
}

export function cornerFigure(shown: readonly Drawn[], ink: string, palette: Palette): Figure {
  const size = shown.length;
  const ranges = shown.map(([, draws]) => rangeOf(draws));
  const picks = spaced(shown[0][1].length, Math.min(1500, Math.floor((2 * MOST_MARKERS) / size ** 2)));
  const data: Trace[] = [];
  const axes: Record<string, object> = {};
  const axisOf = (at: number, place: number, isLabelled: boolean): Partial<LayoutAxis> => ({
    ...smallLayout(palette, isLabelled ? shown[at][0] : "", "").xaxis,
    domain: [(place + 0.03) / size, (place + 0.97) / size],
    range: ranges[at],
    nticks: 4,
    tickfont: { size: 9 },
    showgrid: false,
    showticklabels: isLabelled,
    ticks: isLabelled ? "outside" : "",
    fixedrange: true,
  });
  for (const [row, [, y]] of shown.entries()) {
    for (const [column, [, x]] of shown.slice(0, row + 1).entries()) {
      const id = data.length === 0 ? "" : data.length + 1;
      const isDiagonal = row === column;
      axes[`xaxis${id}`] = { ...axisOf(column, column, row === size - 1), anchor: `y${id}`, tickangle: -45 };
      axes[`yaxis${id}`] = {
        ...axisOf(row, size - 1 - row, column === 0 && !isDiagonal),
        anchor: `x${id}`,
        ...(isDiagonal && { range: undefined, rangemode: "tozero" }),
      };
      const trace: Trace = isDiagonal
        ? histogram(x, ranges[row], ink)
        : {
            mode: "markers",
            x: picks.map((at) => x[at]),
            y: picks.map((at) => y[at]),
            marker: { color: ink, size: 2.5, opacity: 0.35 },
          };
      data.push({ ...trace, xaxis: `x${id}`, yaxis: `y${id}`, hoverinfo: "skip" });
    }
  }
  return {
    data,
    layout: { ...baseLayout(palette), ...axes, showlegend: false, margin: { l: 50, r: 6, t: 4, b: 50 } },
  };
}

export function traceFigure([title, draws]: Drawn, { chains }: Posterior, palette: Palette): Figure {
  const data = chains.map((length, chain) => {
    const start = chains.slice(0, chain).reduce((sum, earlier) => sum + earlier, 0);
    const picks = spaced(length, MOST_TRACED);
    return lineTrace(
      { color: withOpacity(seriesColour(palette, chain), 0.7), width: 0.7 },
      picks,
      picks.map((at) => draws[start + at]),
    );
  });
  return { data, layout: smallLayout(palette, "Draw", title) };
}

function withLegend(palette: Palette, x: string, y: string): Partial<Layout> {
  const layout = smallLayout(palette, x, y);
  return { ...layout, showlegend: true, margin: { ...layout.margin, t: 24 } };
}

export function bandFigure(
  { x, y, posterior }: Curve,
  level: number,
  logX: boolean,
  ink: string,
  palette: Palette,
): Figure {
  const layout = withLegend(palette, "x", "y");
  const bands = Object.entries(posterior ?? {}).map(([kind, band]) =>
    named(
      `${percent(level)} ${kind}`,
      bandTrace(withOpacity(ink, kind === "credible" ? 0.35 : 0.14), x, band, logX),
    ),
  );
  return {
    data: [...bands, lineTrace({ color: ink, width: 1 }, x, y)],
    layout: { ...layout, xaxis: { ...layout.xaxis, type: logX ? "log" : "linear" } },
  };
}

export function contourFigure({ names, contours }: JointRegions, ink: string, palette: Palette): Figure {
  const data = contours.map(({ level, x, y, isOpen }) =>
    named(`${percent(level)}${isOpen ? ", cut off" : ""}`, {
      ...lineTrace({ color: ink, width: 1.2, dash: isOpen ? "dot" : "solid" }, [...x], [...y]),
      fill: "toself",
      fillcolor: withOpacity(ink, level === contours[0].level ? 0.3 : 0.12),
    }),
  );
  return { data, layout: withLegend(palette, ...names) };
}
