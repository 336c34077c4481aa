import { type ReactElement, useId } from "react";
import { Message } from "../notices/Message.tsx";
import { FormulaInput, type FormulaProps } from "./FormulaInput.tsx";

/** A formula that is passed on at every key, with its error beneath. */
export function FormulaBox(props: FormulaProps): ReactElement {
  const errorId = useId();
  return (
    <>
      <FormulaInput {...props} errorId={errorId} />
      {props.error !== null && <Message id={errorId} tone="error" text={props.error.message} />}
    </>
  );
}
