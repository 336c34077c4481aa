import type { ReactElement } from "react";
import type { ColumnForm } from "../../../curves/complex/data.ts";
import { isComplexText } from "../../../curves/kinds/index.ts";
import { type ComplexColumns, describePair } from "../../../formats/complex-columns.ts";
import { spectraOf } from "../../../session/complex.ts";
import { modelOf } from "../../../session/document.ts";
import { withColumns, withoutComplexParts } from "../../../session/edit-complex.ts";
import { Button } from "../../controls/buttons.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { columnLabel } from "../columns.ts";
import { edit, editWithUndo, updateDataset, useDocument, useSelectedDataset } from "../store.ts";

const FORMS: readonly Option<ColumnForm>[] = [
  { value: "parts", label: "Real, imaginary" },
  { value: "degrees", label: "Magnitude, degrees" },
  { value: "radians", label: "Magnitude, radians" },
  { value: "decibels", label: "Decibels, degrees" },
];

/** The two columns of the selected spectrum, what they hold, and its weights. */
export function ComplexFields(): ReactElement | null {
  const document = useDocument();
  const selected = useSelectedDataset();
  const spectrum = spectraOf(document).find((parts) => parts.includes(selected));
  const model = modelOf(document, selected);
  const toReal = !isComplexText(model, false) && (
    <div className="button-row">
      <Button onClick={() => editWithUndo("The data are real again.", withoutComplexParts)}>
        Treat the data as real
      </Button>
    </div>
  );
  if (spectrum === undefined || selected.complex === undefined) return toReal || null;
  const [real, imaginary] = spectrum;
  const table = document.tables[real.table];
  const { form, isNegated = false } = selected.complex;
  const isPolar = form !== "parts";
  const columns = table.columns.flatMap((column, value) =>
    column.kind === "text" ? [] : [{ value, label: columnLabel(column) }],
  );
  const change = (pair: Partial<ComplexColumns>): void =>
    edit((now) =>
      withColumns(now, spectrum, { first: real.y, second: imaginary.y, form, isNegated, ...pair }),
    );
  const [first, second] = isPolar ? ["Magnitude", "Phase"] : ["Real", "Imaginary"];
  return (
    <>
      <SelectField
        title="Data as"
        label="Form of the complex data"
        options={FORMS}
        value={form}
        onChange={(next) => change({ form: next })}
      />
      <SelectField
        title={first}
        label={`${first} column`}
        options={columns}
        value={real.y}
        onChange={(next) => change({ first: next })}
      />
      <SelectField
        title={second}
        label={`${second} column`}
        options={columns}
        value={imaginary.y}
        onChange={(next) => change({ second: next, isNegated: describePair(table, real.y, next).isNegated })}
      />
      <div className="button-row">
        <Toggle
          label="Reverse its sign"
          checked={isNegated}
          onChange={(next) => change({ isNegated: next })}
        />
        {real.sigma === null && (
          <Toggle
            label="Weight by modulus"
            checked={real.weighting === "modulus"}
            onChange={(on) => updateDataset(real.id, { weighting: on ? "modulus" : "none" })}
          />
        )}
      </div>
      {toReal}
    </>
  );
}
