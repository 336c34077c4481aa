import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { axis, type Figure } from "../../../plot/style.ts";
import { named } from "../../../plot/traces.ts";
import type { FolderRow } from "../folder.ts";
import { bandedCurve, compactLayout } from "./marks.ts";

/** The selected distribution is bold and has its bands; doubtful ones are dotted. The table is the legend. */
export function overlayFigure(rows: readonly FolderRow[], selected: number | null, palette: Palette): Figure {
  const data = rows.flatMap(({ index, name, verdict, distribution }) => {
    if (distribution === undefined) return [];
    const { r, P } = distribution;
    const chosen = index === selected;
    const { bands, line } = bandedCurve(
      r,
      { y: P, bands: chosen ? distribution : undefined },
      {
        color: seriesColour(palette, index),
        width: chosen ? 2.6 : 1.3,
        dash: verdict === "Good" ? "solid" : "dot",
      },
    );
    return [
      ...bands,
      {
        ...named(name, line),
        customdata: Array.from(r, () => index),
        hoverinfo: "name" as const,
        hoverlabel: { namelength: -1 },
      },
    ];
  });
  return {
    data,
    layout: {
      ...compactLayout(palette),
      margin: { l: 46, r: 16, t: 8, b: 44 },
      showlegend: false,
      xaxis: axis(palette, "r (nm)"),
      yaxis: { ...axis(palette, "P(r) (nm⁻¹)"), rangemode: "tozero" },
    },
  };
}
