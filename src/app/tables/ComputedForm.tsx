import { type ReactElement, useId, useState } from "react";
import { referenceTo } from "../../formats/editing/computed.ts";
import type { Table } from "../../formats/table.ts";
import { uniqueNames } from "../../formats/text/header.ts";
import { Button } from "../controls/buttons.tsx";
import { FormulaInput } from "../formula/FormulaInput.tsx";
import { columnFault, columnWords } from "./column-formula.ts";

interface Props {
  readonly table: Table;
  readonly onAdd: (name: string, formula: string) => void;
  readonly onCancel: () => void;
}

export function ComputedForm({ table, onAdd, onCancel }: Props): ReactElement {
  const { columns } = table;
  const errorId = useId();
  const [name, setName] = useState(
    () =>
      uniqueNames([...columns.map((column) => column.name), "Computed"], columns.length + 1)[columns.length],
  );
  const [formula, setFormula] = useState("");
  const [isRefused, setRefused] = useState(false);
  const example = referenceTo(columns.findLast(({ kind }) => kind !== "text")?.name ?? "row");
  const error = formula.trim() === "" ? null : columnFault(table, columns.length, formula);
  const submit = (): void => (error === null ? onAdd(name.trim(), formula) : setRefused(true));
  return (
    <form
      className="table-bar"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <span className="hint">New column</span>
      <input
        type="text"
        className="input input-text"
        aria-label="Name of the new column"
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
      =
      <div className="formula-field">
        <FormulaInput
          autoFocus
          label="Expression of the new column"
          placeholder={`log(${example})`}
          value={formula}
          words={columnWords(table, columns.length)}
          error={error}
          errorId={errorId}
          onChange={(next) => {
            setFormula(next);
            setRefused(false);
          }}
          onEnter={submit}
        />
        {error !== null && (
          <span id={errorId} className="formula-fault" role="alert" hidden={!isRefused}>
            {error.message}
          </span>
        )}
      </div>
      <Button type="submit" data-primary="true">
        Add
      </Button>
      <Button onClick={onCancel}>Cancel</Button>
    </form>
  );
}
