import type { Data } from "plotly.js";
import type { Column } from "../../../formats/table.ts";
import { extent } from "../../../numerics/vector.ts";
import type { LearnDocument } from "../../../session/learn/document.ts";
import { escapeLabel } from "../../plot/escape.ts";
import { type Palette, seriesColour, withOpacity } from "../../plot/palette.ts";
import { axis, baseLayout, type Figure } from "../../plot/style.ts";
import { pick, rowsToDraw } from "../../plot/thin.ts";
import type { Outcome, Surface } from "../outcome.ts";

export const MOST_POINTS = 1500;
export const HELD_OUT = 2;
const MOST_CLASSES = 8;

export function framed(palette: Palette, data: Data[], x: string, y: string, logarithmic = false): Figure {
  const layout = { ...baseLayout(palette), margin: { l: 48, r: 14, t: 24, b: 40 } };
  return {
    data,
    layout: {
      ...layout,
      xaxis: axis(palette, x),
      yaxis: { ...axis(palette, y, logarithmic), ...(logarithmic && { tickformat: "~g", nticks: 4 }) },
    },
  };
}

function surfaceTraces({ axes, values }: Surface, classifies: boolean, palette: Palette): Data[] {
  const [x, y] = axes;
  if (y === undefined)
    return [{ x, y: values, name: "Model", mode: "lines", line: { color: palette.fit, width: 2 } }];
  const z = Array.from(y, (_, row) => Array.from(values.subarray(row * x.length, (row + 1) * x.length)));
  const colorscale = [
    [0, withOpacity(palette.data, 0.2)],
    [1, withOpacity(palette.fit, 0.2)],
  ];
  const common = { type: "contour", x, y, z, showscale: false, showlegend: false, hoverinfo: "skip" };
  if (!classifies) {
    const contours = { coloring: "none", showlabels: true, labelfont: { size: 10, color: palette.text } };
    return [
      {
        ...common,
        contours,
        ncontours: 9,
        name: "Model",
        showlegend: true,
        line: { color: palette.text, width: 1 },
      } as Data,
    ];
  }
  const shades = { zmin: 0, zmax: 1, contours: { coloring: "heatmap" }, line: { width: 0 }, colorscale };
  const boundary = { contours: { coloring: "none", start: 0.5, end: 0.5, size: 1 }, autocontour: false };
  return [
    { ...common, ...shades, hoverinfo: "z", zhoverformat: ".3f" },
    { ...common, ...boundary, name: "p = 0.5", showlegend: true, line: { color: palette.text, width: 1.5 } },
  ] as Data[];
}

/** The classes in the engine's order, and each row's position among them. */
function classesIn({ labels, values }: Column): { names: string[]; codes: Float64Array } {
  const cells: readonly (string | number)[] = labels ?? Array.from(values);
  const found = [...new Set(cells)].filter((cell) => cell !== "" && !Number.isNaN(cell));
  const sorted = found.slice(0, MOST_CLASSES).sort((a, b) => (a < b ? -1 : 1));
  const codes = Float64Array.from(cells, (cell) => (sorted.includes(cell) ? sorted.indexOf(cell) : NaN));
  return { names: sorted.map(String), codes };
}

/** The target over the first one or two features, and the model if `outcome` has a surface. */
export function dataFigure(document: LearnDocument, outcome: Outcome | null, palette: Palette): Figure {
  const columns = document.table?.columns ?? [];
  const [first, second] = document.features.map((column): Column | undefined => columns[column]);
  if (first === undefined) return framed(palette, [], "", "");
  const target = columns[document.target];
  const classes = document.task === "classification" ? classesIn(target) : null;
  const heights = second?.values ?? classes?.codes ?? target.values;
  const isHeldOut = (row: number): boolean => outcome?.result.predictions?.use[row] === HELD_OUT;
  // Held-out rows come last, because the legend shows the symbol of a trace's first point.
  const rows = rowsToDraw(first.values, heights, MOST_POINTS).toSorted(
    (one, other) => Number(isHeldOut(one)) - Number(isHeldOut(other)),
  );
  const points = (name: string, chosen: number[], colour: object): Data => ({
    name: escapeLabel(name),
    x: pick(first.values, chosen),
    y: pick(heights, chosen),
    mode: "markers",
    hoverinfo: "x+y",
    marker: {
      size: 5.5,
      symbol: chosen.map((row) => (isHeldOut(row) ? "circle-open" : "circle")),
      ...colour,
    },
  });
  const colorbar = {
    thickness: 8,
    outlinewidth: 0,
    xpad: 4,
    title: { text: escapeLabel(target.name), side: "right" },
  };
  const shaded = {
    color: pick(target.values, rows),
    colorscale: [
      [0, palette.data],
      [1, palette.fit],
    ],
    colorbar,
  };
  const data = classes?.names.map((name, code) =>
    points(
      name,
      rows.filter((row) => classes.codes[row] === code),
      { color: seriesColour(palette, code) },
    ),
  ) ?? [points(target.name, rows, second ? shaded : { color: palette.data })];
  const model = outcome?.surface ? surfaceTraces(outcome.surface, classes !== null, palette) : [];
  const figure = framed(palette, [...data, ...model], first.name, (second ?? target).name);
  const [x, y] = outcome?.surface?.axes ?? [];
  if (y === undefined) return figure;
  const { xaxis, yaxis } = figure.layout;
  const filled = { xaxis: { ...xaxis, range: extent(x) }, yaxis: { ...yaxis, range: extent(y) } };
  return { ...figure, layout: { ...figure.layout, ...filled } };
}
