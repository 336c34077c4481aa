import "./each.css";
import { type ReactElement, useMemo, useState } from "react";
import { Select } from "../../../controls/Select.tsx";
import { Plot } from "../../../plot/Plot.tsx";
import { inkFor } from "../../../plot/traces.ts";
import { usePalette } from "../../../plot/use-palette.ts";
import { type Order, sortRows } from "../../../results/sort.ts";
import { useResult } from "../../fitting.ts";
import { selectDataset, useSelectedDataset } from "../../store.ts";
import { useDrawnStale, useFinished } from "../shown.ts";
import { columnsFor } from "./columns.tsx";
import { EachTable } from "./EachTable.tsx";
import { acrossFigure } from "./figure.ts";
import { columnTitle, parameterNames, rowsOf, VERDICTS } from "./rows.ts";

export function EachResults(): ReactElement {
  const finished = useFinished();
  const { id } = useSelectedDataset();
  const { standing } = useResult();
  const stale = useDrawnStale();
  const palette = usePalette();
  const [order, setOrder] = useState<Order | null>(null);
  const [chosen, setChosen] = useState<string | null>(null);

  const { rows, names, columns } = useMemo(() => {
    const unsorted =
      finished?.job.mode === "each"
        ? rowsOf(
            finished.result,
            finished.job.datasets.map(({ name }) => name),
          )
        : [];
    const names = parameterNames(unsorted);
    const columns = columnsFor(unsorted, names);
    const key = columns.find((column) => column.id === order?.column)?.key;
    return { names, columns, rows: order && key ? sortRows(unsorted, key, order.descending) : unsorted };
  }, [finished, order]);
  const selected = finished?.job.datasets.findIndex((dataset) => dataset.id === id) ?? -1;
  const plotted = chosen !== null && names.includes(chosen) ? chosen : null;
  const figure = useMemo(
    () =>
      plotted === null
        ? null
        : acrossFigure(rows, plotted, selected, inkFor(stale ? "stale" : "final", palette), palette),
    [rows, plotted, selected, stale, palette],
  );
  if (finished === null || rows.length === 0)
    return <p className="hint">Each dataset gets a row here once it is fitted.</p>;

  const select = (index: number): void => selectDataset(finished.job.datasets[index].id);
  const counts = VERDICTS.map((verdict) => ({
    verdict,
    count: rows.filter((row) => row.verdict === verdict).length,
  }));
  return (
    <div className="each">
      <div className="view-controls">
        {counts
          .filter(({ count }) => count > 0)
          .toReversed()
          .map(({ verdict, count }) => (
            <span key={verdict} className="verdict" data-verdict={stale ? undefined : verdict}>
              {count.toLocaleString("en")} {verdict.toLowerCase()}
            </span>
          ))}
        <Select
          label="Parameter to plot across datasets"
          options={[
            { value: null, label: "Plot a parameter…" },
            ...names.map((name) => ({ value: name, label: columnTitle(rows, name) })),
          ]}
          value={plotted}
          onChange={setChosen}
        />
      </div>
      <EachTable
        rows={rows}
        columns={columns}
        order={order}
        selected={selected}
        standing={standing === "stale" ? "stale" : "final"}
        onOrder={setOrder}
        onSelect={select}
      />
      {figure && (
        <Plot label={`${columnTitle(rows, plotted ?? "")} across datasets`} figure={figure} onPick={select} />
      )}
    </div>
  );
}
