import type { CatalogueEntry } from "../catalogue/entry.ts";
import { type Circuit, elementsOf, parametersOf } from "./circuit.ts";
import { kindOf } from "./elements.ts";

const isResistor = (circuit: Circuit): boolean => circuit.type === "element" && circuit.symbol === "R";

function admittance(circuit: Circuit): string {
  const own = circuit.type === "element" ? kindOf(circuit).admittance : undefined;
  return own?.(...parametersOf(circuit)) ?? `1/(${impedance(circuit)})`;
}

/** R/(1 + R·Y) stays finite when a resistor in parallel reaches its bound of zero. */
function impedance(circuit: Circuit): string {
  if (circuit.type === "element") return kindOf(circuit).impedance(...parametersOf(circuit));
  const { type, members } = circuit;
  if (type === "series") return members.map(impedance).join(" + ");
  const resistor = members.find(isResistor);
  const others = members.filter((member) => member !== resistor).map(admittance);
  if (resistor === undefined) return `1/(${others.join(" + ")})`;
  const r = impedance(resistor);
  return `${r}/(1 + ${r}*${others.length > 1 ? `(${others.join(" + ")})` : others[0]})`;
}

/** A circuit as a model of the catalogue: its formula, for x in Hz, and the meanings and bounds of its parameters. */
export function circuitEntry(text: string, circuit: Circuit): CatalogueEntry {
  const parameters = elementsOf(circuit).flatMap((element) =>
    Object.entries(kindOf(element).parameters).map(([suffix, declared]) => [element.name + suffix, declared]),
  );
  return {
    name: text,
    title: `Equivalent circuit ${text}`,
    summary: "An impedance against frequency.",
    formula: `ω = 2*pi*x\n${impedance(circuit)}`,
    parameters: Object.fromEntries(parameters),
    range: [1e-2, 1e5],
    logarithmic: true,
    rule: { description: "Drawn from the spectrum.", read: () => ({}) },
  };
}
