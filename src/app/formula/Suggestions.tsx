import { Fragment, type ReactElement, useLayoutEffect, useRef } from "react";
import type { Call, Suggestion } from "./completion.ts";

interface Props {
  readonly id: string;
  readonly suggestions: readonly Suggestion[];
  readonly active: number;
  readonly onPick: (suggestion: Suggestion) => void;
}

export const optionId = (list: string, at: number): string => `${list}-${at}`;

function reveal(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: "nearest" });
}

const WIDTH = { least: 270, most: 420 };
/** Of a full list, as in formula.css. */
const MOST_HEIGHT = 204;

/** In the top layer, where no scrolling panel clips it: below its parent, or above where there is no room. */
function showBeside(popup: HTMLElement | null): void {
  if (!popup?.parentElement) return;
  const box = popup.parentElement.getBoundingClientRect();
  const width = Math.min(Math.max(box.width, WIDTH.least), WIDTH.most);
  const isAbove = box.bottom + MOST_HEIGHT > innerHeight && box.top > MOST_HEIGHT;
  const [top, bottom] = isAbove
    ? ["auto", `${innerHeight - box.top + 3}px`]
    : [`${box.bottom + 3}px`, "auto"];
  popup.style.inset = `${top} auto ${bottom} ${Math.min(box.left, innerWidth - width - 8)}px`;
  popup.style.width = `${width}px`;
  popup.togglePopover(true);
}

/** The focus stays in the text area, which names the active option. */
export function Suggestions({ id, suggestions, active, onPick }: Props): ReactElement {
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => showBeside(popup.current));
  return (
    <div className="floating formula-popup" popover="manual" ref={popup}>
      <div
        id={id}
        role="listbox"
        aria-label="Completions"
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
      >
        {suggestions.map((suggestion, at) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the text area handles the keys
          <div
            key={suggestion.label}
            id={optionId(id, at)}
            ref={at === active ? reveal : undefined}
            role="option"
            aria-selected={at === active}
            tabIndex={-1}
            onClick={() => onPick(suggestion)}
          >
            <code data-kind={suggestion.kind}>{suggestion.label}</code>{" "}
            <span className="hint">{suggestion.about}</span>
          </div>
        ))}
      </div>
      <p className="hint keys" aria-hidden="true">
        <kbd>↓</kbd> choose <kbd>Enter</kbd> insert <kbd>Esc</kbd> close
      </p>
    </div>
  );
}

export function CallHint({ signature, position }: Call): ReactElement {
  return (
    <p className="floating formula-call">
      {signature.name}(
      {signature.args.map((name, at) => (
        <Fragment key={name}>
          {at > 0 && ", "}
          {at === position ? <strong>{name}</strong> : name}
        </Fragment>
      ))}
      )
    </p>
  );
}
