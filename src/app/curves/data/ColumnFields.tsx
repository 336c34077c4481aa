import type { ReactElement } from "react";
import { listed } from "../../../base/words.ts";
import type { Table } from "../../../formats/table.ts";
import type { DatasetChoice } from "../../../session/document.ts";
import { spareColumns } from "../../../session/edit-datasets.ts";
import { RemoveButton } from "../../controls/buttons.tsx";
import { Field } from "../../controls/layout.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { type Option, Select, SelectField } from "../../controls/Select.tsx";
import { columnLabel } from "../columns.ts";
import { updateDataset, updateOptions, useDocument } from "../store.ts";

interface Props {
  readonly dataset: DatasetChoice;
  readonly table: Table;
}

const SIGMA_KINDS = [
  { value: false, label: "Relative" },
  { value: true, label: "Absolute" },
];

const optionsOf = ({ columns }: Table): Option<number>[] =>
  columns.flatMap((column, value) => (column.kind === "text" ? [] : [{ value, label: columnLabel(column) }]));

export function ColumnFields({
  dataset: { id, name, x, y, sigma, replicates = [] },
  table,
}: Props): ReactElement {
  const columns = optionsOf(table);
  const spare = columns.find(
    ({ value }) => value !== y && value !== sigma && ![...x, ...replicates].includes(value),
  );
  // A dataset that is named after its column must not keep the name of another.
  const setY = (next: number): void =>
    updateDataset(id, { y: next, name: name === table.columns[y].name ? table.columns[next].name : name });
  return (
    <>
      {x.map((column, position) => {
        const input = x.length === 1 ? "x" : `x${position + 1}`;
        return (
          <Field key={input} title={input}>
            <Select
              label={`${input} column`}
              options={columns}
              value={column}
              onChange={(next) => updateDataset(id, { x: x.with(position, next) })}
            />
            {x.length > 1 && (
              <RemoveButton what={input} onClick={() => updateDataset(id, { x: x.toSpliced(position, 1) })} />
            )}
            {spare && position === x.length - 1 && (
              <button
                type="button"
                className="button-icon"
                aria-label="Add an x column"
                title="Add an x column"
                onClick={() => updateDataset(id, { x: [...x, spare.value] })}
              >
                +
              </button>
            )}
          </Field>
        );
      })}
      {replicates.length === 0 ? (
        <SelectField title="y" label="y column" options={columns} value={y} onChange={setY} />
      ) : (
        <Field title="y">
          {listed(
            [y, ...replicates].map((column) => table.columns[column].name),
            4,
          )}
        </Field>
      )}
    </>
  );
}

export function SigmaFields({ dataset, table }: Props): ReactElement {
  const absolute = useDocument((document) => document.options.absoluteSigma ?? false);
  const allHaveSigma = useDocument((document) => document.datasets.every(({ sigma }) => sigma !== null));
  // It is offered once y has errors and a column is left for those of x. The sheet always has the role.
  const offersX = useDocument(
    (document) =>
      dataset.sigma !== null && dataset.x.length === 1 && spareColumns(document, dataset).length > 0,
  );
  return (
    <>
      <SelectField
        title="Sigma"
        label="Sigma column"
        options={[{ value: null, label: "None" }, ...optionsOf(table)]}
        value={dataset.sigma}
        onChange={(sigma) => updateDataset(dataset.id, { sigma })}
      />
      {(offersX || dataset.sigmaX !== undefined) && (
        <SelectField
          title="x sigma"
          label="Errors in x"
          options={[{ value: null, label: "None" }, ...optionsOf(table)]}
          value={dataset.sigmaX ?? null}
          onChange={(sigmaX) => updateDataset(dataset.id, { sigmaX: sigmaX ?? undefined })}
        />
      )}
      {allHaveSigma && (
        <Field title="Read as">
          <Segmented
            label="Read sigma as"
            options={SIGMA_KINDS}
            value={absolute}
            onChange={(absoluteSigma) => updateOptions({ absoluteSigma })}
          />
        </Field>
      )}
      {dataset.sigma !== null && (
        <p className="hint">
          {absolute && allHaveSigma
            ? "True standard deviations set the errors."
            : "Weights only: the scatter sets the errors."}
          {!allHaveSigma && " Some datasets have no sigma."}
        </p>
      )}
    </>
  );
}
