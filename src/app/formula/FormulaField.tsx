import { type ReactElement, useId, useState } from "react";
import type { InputError } from "../../base/errors.ts";
import { FormulaInput, type FormulaProps } from "./FormulaInput.tsx";

interface Props extends Omit<FormulaProps, "onChange" | "error"> {
  /** What is wrong with a text, which may be the one that is being typed. */
  readonly faultOf: (text: string) => InputError | null;
  /** Returns false to refuse the text, which then stays in the field. */
  readonly onCommit: (text: string) => unknown;
}

/** A formula of one line that is passed on at Enter or on leaving. Until then a fault is only marked. */
export function FormulaField({ value, faultOf, onCommit, ...input }: Props): ReactElement {
  const errorId = useId();
  const [draft, setDraft] = useState<{ readonly text: string; readonly isRefused?: true } | null>(null);
  const text = draft?.text ?? value;
  const error = text.trim() === "" ? null : faultOf(text);
  const isTyping = draft !== null && !draft.isRefused;
  function commit(): void {
    const isRefused = draft !== null && text.trim() !== value && onCommit(text.trim()) === false;
    setDraft(isRefused ? { text, isRefused } : null);
  }
  return (
    <div className="formula-field">
      <FormulaInput
        {...input}
        value={text}
        error={error}
        errorId={errorId}
        onChange={(next) => setDraft({ text: next })}
        onEnter={commit}
        onEscape={() => setDraft(null)}
        onLeave={commit}
      />
      {error !== null && (
        <span id={errorId} className="formula-fault" hidden={isTyping}>
          {error.message}
        </span>
      )}
    </div>
  );
}
