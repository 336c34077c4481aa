import { type ReactElement, useMemo } from "react";
import { ParameterEditor } from "../../parameters/ParameterEditor.tsx";
import { fitRunner, standingOf, usePlan, useResult } from "../fitting.ts";
import { selectDataset, updateView, useDocument, useSelectedIndex } from "../store.ts";
import { CURVE_HOST } from "./actions.ts";
import { DifferenceNote } from "./DifferenceNote.tsx";
import { useParameterRows } from "./use-rows.ts";

export function ParametersPanel(): ReactElement {
  const datasets = useDocument((document) => document.datasets);
  const rows = useParameterRows();
  const isOneExperiment = usePlan(
    ({ layout }) => layout.isOneExperiment && layout.rows.every(({ shared }) => shared),
  );
  const selected = useSelectedIndex();
  const shownRows = useMemo(
    () => (isOneExperiment ? rows.map((row) => ({ ...row, cells: row.cells.slice(0, 1) })) : rows),
    [rows, isOneExperiment],
  );
  return (
    <ParameterEditor
      host={CURVE_HOST}
      rows={shownRows}
      level={useResult().result?.level}
      // One independent fit that failed is marked in its own column.
      standing={fitRunner.useRun((run) => standingOf(run))}
      columns={datasets.slice(0, isOneExperiment ? 1 : undefined).map(({ name }) => name)}
      column={isOneExperiment ? 0 : selected}
      onColumn={(next) => selectDataset(datasets[next].id)}
      note={<DifferenceNote />}
      onCompare={({ name }) => updateView({ differs: name })}
    />
  );
}
