import type { Shape } from "plotly.js";
import { extent } from "../../../../numerics/vector.ts";
import { type Palette, seriesColour, withOpacity } from "../../../plot/palette.ts";
import { axis, type Figure, rule, strip } from "../../../plot/style.ts";
import { NOT_CONVERGED, named } from "../../../plot/traces.ts";
import { stateLetter } from "../outcome.ts";
import { limitOf, RANGES } from "../reliability.ts";
import type { Scene } from "../scene.ts";
import { bandedCurve, compactLayout, dashOf, ink } from "./marks.ts";

const NAMES: Record<Scene["kind"], string> = {
  final: "P(r)",
  stale: "Stale P(r)",
  "not-converged": NOT_CONVERGED,
  preview: "Assumed, not fitted",
  simulation: "Assumed P(r)",
};

/** Keeps the highest peak clear of the bars along the top. */
const HEADROOM = 1.15;

function reliabilityStrips({ r, reliability, kind }: Scene, palette: Palette): Partial<Shape>[] {
  if (reliability === undefined) return [];
  let from = r[0];
  return RANGES.flatMap((range): Partial<Shape>[] => {
    const to = Math.min(limitOf(range, reliability), r[r.length - 1]);
    if (!(to > from)) return [];
    const wash = strip(withOpacity(range.colour, kind === "final" ? 0.1 : 0.04), from, to);
    const bar: Partial<Shape> = {
      ...strip(withOpacity(range.colour, kind === "final" ? 0.9 : 0.3), from, to),
      ysizemode: "pixel",
      yanchor: 1,
      y0: -range.height,
      y1: 0,
    };
    from = to;
    return to < r[r.length - 1]
      ? [wash, bar, { ...rule(palette.axis, "x", to), layer: "below" }]
      : [wash, bar];
  });
}

export function distributionFigure(scene: Scene, palette: Palette): Figure {
  const { kind, r, states } = scene;
  const peak = Math.max(...states.map(({ y }) => extent(y)[1]));
  const data = states.flatMap((state, index) => {
    const color = ink(kind, palette, seriesColour(palette, index));
    const { bands, line } = bandedCurve(r, state, { color, width: 2, dash: dashOf(kind) });
    const name = states.length === 1 ? NAMES[kind] : `State ${stateLetter(index)}`;
    return [
      ...bands.map((band, k) =>
        states.length === 1 ? { ...named(["95%", "50%"][k], band), legendrank: 2000 - k } : band,
      ),
      named(name, line),
    ];
  });
  return {
    data,
    layout: {
      ...compactLayout(palette),
      uirevision: [r[0], r.at(-1)].join(),
      xaxis: { ...axis(palette, "r (nm)"), showgrid: false },
      // A band that is huge where the data say nothing must not flatten the distribution.
      yaxis: {
        ...axis(palette, "P(r) (nm⁻¹)"),
        showgrid: false,
        rangemode: "tozero",
        autorangeoptions: { clipmax: 2 * peak, include: HEADROOM * peak },
      },
      shapes: reliabilityStrips(scene, palette),
    },
  };
}
