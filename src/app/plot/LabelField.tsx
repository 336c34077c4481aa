import type { ReactElement } from "react";
import { Field } from "../controls/layout.tsx";

const LONGEST_LABEL = 200;

interface Props {
  readonly label: string;
  /** A shorter caption than the label. */
  readonly title?: string;
  readonly value: string | undefined;
  /** What is drawn while the field is blank. */
  readonly placeholder: string;
  readonly onChange: (text: string) => void;
}

/** Text for `richLabel`. */
export function LabelField({ label, title, value = "", placeholder, onChange }: Props): ReactElement {
  return (
    <Field title={title ?? label}>
      <input
        type="text"
        className="input input-text"
        aria-label={label}
        maxLength={LONGEST_LABEL}
        placeholder={placeholder}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </Field>
  );
}

export function MarkupHint(): ReactElement {
  return <p className="hint">{String.raw`Write cm^{-1}, IC_{50} or \mu for symbols.`}</p>;
}
