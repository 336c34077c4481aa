import { sumOf } from "../../../numerics/vector.ts";
import "./complex.css";
import type { ReactElement } from "react";
import type { Circuit, Element } from "../../../curves/complex/circuit.ts";
import { type ElementSymbol, kindOf } from "../../../curves/complex/elements.ts";

/** The box of one element, with its wire this far down, and the room for the rails of a parallel group. */
const CELL = { width: 52, height: 36, wire: 24 };
const RAIL = 8;

const WARBURG = "h17m0 -6l4.5 12 4.5 -12 4.5 12 4.5 -12m0 6h17";
/** Each from the left end of its wire. */
const SYMBOLS: Readonly<Record<ElementSymbol, string>> = {
  R: "h12m0 -5h28v10h-28zm28 5h12",
  C: "h23m0 -8v16m6 0v-16m0 8h23",
  L: `h10${"a4 5 0 0 1 8 0".repeat(4)}h10`,
  CPE: "h25m-6 -8l6 8 -6 8m6 0l6 -8 -6 -8m6 8h21",
  W: WARBURG,
  Wo: WARBURG,
  Ws: WARBURG,
};

function sizeOf(circuit: Circuit): { width: number; height: number } {
  if (circuit.type === "element") return CELL;
  const sizes = circuit.members.map(sizeOf);
  const [widths, heights] = [sizes.map(({ width }) => width), sizes.map(({ height }) => height)];
  return circuit.type === "series"
    ? { width: sumOf(widths), height: Math.max(...heights) }
    : { width: Math.max(...widths) + 2 * RAIL, height: sumOf(heights) };
}

/** The height of the terminals above the top of a piece's box. */
const wireOf = (circuit: Circuit): number => (sizeOf(circuit).height - CELL.height) / 2 + CELL.wire;

interface Drawing {
  readonly wires: string[];
  readonly elements: { element: Element; x: number; y: number }[];
}

/** Adds a piece whose left terminal is at (x, y). */
function draw(circuit: Circuit, x: number, y: number, drawing: Drawing): void {
  if (circuit.type === "element") {
    drawing.elements.push({ element: circuit, x, y });
    return;
  }
  const { width } = sizeOf(circuit);
  let [left, top] = [x, y - wireOf(circuit)];
  for (const member of circuit.members) {
    const size = sizeOf(member);
    if (circuit.type === "series") draw(member, left, y, drawing);
    else {
      const [inset, level] = [(width - size.width) / 2, top + wireOf(member)];
      drawing.wires.push(
        `M${x} ${y}h${RAIL}V${level}H${x + inset}`,
        `M${x + width} ${y}h${-RAIL}V${level}H${x + width - inset}`,
      );
      draw(member, x + inset, level, drawing);
    }
    left += size.width;
    top += size.height;
  }
}

export function CircuitDiagram({ circuit }: { readonly circuit: Circuit }): ReactElement {
  const { width, height } = sizeOf(circuit);
  const drawing: Drawing = { wires: [], elements: [] };
  const wire = wireOf(circuit);
  draw(circuit, 0, wire, drawing);
  return (
    <svg
      className="circuit"
      role="img"
      aria-label="Circuit diagram"
      viewBox={`-6 0 ${width + 12} ${height}`}
      style={{ maxWidth: 1.15 * (width + 12) }}
    >
      <path d={drawing.wires.join("")} />
      {[-2.5, width + 2.5].map((x) => (
        <circle key={x} cx={x} cy={wire} r={2.5} />
      ))}
      {drawing.elements.map(({ element, x, y }) => (
        <g key={element.name}>
          <title>{`${element.name}: ${kindOf(element).title}`}</title>
          <path d={`M${x} ${y}${SYMBOLS[element.symbol]}`} />
          <text x={x + CELL.width / 2} y={y - 11}>
            {element.name}
          </text>
        </g>
      ))}
    </svg>
  );
}
