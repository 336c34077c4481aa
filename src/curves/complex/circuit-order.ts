import { type Circuit, type Element, elementsOf, parametersOf } from "./circuit.ts";
import { kindOf } from "./elements.ts";

type ValueNamed = (name: string) => number;

/** Two members of a network that can trade all their values. */
export interface Twins {
  readonly pairs: readonly (readonly [string, string])[];
  /** Whether the one that is written first is the slower. */
  readonly areReversed: (valueNamed: ValueNamed) => boolean;
}

/** The circuit with its members in one order, so that p(R1,C1) is like p(C2,R2). */
function sorted(circuit: Circuit): { shape: string; circuit: Circuit } {
  if (circuit.type === "element") return { shape: circuit.symbol, circuit };
  const parts = circuit.members.map(sorted).sort((a, b) => a.shape.localeCompare(b.shape));
  return {
    shape: `${circuit.type}(${parts.map(({ shape }) => shape)})`,
    circuit: { ...circuit, members: parts.map((part) => part.circuit) },
  };
}

const sizeAt = (element: Element, omega: number, valueNamed: ValueNamed): number =>
  kindOf(element).size(omega, ...parametersOf(element).map(valueNamed));

/** ln(1/ω) where the first two members are equal in size, which for R and C is ln(RC). It is exact for power laws. */
function logTimeConstant(circuit: Circuit, valueNamed: ValueNamed): number {
  if (circuit.type === "element") return Math.log(valueNamed(parametersOf(circuit).at(-1) as string));
  const [first, second] = circuit.members.map(leadOf);
  const ratio = (omega: number): number =>
    Math.log(sizeAt(first, omega, valueNamed) / sizeAt(second, omega, valueNamed));
  return ratio(1) / (ratio(Math.E) - ratio(1));
}

function leadOf(member: Circuit): Element {
  const elements = elementsOf(member);
  return elements.find(({ symbol }) => symbol === "R") ?? elements[0];
}

/** Like arcs are put in the order of a Nyquist plot, from high frequencies to low. */
export function twinsOf(circuit: Circuit): Twins[] {
  if (circuit.type === "element") return [];
  const members = circuit.members.map(sorted);
  const own = members.flatMap((first, at) =>
    members
      .slice(at + 1)
      .filter(({ shape }) => shape === first.shape)
      .map((second): Twins => {
        const names = parametersOf(second.circuit);
        return {
          pairs: parametersOf(first.circuit).map((name, k) => [name, names[k]]),
          areReversed: (valueNamed) =>
            logTimeConstant(first.circuit, valueNamed) > logTimeConstant(second.circuit, valueNamed),
        };
      }),
  );
  return [...own, ...circuit.members.flatMap(twinsOf)];
}
