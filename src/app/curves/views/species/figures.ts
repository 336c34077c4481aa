import type { Dataset } from "../../../../curves/job.ts";
import type { Curve, CurveResult } from "../../../../curves/result.ts";
import { type Palette, seriesColour, withOpacity } from "../../../plot/palette.ts";
import { type Figure, rule, smallLayout } from "../../../plot/style.ts";
import { lineTrace, named } from "../../../plot/traces.ts";

/** Fewer datasets make no spectrum. */
const FEWEST_IN_SPECTRUM = 4;
const MOST_SPECTRA = 12;

/** A state that is a dataset has that one's colour, and the others take those that are left. */
function coloursOf(labels: readonly string[], datasets: readonly Dataset[]): number[] {
  const own = labels.map((label) =>
    datasets.findIndex(({ name, yName, groupName }) => [groupName, yName, name].includes(label)),
  );
  const left = [...labels.keys()].filter((colour) => !own.includes(colour));
  return own.map((colour) => (colour >= 0 ? colour : (left.shift() as number)));
}

export function speciesFigure(
  { x, species = [] }: Curve,
  datasets: readonly Dataset[],
  xTitle: string,
  logX: boolean,
  palette: Palette,
): Figure {
  const layout = smallLayout(palette, xTitle, "Amount");
  const colours = coloursOf(
    species.map(({ label }) => label),
    datasets,
  );
  return {
    data: species.map(({ label, y, isMeasured }, at) =>
      named(
        label,
        lineTrace(
          {
            color: seriesColour(palette, colours[at]),
            width: 2,
            dash: isMeasured === false ? "dash" : "solid",
          },
          x,
          y,
        ),
      ),
    ),
    layout: { ...layout, showlegend: true, xaxis: { ...layout.xaxis, type: logX ? "log" : "linear" } },
  };
}

/** The number in each dataset's heading, such as 450 in "450 nm", if they all have a different one. */
function positionsOf(datasets: readonly Dataset[]): number[] | undefined {
  const positions = datasets.map(({ yName, groupName }) =>
    Number(/-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/i.exec(groupName ?? yName ?? "")?.[0]),
  );
  return positions.every(Number.isFinite) && new Set(positions).size === positions.length
    ? positions
    : undefined;
}

/** Each parameter that the datasets do not share, against their headings. Nothing unless they share one system. */
export function spectraFigure(
  result: CurveResult,
  datasets: readonly Dataset[],
  palette: Palette,
): Figure | undefined {
  const solves = result.plots?.filter(({ curve }) => curve?.species).length;
  const keysOf = (name: string): string[] => result.datasets.map(({ parameters }) => parameters[name]);
  const own = Object.keys(result.datasets[0].parameters).filter(
    (name) =>
      new Set(keysOf(name)).size === datasets.length &&
      !(result.noise && /^(noise|floor|exponent|correlation)$/.test(name)),
  );
  if (solves !== 1 || datasets.length < FEWEST_IN_SPECTRUM || own.length === 0) return undefined;
  const positions = positionsOf(datasets);
  const x = positions ?? datasets.map((_, at) => at + 1);
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const data = own.slice(0, MOST_SPECTRA).map((name, at) => {
    const color = seriesColour(palette, at);
    const keys = keysOf(name);
    const estimates = order.map((dataset) => result.parameters[keys[dataset]]);
    return named(name, {
      ...lineTrace(
        { color, width: 2 },
        order.map((dataset) => x[dataset]),
        estimates.map((one) => one?.value ?? NaN),
      ),
      error_y: {
        type: "data",
        array: estimates.map((one) => one?.stderr ?? 0),
        color: withOpacity(color, 0.45),
        thickness: 1,
        width: 0,
      },
    });
  });
  const layout = smallLayout(palette, positions ? "Heading of the dataset" : "Dataset", "Amplitude");
  return { data, layout: { ...layout, showlegend: true, shapes: [rule(palette.text, "y", 0)] } };
}
