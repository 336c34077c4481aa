import type { ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import type { CurveDocument } from "../../../session/document.ts";
import { usesResponse } from "../../../session/job.ts";
import { orInputError } from "../../../session/refusal.ts";
import {
  responseColumnsOf,
  withColumnAsResponse,
  withDatasetAsResponse,
  withResponseFile,
} from "../../../session/response.ts";
import { FileButton } from "../../controls/FileButton.tsx";
import { Field } from "../../controls/layout.tsx";
import { Select } from "../../controls/Select.tsx";
import { reportFailure } from "../../files/opening.ts";
import { route } from "../../shell/route.ts";
import { columnLabel } from "../columns.ts";
import { loadTables } from "../load.ts";
import { edit, useDocument, useSelectedDataset } from "../store.ts";

const MOST_DATASETS_OFFERED = 50;

function attempt(change: (document: CurveDocument) => CurveDocument): void {
  const changed = orInputError(() => change(useDocument.getState()));
  if (changed instanceof InputError) reportFailure(changed.message);
  else edit(() => changed);
}

/** Asks for the measured response, once the model convolves with one. */
export function ResponseField(): ReactElement | null {
  const document = useDocument();
  const dataset = useSelectedDataset();
  if (!usesResponse(document, dataset)) return null;
  const table = document.tables[dataset.table];
  const others = document.datasets.filter(
    (other) => other.table !== dataset.table && other.response === undefined,
  );
  // A column is known by its number, and a dataset by its id.
  const options = [
    { value: null, label: "None" },
    ...responseColumnsOf(table, dataset).map((value) => ({
      value,
      label: columnLabel(table.columns[value]),
    })),
    ...others.slice(0, MOST_DATASETS_OFFERED).map(({ id, name }) => ({ value: id, label: name })),
  ];
  function choose(value: number | string | null): void {
    const source = others.find(({ id }) => id === value);
    attempt((current) =>
      source
        ? withDatasetAsResponse(current, dataset, source)
        : withColumnAsResponse(current, dataset, (value as number | null) ?? undefined),
    );
  }
  return (
    <Field title="Response">
      <Select<number | string | null>
        label="Measured response"
        options={options}
        value={dataset.response ?? null}
        onChange={choose}
      />
      <FileButton
        label="From a file…"
        onPick={(files) =>
          route(files, (sources) =>
            loadTables(sources, ([file]) => attempt((current) => withResponseFile(current, dataset, file))),
          )
        }
      />
    </Field>
  );
}
