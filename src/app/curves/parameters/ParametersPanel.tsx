import type { ReactElement } from "react";
import { ParameterEditor } from "../../parameters/ParameterEditor.tsx";
import { fitRunner, standingOf, useResult } from "../fitting.ts";
import { selectDataset, updateView, useDocument, useSelectedIndex } from "../store.ts";
import { CURVE_HOST } from "./actions.ts";
import { DifferenceNote } from "./DifferenceNote.tsx";
import { useParameterRows } from "./use-rows.ts";

export function ParametersPanel(): ReactElement {
  const datasets = useDocument((document) => document.datasets);
  return (
    <ParameterEditor
      host={CURVE_HOST}
      rows={useParameterRows()}
      level={useResult().result?.level}
      // One independent fit that failed is marked in its own column.
      standing={fitRunner.useRun((run) => standingOf(run))}
      columns={datasets.map(({ name }) => name)}
      column={useSelectedIndex()}
      onColumn={(next) => selectDataset(datasets[next].id)}
      note={<DifferenceNote />}
      onCompare={({ name }) => updateView({ differs: name })}
    />
  );
}
