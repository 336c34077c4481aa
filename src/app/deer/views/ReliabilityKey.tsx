import "./views.css";
import type { ReactElement } from "react";
import type { Reliability } from "../../../deer/result.ts";
import { Explained } from "../../results/Explained.tsx";
import { explainRange, RANGES } from "./reliability.ts";

export function Swatch({
  colour,
  height,
}: {
  readonly colour: string;
  readonly height?: number;
}): ReactElement {
  return <span className="deer-swatch" style={{ background: colour, height }} />;
}

export function ReliabilityKey({ reliability }: { readonly reliability: Reliability }): ReactElement {
  return (
    <ul className="deer-key" aria-label="Reliability ranges">
      <li>Trust</li>
      {RANGES.filter(({ key }) => key !== "beyond").map((range) => (
        <li key={range.key}>
          <Swatch colour={range.colour} height={range.height} />
          <Explained
            term={range.label.toLowerCase()}
            meaning={`${explainRange(range, reliability)} The limit grows with the cube root of the trace's length; past the last range a peak cannot be told from the background.`}
          />
        </li>
      ))}
    </ul>
  );
}
