import "./results.css";
import { type CSSProperties, type ReactElement, type SyntheticEvent, useId, useRef, useState } from "react";
import { createPortal } from "react-dom";

interface Props {
  readonly term: string;
  readonly meaning: string;
  /** For a term that is a control too, such as the title of a column that sorts. */
  readonly onClick?: () => void;
}

/** The width in results.css, and a margin. */
const WIDTH = 272;

/** A term that says what it means on hover, on focus and on a tap. */
export function Explained({ term, meaning, onClick }: Props): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const [place, setPlace] = useState<CSSProperties | null>(null);
  const hide = (): void => setPlace(null);

  function show({ currentTarget }: SyntheticEvent): void {
    const { left, top, bottom } = currentTarget.getBoundingClientRect();
    const side = top > innerHeight / 2 ? { bottom: innerHeight - top + 6 } : { top: bottom + 6 };
    setPlace({ left: Math.max(8, Math.min(left, innerWidth - WIDTH)), ...side });
  }

  return (
    <>
      <button
        ref={button}
        type="button"
        className="explained"
        aria-describedby={id}
        onMouseEnter={show}
        onFocus={show}
        onClick={onClick ?? show}
        onMouseLeave={hide}
        onBlur={hide}
        onKeyDown={({ key }) => key === "Escape" && hide()}
      >
        {term}
      </button>
      {place !== null &&
        createPortal(
          <span id={id} role="tooltip" className="floating explanation" style={place}>
            {meaning}
          </span>,
          // A modal dialog covers all that is outside it.
          button.current?.closest("dialog") ?? document.body,
        )}
    </>
  );
}
