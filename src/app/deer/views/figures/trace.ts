import { extent } from "../../../../numerics/vector.ts";
import { escapeLabel } from "../../../plot/escape.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { axis, type Figure } from "../../../plot/style.ts";
import { pick, rowsToDraw } from "../../../plot/thin.ts";
import { FIT_NAMES, named, namedOnce, pointsTrace, type Trace } from "../../../plot/traces.ts";
import type { Scene, SceneTrace } from "../scene.ts";
import { bandedCurve, compactLayout, dashOf, ink, raised } from "./marks.ts";

const MODEL_NAMES: Record<Scene["kind"], string> = {
  ...FIT_NAMES,
  preview: "Start",
  simulation: "Signal",
};

function dots(colour: string, t: Float64Array, y: Float64Array, rows: readonly number[]): Trace {
  const drawn = rowsToDraw(pick(t, rows), pick(y, rows)).map((position) => rows[position]);
  return { ...pointsTrace(colour, t, y, drawn), marker: { color: colour, size: 3, opacity: 0.85 } };
}

/** The largest spread of any trace's kept points, by which stacked traces are set apart. */
function spread(traces: readonly SceneTrace[], of: (trace: SceneTrace) => Float64Array | undefined): number {
  return traces.reduce((widest, shown) => {
    const values = of(shown);
    const [low, high] = values ? extent(pick(values, [...shown.trace.kept])) : [0, 0];
    return Math.max(widest, high - low);
  }, 0);
}

function dataMarks(
  { trace }: SceneTrace,
  colour: string,
  offset: number,
  imaginary: boolean,
  palette: Palette,
): Trace[] {
  const kept = new Set(trace.kept);
  const masked = [...trace.t.keys()].filter((row) => !kept.has(row));
  const y = raised(trace.y, offset);
  // The legend has room for one row, and the data need no naming.
  const marks: Trace[] = [{ ...dots(colour, trace.t, y, [...kept]), name: "Data" }];
  if (masked.length > 0) {
    const marker = { color: palette.excluded, size: 4, symbol: "circle-open" };
    marks.push(named("Masked", { ...dots(colour, trace.t, y, masked), marker }));
  }
  if (imaginary && trace.imaginary)
    marks.push(
      named("Imaginary", dots(seriesColour(palette, 3), trace.t, raised(trace.imaginary, offset), [...kept])),
    );
  return marks;
}

/** Traces with their models above, the first lowest, and the residuals of the kept points beneath. */
export function traceFigure({ kind, traces }: Scene, palette: Palette, imaginary = false): Figure {
  const step = 0.6 * spread(traces, ({ measured, trace, model }) => (measured ? trace.y : model.y));
  const residualStep = spread(traces, ({ residuals }) => residuals);
  const hasResiduals = traces.some(({ residuals }) => residuals !== undefined);
  const stacked = traces.length > 1;
  const marks = traces.flatMap((shown, index): Trace[] => {
    const { t, kept } = shown.trace;
    const offset = index * step;
    // The second colour of the series is the fit's.
    const colour = index === 0 ? palette.data : seriesColour(palette, 2 + ((index - 1) % 6));
    const model = bandedCurve(
      t,
      shown.model,
      { color: ink(kind, palette, palette.fit), width: 1.8, dash: dashOf(kind) },
      offset,
    );
    const background = bandedCurve(
      t,
      shown.background,
      { color: ink(kind, palette, palette.text), width: 1.2, dash: "dash" },
      offset,
    );
    const residuals =
      shown.residuals &&
      dots(ink(kind, palette, colour), t, raised(shown.residuals, index * residualStep), [...kept]);
    return [
      ...background.bands,
      ...(shown.measured ? dataMarks(shown, colour, offset, imaginary, palette) : []),
      ...model.bands,
      named(MODEL_NAMES[kind], model.line),
      named("Background", background.line),
      ...(residuals ? [{ ...residuals, yaxis: "y2" }] : []),
    ];
  });
  return {
    data: namedOnce(marks),
    layout: {
      ...compactLayout(palette),
      uirevision: [imaginary, ...traces.map(({ name, trace: { t } }) => [name, t[0], t.at(-1)])].join(),
      xaxis: { ...axis(palette, "t (µs)"), anchor: hasResiduals ? "y2" : "y", mirror: "all" },
      yaxis: { ...axis(palette, stacked ? "V(t), offset" : "V(t)"), domain: [hasResiduals ? 0.25 : 0, 1] },
      ...(hasResiduals && {
        yaxis2: {
          ...axis(palette, "Residual"),
          zeroline: true,
          nticks: 4,
          domain: [0, 0.21],
          fixedrange: true,
        },
      }),
      annotations: (stacked ? traces : []).map(({ name, trace, model }, index) => ({
        text: escapeLabel(name),
        x: trace.t[trace.t.length - 1],
        y: model.y[model.y.length - 1] + index * step,
        xanchor: "right",
        yanchor: "bottom",
        yshift: 8,
        showarrow: false,
        font: { size: 10 },
      })),
    },
  };
}
