import "./formula.css";
import { type ReactElement, useMemo } from "react";
import { InputError } from "../../base/errors.ts";
import { parse } from "../../formula/parser.ts";
import { orInputError } from "../../session/refusal.ts";
import { typesetLine } from "./mathml.ts";

/** A longer formula is no easier to read typeset, and would slow the typing. */
const LONGEST = 1500;

const SMALLEST_FONT = 10;

/** Sets a wide equation smaller. One that is still too wide scrolls. */
function shrinkToFit(box: HTMLDivElement | null): void {
  if (box === null || box.scrollWidth <= box.clientWidth) return;
  const size = (0.96 * Number.parseFloat(getComputedStyle(box).fontSize) * box.clientWidth) / box.scrollWidth;
  box.style.fontSize = `${Math.max(size, SMALLEST_FONT)}px`;
}

/** A formula, typeset. Nothing while it cannot be read. */
export function Equation({ source }: { readonly source: string }): ReactElement | null {
  return useMemo(() => {
    const formula = source.length > LONGEST ? null : orInputError(() => parse(source));
    if (formula === null || formula instanceof InputError) return null;
    return (
      <div key={source} ref={shrinkToFit} className="equation">
        {formula.definitions.map(({ name, value, start }) => (
          <div key={start}>{typesetLine(name, value)}</div>
        ))}
        <div>{typesetLine("y", formula.result)}</div>
      </div>
    );
  }, [source]);
}
