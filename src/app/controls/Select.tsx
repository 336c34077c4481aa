import "./controls.css";
import type { ReactElement } from "react";
import { Field } from "./layout.tsx";

export interface Option<Value> {
  readonly value: Value;
  /** Unique among the options. */
  readonly label: string;
}

export interface ChoiceProps<Value> {
  readonly label: string;
  readonly options: readonly Option<Value>[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function Select<Value>({ label, options, value, onChange }: ChoiceProps<Value>): ReactElement {
  return (
    <select
      className="input"
      aria-label={label}
      value={options.findIndex((option) => option.value === value)}
      onChange={(event) => onChange(options[Number(event.target.value)].value)}
    >
      {options.map((option, index) => (
        <option key={option.label} value={index}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

interface FieldProps<Value> extends ChoiceProps<Value> {
  /** A shorter caption than the label. */
  readonly title?: string;
}

export function SelectField<Value>({ title, ...select }: FieldProps<Value>): ReactElement {
  return (
    <Field title={title ?? select.label}>
      <Select {...select} />
    </Field>
  );
}
