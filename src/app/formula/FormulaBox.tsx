import { type ReactElement, useId, useRef } from "react";
import type { Repair } from "../../base/errors.ts";
import { Button } from "../controls/buttons.tsx";
import { Message } from "../notices/Message.tsx";
import { FormulaInput, type FormulaProps } from "./FormulaInput.tsx";

interface Props extends FormulaProps {
  /** Offered while there is no error, for a formula that can be read but may mean something else. */
  readonly alternatives?: readonly Repair[];
}

/** A formula that is passed on at every key, with its error and any repairs beneath. */
export function FormulaBox({ alternatives = [], ...props }: Props): ReactElement {
  const { error, value, onChange } = props;
  const errorId = useId();
  const box = useRef<HTMLDivElement>(null);
  const ofError = error?.place.source?.trim() === value.trim() ? (error.place.repairs ?? []) : [];
  const repairs = error === null ? alternatives : ofError;
  function apply({ formula }: Repair): void {
    onChange(formula);
    // The button is about to go, and the focus with it.
    box.current?.querySelector("textarea")?.focus();
  }
  return (
    <div ref={box} className="formula-box">
      <FormulaInput {...props} errorId={errorId} />
      {error !== null && <Message id={errorId} tone="error" text={error.message} />}
      {repairs.length > 0 && (
        <div className="formula-repairs">
          {repairs.map((repair) => (
            <Button key={repair.label} onClick={() => apply(repair)}>
              {repair.label}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
