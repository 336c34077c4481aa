import "./formula.css";
import { type ReactElement, useId, useRef, useState } from "react";
import type { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { callAt } from "./completion.ts";
import { Highlighted } from "./Highlighted.tsx";
import { CallHint, optionId, Suggestions } from "./Suggestions.tsx";
import { useCompletion } from "./use-completion.ts";
import { inputWords, type Word } from "./vocabulary.ts";

export interface FormulaProps {
  readonly label?: string;
  readonly autoFocus?: boolean;
  readonly value: string;
  readonly placeholder: string;
  /** The inputs, and any other names that this formula may use. */
  readonly words?: readonly Word[];
  readonly error: InputError | null;
  readonly onChange: (value: string) => void;
}

interface Props extends FormulaProps {
  /** The element that gives the error in words. */
  readonly errorId: string;
  /** Makes it a field of one line, in which Enter does this. */
  readonly onEnter?: () => void;
  readonly onEscape?: () => void;
  readonly onLeave?: () => void;
}

const ONE_INPUT = inputWords(["input"]);

/** A text area with invisible text, over a coloured copy that sets the height and carries the error's mark. */
export function FormulaInput({
  label = "Formula",
  autoFocus,
  value,
  placeholder,
  words = ONE_INPUT,
  error,
  errorId,
  onChange,
  onEnter,
  onEscape,
  onLeave,
}: Props): ReactElement {
  const listId = useId();
  const textarea = useRef<HTMLTextAreaElement>(null);
  const [caret, setCaret] = useState<number | null>(null);
  const { offer, close, accept, onEdit, onKeyDown } = useCompletion(textarea, value, words, onChange);
  const call = caret === null ? undefined : callAt(value, caret, words);
  return (
    <div className="formula" data-line={onEnter !== undefined}>
      <Highlighted source={value} words={words} error={error} />
      <textarea
        ref={textarea}
        // biome-ignore lint/a11y/noAutofocus: only for a box that the user has just asked for
        autoFocus={autoFocus}
        aria-label={label}
        aria-invalid={error !== null}
        aria-describedby={error === null ? undefined : errorId}
        aria-autocomplete="list"
        aria-haspopup="listbox"
        aria-controls={offer === null ? undefined : listId}
        aria-activedescendant={offer && offer.active >= 0 ? optionId(listId, offer.active) : undefined}
        autoCapitalize="off"
        autoComplete="off"
        autoCorrect="off"
        spellCheck={false}
        placeholder={placeholder}
        value={value}
        onChange={({ target }) => {
          onEdit(target);
          setCaret(target.selectionEnd);
          onChange(target.value);
        }}
        onKeyDown={(event) => {
          onKeyDown(event);
          if (event.defaultPrevented || event.nativeEvent.isComposing) return;
          if (event.key === "Escape") onEscape?.();
          if (event.key !== "Enter" || onEnter === undefined) return;
          event.preventDefault();
          close();
          onEnter();
        }}
        onSelect={({ currentTarget: { selectionEnd } }) => {
          setCaret(selectionEnd);
          if (offer !== null && offer.caret !== selectionEnd) close();
        }}
        onBlur={() => {
          setCaret(null);
          close();
          onLeave?.();
        }}
      />
      {call && <CallHint {...call} />}
      {offer && (
        <Suggestions id={listId} suggestions={offer.suggestions} active={offer.active} onPick={accept} />
      )}
      <span className="visually-hidden" aria-live="polite">
        {offer && counted(offer.suggestions.length, "completion")}
      </span>
    </div>
  );
}
