import "./views.css";
import { type ReactElement, useMemo, useState } from "react";
import { QuietButton } from "../../controls/buttons.tsx";
import { downloadCsv } from "../../files/download.ts";
import { Plot } from "../../plot/Plot.tsx";
import { seriesColour } from "../../plot/palette.ts";
import { usePalette } from "../../plot/use-palette.ts";
import { Explained } from "../../results/Explained.tsx";
import { SortingHead } from "../../results/Head.tsx";
import { ResultTable, StandingBadge } from "../../results/ResultTable.tsx";
import { Missing, Value } from "../../results/values.tsx";
import { EstimateValue } from "./EstimateValue.tsx";
import { overlayFigure } from "./figures/overlay.ts";
import {
  type FolderEntry,
  type FolderOrder,
  type FolderRow,
  folderCsv,
  folderRow,
  SORT_KEYS,
  sortedRows,
} from "./folder.ts";
import { Swatch } from "./ReliabilityKey.tsx";

interface Props {
  readonly entries: readonly FolderEntry[];
  /** A position in `entries`. */
  readonly selected: number | null;
  readonly current: boolean;
  readonly onSelect: (index: number) => void;
}

const COLUMNS = (Object.keys(SORT_KEYS) as FolderOrder["column"][]).map((id) => ({ id, title: id }));

function Cells({
  row: { verdict, distribution, depth, signalToNoise, warnings },
}: {
  readonly row: FolderRow;
}): ReactElement {
  return (
    <>
      <td data-verdict={verdict}>{verdict}</td>
      {(["mean", "width", "mode"] as const).map((key) => (
        <td key={key}>
          <EstimateValue estimate={distribution?.moments[key]} />
        </td>
      ))}
      <td>
        <Value value={depth} places={3} />
      </td>
      <td>
        <Value value={signalToNoise} digits={3} />
      </td>
      <td>
        {warnings.length === 0 ? (
          <Missing />
        ) : (
          <Explained
            term={verdict === "Failed" ? "Why" : String(warnings.length)}
            meaning={warnings.join(" ")}
          />
        )}
      </td>
    </>
  );
}

export function FolderView({ entries, selected, current, onSelect }: Props): ReactElement {
  const palette = usePalette();
  const [order, setOrder] = useState<FolderOrder | null>(null);
  const rows = useMemo(() => entries.map(folderRow), [entries]);
  const figure = useMemo(() => overlayFigure(rows, selected, palette), [rows, selected, palette]);
  const sorted = sortedRows(rows, order);
  const standing = current ? "final" : "stale";
  return (
    <div className="folder-view">
      <header>
        <span className="hint">Each trace is analysed alone. Dotted: read its verdict.</span>
        <StandingBadge standing={standing} />
        <QuietButton disabled={!current} onClick={() => downloadCsv("deer-analyses.csv", folderCsv(sorted))}>
          Table as CSV
        </QuietButton>
      </header>
      <Plot label="Overlaid distributions" figure={figure} onPick={onSelect} />
      <ResultTable label="Analyses" standing={standing}>
        <SortingHead columns={COLUMNS} order={order} onOrder={setOrder} />
        <tbody>
          {sorted.map((row) => (
            <tr key={row.index} aria-current={row.index === selected}>
              <th scope="row">
                <button type="button" title={row.name} onClick={() => onSelect(row.index)}>
                  <Swatch colour={row.distribution ? seriesColour(palette, row.index) : "transparent"} />
                  {row.name}
                </button>
              </th>
              <Cells row={row} />
            </tr>
          ))}
        </tbody>
      </ResultTable>
    </div>
  );
}
