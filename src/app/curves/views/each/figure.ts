import { escapeLabel } from "../../../plot/escape.ts";
import { type Palette, withOpacity } from "../../../plot/palette.ts";
import { type Figure, rule, smallLayout } from "../../../plot/style.ts";
import { rowsToDraw } from "../../../plot/thin.ts";
import { pointsTrace } from "../../../plot/traces.ts";
import { columnTitle, estimateOf, type Row } from "./rows.ts";

const MOST_LABELS = 24;

/** A parameter and its interval for each dataset, in the order of the rows. Only converged fits are drawn. */
export function acrossFigure(
  rows: readonly Row[],
  name: string,
  selected: number,
  ink: string,
  palette: Palette,
): Figure {
  const estimates = rows.map((row) =>
    row.result?.status === "converged" ? estimateOf(row, name) : undefined,
  );
  const x = rows.map((_, position) => position + 1);
  const y = estimates.map((estimate) => estimate?.value ?? NaN);
  const drawn = rowsToDraw(x, y, 1500);
  const reach = (side: 0 | 1): number[] =>
    drawn.map((i) => Math.abs((estimates[i]?.ci?.[side] ?? NaN) - y[i]));
  const points = pointsTrace(ink, x, y, drawn);
  const layout = smallLayout(palette, "", columnTitle(rows, name));
  const labelled = x.filter((_, i) => i % Math.ceil(x.length / MOST_LABELS) === 0);
  return {
    data: [
      {
        ...points,
        marker: {
          ...points.marker,
          symbol: drawn.map((i) => (rows[i].verdict === "Doubtful" ? "circle-open" : "circle")),
        },
        error_y: {
          type: "data",
          symmetric: false,
          arrayminus: reach(0),
          array: reach(1),
          color: withOpacity(ink, 0.55),
          thickness: 1,
          width: 0,
        },
        customdata: drawn.map((i) => rows[i].index),
        text: drawn.map((i) => escapeLabel(rows[i].name)),
        hoverinfo: "y+text",
      },
    ],
    layout: {
      ...layout,
      margin: { ...layout.margin, b: 22 },
      xaxis: {
        ...layout.xaxis,
        range: [0.3, rows.length + 0.7],
        showgrid: false,
        tickangle: "auto",
        tickfont: { size: 10 },
        tickvals: labelled,
        ticktext: labelled.map((at) => escapeLabel(rows[at - 1].name.slice(-8))),
      },
      shapes: [rule(palette.text, "x", rows.findIndex(({ index }) => index === selected) + 1)],
    },
  };
}
