import "./quantities.css";
import type { ReactElement } from "react";
import { RemoveButton } from "../controls/buttons.tsx";
import { TextField } from "../controls/TextField.tsx";
import { blamesName, errorInFormula } from "./blame.ts";
import { ParameterFormula } from "./ParameterFormula.tsx";

interface Derived {
  readonly name: string;
  readonly formula: string;
}

interface Props {
  readonly derived: readonly Derived[];
  readonly example: Derived;
  readonly error: unknown;
  readonly onChange: (derived: readonly Derived[]) => void;
}

export function DerivedFields({ derived, example, error, onChange }: Props): ReactElement {
  return (
    <>
      {derived.map(({ name, formula }, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the name may be blank or repeated
        <div key={at} className="input-row quantity">
          <TextField
            code
            autoFocus={name + formula === ""}
            label={`Name of quantity ${at + 1}`}
            placeholder={example.name}
            value={name}
            invalid={blamesName(error, name) || (name === "" && formula !== "")}
            onCommit={(next) => onChange(derived.with(at, { name: next, formula }))}
          />
          =
          <ParameterFormula
            label={`Definition of quantity ${at + 1}`}
            placeholder={example.formula}
            value={formula}
            fitError={errorInFormula(formula, error)}
            onCommit={(next) => onChange(derived.with(at, { name, formula: next }))}
          />
          <RemoveButton what={`quantity ${at + 1}`} onClick={() => onChange(derived.toSpliced(at, 1))} />
        </div>
      ))}
    </>
  );
}
