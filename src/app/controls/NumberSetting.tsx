import type { ReactElement } from "react";
import { Field } from "./layout.tsx";
import { NumberField } from "./NumberField.tsx";

export interface NumberSettingProps {
  readonly title: string;
  /** The accessible name, where the title is too short for one. */
  readonly label?: string;
  readonly unit?: string;
  readonly placeholder?: string;
  readonly value: number | undefined;
  readonly onChange: (value: number | undefined) => void;
}

/** A number that may be left blank for its default. */
export function NumberSetting({
  title,
  label = title,
  unit,
  placeholder,
  value,
  onChange,
}: NumberSettingProps): ReactElement {
  return (
    <Field title={title}>
      <NumberField
        label={label}
        placeholder={placeholder}
        value={value ?? null}
        onChange={(next) => onChange(next ?? undefined)}
      />
      {unit && <span className="field-unit">{unit}</span>}
    </Field>
  );
}
