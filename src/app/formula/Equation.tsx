import "./formula.css";
import { type ReactElement, useMemo } from "react";
import { InputError } from "../../base/errors.ts";
import { parse } from "../../formula/parser.ts";
import { type Formula, partsOf } from "../../formula/syntax.ts";
import { orInputError } from "../../session/refusal.ts";
import { typesetLine } from "./mathml.ts";

/** A longer formula is no easier to read typeset, and would slow the typing. */
export const LONGEST = 1500;

const SMALLEST_FONT = 10;

/** Sets a wide equation smaller. One that is still too wide scrolls. */
export function shrinkToFit(box: HTMLDivElement | null): void {
  if (box === null || box.scrollWidth <= box.clientWidth) return;
  const size = (0.96 * Number.parseFloat(getComputedStyle(box).fontSize) * box.clientWidth) / box.scrollWidth;
  box.style.fontSize = `${Math.max(size, SMALLEST_FONT)}px`;
  // What is still too wide scrolls, and the keyboard must be able to do that.
  if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
}

/** `inputs` are shown as the arguments of y. */
export function Typeset({
  formula,
  inputs = [],
}: {
  readonly formula: Formula;
  readonly inputs?: readonly string[];
}): ReactElement | null {
  const names = inputs.join(" ");
  return useMemo(() => {
    const { source, definitions, result } = formula;
    if (source.length > LONGEST || partsOf(formula).length > LONGEST) return null;
    return (
      <div key={source} ref={shrinkToFit} className="equation">
        {definitions.map(({ name, value, start }) => (
          <div key={start}>{typesetLine(name, value)}</div>
        ))}
        <div>{typesetLine("y", result, names.split(" ").filter(Boolean))}</div>
      </div>
    );
  }, [formula, names]);
}

/** A formula, typeset. Nothing while it cannot be read. */
export function Equation({ source }: { readonly source: string }): ReactElement | null {
  const formula = useMemo(
    () => (source.length > LONGEST ? null : orInputError(() => parse(source))),
    [source],
  );
  return formula === null || formula instanceof InputError ? null : <Typeset formula={formula} />;
}
