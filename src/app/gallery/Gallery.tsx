import "./gallery.css";
import { type ReactElement, useId, useState } from "react";
import type { Entry } from "./card.ts";

function ExampleButton({ title, field, about, sketch, sketchHeight = 48, open }: Entry): ReactElement {
  const id = useId();
  const [opening, setOpening] = useState(false);
  async function onClick(): Promise<void> {
    if (opening) return;
    setOpening(true);
    await open();
    setOpening(false);
  }
  return (
    <button
      type="button"
      data-field={field}
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-field ${id}-about`}
      aria-busy={opening}
      onClick={onClick}
    >
      <svg viewBox={`0 0 120 ${sketchHeight}`} aria-hidden="true">
        <path d={sketch} />
      </svg>
      <span id={`${id}-field`} className="gallery-field">
        {opening ? "Opening…" : field}
      </span>
      <strong id={`${id}-title`}>{title}</strong>
      <span id={`${id}-about`} className="hint">
        {about}
      </span>
    </button>
  );
}

export function Gallery({ entries }: { readonly entries: readonly Entry[] }): ReactElement {
  return (
    <ul className="gallery">
      {entries.map((entry) => (
        <li key={entry.title}>
          <ExampleButton {...entry} />
        </li>
      ))}
    </ul>
  );
}
