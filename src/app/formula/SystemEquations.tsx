import { Children, type ReactElement, useMemo } from "react";
import { Writer } from "../../formula/syntax.ts";
import { parseSystem } from "../../formula/system/parse.ts";
import { rateEquations } from "../../formula/system/rate-equations.ts";
import { LONGEST, shrinkToFit } from "./Equation.tsx";
import { typesetLine, typesetRate, typesetReaction, typesetValueAt } from "./mathml.ts";

/** A system that can be read: its scheme, and the equations that follow from it. */
export function SystemEquations({ source }: { readonly source: string }): ReactElement | null {
  return useMemo(() => {
    if (source.length > LONGEST) return null;
    const system = parseSystem(source);
    const lines = [
      ...system.reactions.map(typesetReaction),
      ...system.definitions.map(({ name, value }) => typesetLine(name, value)),
      ...rateEquations(system).map(({ name, value }) => typesetRate(name, value)),
      ...system.firstValues.map((line) =>
        typesetValueAt(line.name, [[new Writer(line).of(0)]], "=", line.value),
      ),
      ...system.jumps.map(({ name, times, adds, value }) =>
        typesetValueAt(name, times, adds ? "+=" : "=", value),
      ),
      ...system.totals.map((line) =>
        typesetValueAt("total", [[new Writer(line).name(line.name)]], "=", line.value),
      ),
      ...(system.result ? [typesetLine("y", system.result)] : []),
    ];
    return (
      <div key={source} ref={shrinkToFit} className="equation">
        {Children.map(lines, (line) => (
          <div>{line}</div>
        ))}
      </div>
    );
  }, [source]);
}
