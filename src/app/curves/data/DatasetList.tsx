import { type KeyboardEvent, type ReactElement, useEffect, useId, useRef, useState } from "react";
import type { Attempt } from "../../../curves/each.ts";
import type { DatasetChoice } from "../../../session/document.ts";
import { removeDataset } from "../../../session/edit-datasets.ts";
import { RemoveButton } from "../../controls/buttons.tsx";
import { TextField } from "../../controls/TextField.tsx";
import { fitOf, fitRunner } from "../fitting.ts";
import { editWithUndo, selectDataset, updateDataset, useDocument, useSelectedIndex } from "../store.ts";

const ROW_HEIGHT = 24;
const VISIBLE_ROWS = 5;
const SPARE_ROWS = 8;
const FAULTS = { good: null, doubtful: "doubtful", failed: "not converged" };

function faultOf(attempt: Attempt | undefined): string | null {
  return attempt?.status === "error" ? "not fitted" : FAULTS[attempt?.verdict.code ?? "good"];
}

function remove({ datasets }: { readonly datasets: readonly DatasetChoice[] }, index: number): void {
  editWithUndo(`${datasets[index].name} was removed.`, (document) => removeDataset(document, index));
  selectDataset((datasets[index + 1] ?? datasets[index - 1]).id);
}

function Note({ dataset }: { readonly dataset: DatasetChoice }): ReactElement {
  const rows = useDocument(
    ({ tables }) => tables[dataset.table]?.sampleOf ?? tables[dataset.table]?.rowCount ?? 0,
  );
  const fault = fitRunner.useRun(({ finished, job }) =>
    finished?.job === job && job?.mode === "each" ? faultOf(fitOf(finished, dataset.id)?.attempt) : null,
  );
  if (fault !== null)
    return (
      <span className="dataset-fault" data-fault={fault}>
        {fault}
      </span>
    );
  const size = `${rows.toLocaleString("en")} rows${dataset.replicates?.length ? ` × ${dataset.replicates.length + 1}` : ""}`;
  return <span className="hint">{dataset.model === null ? size : "own model"}</span>;
}

/** Only the rows in view are rendered, so that thousands cost no more than five. */
export function DatasetList(): ReactElement {
  const document = useDocument();
  const { datasets } = document;
  const selected = useSelectedIndex();
  const list = useRef<HTMLDivElement>(null);
  const id = useId();
  const [top, setTop] = useState(0);
  const first = Math.max(0, Math.min(Math.floor(top / ROW_HEIGHT), datasets.length) - SPARE_ROWS);

  useEffect(() => {
    if (list.current === null) return;
    const least = (selected + 1 - VISIBLE_ROWS) * ROW_HEIGHT;
    list.current.scrollTop = Math.min(Math.max(list.current.scrollTop, least), selected * ROW_HEIGHT);
  }, [selected]);

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -10,
      PageDown: 10,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.key === "Delete") remove(document, selected);
    if (!(event.key in steps)) return;
    event.preventDefault();
    selectDataset(datasets[Math.min(Math.max(selected + steps[event.key], 0), datasets.length - 1)].id);
  }

  return (
    <div className="datasets">
      <div
        ref={list}
        role="listbox"
        aria-label="Datasets"
        aria-activedescendant={`${id}-${selected}`}
        tabIndex={0}
        style={{ height: Math.min(datasets.length, VISIBLE_ROWS) * ROW_HEIGHT }}
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: datasets.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT }}>
          {datasets.slice(first, first + VISIBLE_ROWS + 2 * SPARE_ROWS).map((dataset, offset) => (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list keeps the focus and takes the keys
            <div
              key={dataset.id}
              id={`${id}-${first + offset}`}
              role="option"
              aria-selected={first + offset === selected}
              aria-posinset={first + offset + 1}
              aria-setsize={datasets.length}
              style={{ height: ROW_HEIGHT }}
              onClick={() => selectDataset(dataset.id)}
            >
              <span className="dataset-number">{first + offset + 1}</span>
              <span className="dataset-name" title={dataset.name}>
                {dataset.name}
              </span>
              <Note dataset={dataset} />
            </div>
          ))}
        </div>
      </div>
      <div className="input-row">
        <TextField
          key={datasets[selected].id}
          label="Dataset name"
          value={datasets[selected].name}
          onCommit={(name) => name && updateDataset(datasets[selected].id, { name })}
        />
        <span className="hint">
          {selected + 1} of {datasets.length.toLocaleString("en")}
        </span>
        <RemoveButton what={datasets[selected].name} onClick={() => remove(document, selected)} />
      </div>
    </div>
  );
}
