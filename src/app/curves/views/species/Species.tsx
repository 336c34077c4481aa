import "./species.css";
import { type ReactElement, useMemo } from "react";
import { Plot } from "../../../plot/Plot.tsx";
import { usePalette } from "../../../plot/use-palette.ts";
import { columnLabel } from "../../columns.ts";
import { useDocument, useSelectedDataset } from "../../store.ts";
import { Section } from "../Section.tsx";
import { useFinished, useShownFit } from "../shown.ts";
import { speciesFigure, spectraFigure } from "./figures.ts";

export function Species(): ReactElement {
  const { result, index = 0 } = useShownFit().fit ?? {};
  const datasets = useFinished()?.job.job.datasets;
  const { table, x } = useSelectedDataset();
  const xTitle = useDocument(({ tables }) => columnLabel(tables[table].columns[x[0]]));
  const logX = useDocument(({ view }) => view.logX);
  const palette = usePalette();
  const figures = useMemo(() => {
    const curve = result?.plots?.slice(0, index + 1).findLast((plot) => plot.curve?.species)?.curve;
    if (!result || !curve || !datasets) return undefined;
    const isGlobal = result.datasets.length === datasets.length;
    return {
      species: speciesFigure(curve, datasets, xTitle, logX, palette),
      spectra: isGlobal && spectraFigure(result, datasets, palette),
    };
  }, [result, index, datasets, xTitle, logX, palette]);
  if (figures === undefined)
    return <p className="hint">The states of the system are drawn here. There is no fit yet.</p>;
  return (
    <div className="species">
      <Section
        title="Species"
        meaning="Every state of the fitted system. A dashed one is not measured, and rests on the scheme alone."
      >
        <Plot label="Species" figure={figures.species} />
      </Section>
      {figures.spectra && (
        <Section
          title="Spectra"
          meaning="The amplitudes of each dataset with their errors, against the number in its heading, such as a wavelength."
        >
          <Plot label="Spectra" figure={figures.spectra} />
        </Section>
      )}
    </div>
  );
}
