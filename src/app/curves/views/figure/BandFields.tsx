import { type ReactElement, useState } from "react";
import { NumberField } from "../../../controls/NumberField.tsx";
import { Toggle } from "../../../controls/Toggle.tsx";
import { updateAnalysis, updateView } from "../../store.ts";
import { endsOf, type Scene } from "../fit/scene.ts";

interface Props {
  readonly scene: Scene;
}

/** A blank end stays at the end of the data. */
function CurveRange({ scene: { range, selected } }: Props): ReactElement {
  const [typed, setTyped] = useState<readonly (number | null)[]>(range ?? [null, null]);
  function change(ends: readonly (number | null)[]): void {
    setTyped(ends);
    const [least, greatest] = endsOf(selected.x[0]);
    const [low, high] = [ends[0] ?? least, ends[1] ?? greatest];
    updateAnalysis({ range: ends.some((end) => end !== null) && low < high ? [low, high] : null });
  }
  return (
    <div className="view-controls">
      Draw from
      <NumberField
        label="Draw the curve from"
        placeholder="data"
        value={typed[0]}
        onChange={(end) => change(typed.with(0, end))}
      />
      to
      <NumberField
        label="Draw the curve to"
        placeholder="data"
        value={typed[1]}
        onChange={(end) => change(typed.with(1, end))}
      />
    </div>
  );
}

export function BandFields({ scene }: Props): ReactElement {
  const toggle = (key: keyof Scene["view"], label: string): ReactElement => (
    <Toggle label={label} checked={scene.view[key]} onChange={(on) => updateView({ [key]: on })} />
  );
  return (
    <>
      {toggle("confidence", "Confidence band")}
      {toggle("prediction", "Prediction band")}
      {toggle("components", "Show components")}
      <CurveRange key={scene.revision} scene={scene} />
    </>
  );
}
