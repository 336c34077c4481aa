import { memo, type ReactElement } from "react";
import { titleOf } from "../../../../curves/report/naming.ts";
import type { CurveResult, JointRegions } from "../../../../curves/result.ts";
import { Plot } from "../../../plot/Plot.tsx";
import { inkFor } from "../../../plot/traces.ts";
import { usePalette } from "../../../plot/use-palette.ts";
import type { Standing } from "../../../results/ResultTable.tsx";
import { useDocument } from "../../store.ts";
import { bandFigure, contourFigure, cornerFigure, type Drawn, traceFigure } from "./posterior-figures.ts";

interface Props {
  readonly result: CurveResult;
  readonly dataset: number;
  /** The parameters to draw, with a line for each. */
  readonly names: string;
  readonly drawn: Standing;
}

export const PosteriorPlots = memo(({ result, dataset, names, drawn }: Props): ReactElement | undefined => {
  const palette = usePalette();
  const logX = useDocument(({ view }) => view.logX);
  const { posterior, parameters, plots, level } = result;
  if (posterior === undefined || names === "") return undefined;
  const ink = inkFor(drawn, palette);
  const shown = names
    .split("\n")
    .map((name): Drawn => [titleOf(name, parameters[name]), posterior.draws[name]]);
  const curve = plots?.[dataset].curve;
  return (
    <>
      <div style={{ display: "grid", height: 160 + 55 * shown.length }}>
        <Plot label="Corner plot" figure={cornerFigure(shown, ink, palette)} />
      </div>
      <div className="small-plots">
        {shown.map((one) => (
          <Plot key={one[0]} label={`Trace of ${one[0]}`} figure={traceFigure(one, posterior, palette)} />
        ))}
      </div>
      {curve && (
        <div style={{ display: "grid", height: 220 }}>
          <Plot label="Credible and predictive bands" figure={bandFigure(curve, level, logX, ink, palette)} />
        </div>
      )}
    </>
  );
});

export function ContourPlot({
  regions,
  drawn,
}: {
  readonly regions: JointRegions;
  readonly drawn: Standing;
}): ReactElement {
  const palette = usePalette();
  return (
    <div style={{ display: "grid", height: 240 }}>
      <Plot
        label="Joint confidence contours"
        figure={contourFigure(regions, inkFor(drawn, palette), palette)}
      />
    </div>
  );
}
