import { type ReactElement, useId, useMemo, useState } from "react";
import { InputError } from "../../base/errors.ts";
import { freeNames } from "../../formats/editing/edit-table.ts";
import { referenceTo } from "../../formats/editing/references.ts";
import type { Table } from "../../formats/table.ts";
import { Button } from "../controls/buttons.tsx";
import { FormulaInput } from "../formula/FormulaInput.tsx";
import { columnWords, describeReading, readColumnFormula } from "./column-formula.ts";

interface Props {
  readonly table: Table;
  /** Of the column, which is new if it is the next after the table. */
  readonly index: number;
  readonly onApply: (index: number, name: string, formula: string) => void;
  readonly onCancel: () => void;
}

/** In the names of the user's own columns. */
function examplesFor({ columns }: Table, index: number): string[] {
  const earlier = columns.slice(0, index);
  const [x = "row", y = x] = earlier
    .filter(({ kind }) => kind !== "text")
    .map(({ name }) => referenceTo(name));
  const group = earlier.find(({ kind }) => kind === "text");
  return [
    `${y} / max(${y})`,
    `mean(${y} where ${x} == 0)`,
    `sd(${y} by ${group ? referenceTo(group.name) : x})`,
  ];
}

export function ComputedForm({ table, index, onApply, onCancel }: Props): ReactElement {
  const column = table.columns.at(index);
  const errorId = useId();
  const [name, setName] = useState(() => column?.name ?? freeNames(table, 1)[0]);
  const [formula, setFormula] = useState(column?.formula ?? "");
  const [isRefused, setRefused] = useState(false);
  const text = formula.trim();
  // Taking a formula away keeps the numbers that it gave.
  const keepsValues = text === "" && column?.formula !== undefined;
  const read = useMemo(() => readColumnFormula(table, index, formula), [table, index, formula]);
  const error = read instanceof InputError && text !== "" ? read : null;
  const reading = read instanceof InputError ? undefined : describeReading(read, formula);
  const [example, ...others] = examplesFor(table, index);
  function submit(): void {
    if (error !== null) setRefused(true);
    else if (text !== "" || keepsValues) onApply(index, name.trim(), text);
  }
  const hint = (
    <>
      Uses the columns to its left, as in <code>{others[0]}</code> or <code>{others[1]}</code>.
    </>
  );
  return (
    <form
      className="sheet-formula"
      // Escape closes the form, and must not also close a dialog around it.
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        event.preventDefault();
        onCancel();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <input
        type="text"
        className="input input-text"
        aria-label="Name of the new column"
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
      =
      <FormulaInput
        autoFocus
        label="Expression of the new column"
        placeholder={example}
        value={formula}
        words={columnWords(table, index)}
        error={error}
        errorId={errorId}
        onChange={(next) => {
          setFormula(next);
          setRefused(false);
        }}
        onEnter={submit}
      />
      <Button type="submit" data-primary="true">
        {column === undefined ? "Add" : "Apply"}
      </Button>
      <Button onClick={onCancel}>Cancel</Button>
      {error !== null && (
        <p id={errorId} className="sheet-refusal" role="alert" hidden={!isRefused}>
          {error.message}
        </p>
      )}
      {!(error && isRefused) && (
        <p className="hint">
          {keepsValues ? "Without a formula the column keeps its numbers." : (reading ?? hint)}
        </p>
      )}
    </form>
  );
}
