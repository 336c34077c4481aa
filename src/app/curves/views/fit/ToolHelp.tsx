import { type ReactElement, useState } from "react";
import { counted } from "../../../../base/words.ts";
import { CATALOGUE_GROUPS } from "../../../../curves/catalogue/index.ts";
import { modelOf } from "../../../../session/document.ts";
import { addComponent, componentsOf } from "../../../../session/edit-model.ts";
import { QuietButton } from "../../../controls/buttons.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { Select } from "../../../controls/Select.tsx";
import { addPeak, edit, restorePoints, updateDataset, useDocument } from "../../store.ts";
import { withRangeToggled } from "./exclusion.ts";
import { countOffAxes, type Scene, splitExcluded } from "./scene.ts";
import { type Tool, usePeakShape } from "./tools.ts";

interface Props {
  readonly id: string;
  readonly scene: Scene;
}

const SHAPES = CATALOGUE_GROUPS.Peaks.map(({ name, title }) => ({ value: name, label: title }));
const BASELINES = CATALOGUE_GROUPS.Polynomials.map(({ name }) => name);

function RangeHelp({ id, scene }: Props): ReactElement {
  const [from, setFrom] = useState<number | null>(null);
  const [to, setTo] = useState<number | null>(null);
  const valid = (from !== null || to !== null) && (from ?? -Infinity) <= (to ?? Infinity);
  return (
    <>
      Drag across x, or type
      <NumberField label="Range from" placeholder="−∞" value={from} onChange={setFrom} />
      to
      <NumberField label="Range to" placeholder="∞" value={to} onChange={setTo} />
      <QuietButton
        disabled={!valid}
        onClick={() => updateDataset(id, withRangeToggled(scene.selected, [from, to]))}
      >
        Exclude or restore
      </QuietButton>
    </>
  );
}

function PeakHelp({ scene: { selected } }: Props): ReactElement {
  const shape = usePeakShape();
  const [x, setX] = useState<number | null>(null);
  const model = useDocument((document) => modelOf(document, document.datasets[selected.index]));
  const hasBaseline = componentsOf(model).some((component) => BASELINES.includes(component));
  return (
    <>
      <Select
        label="Peak shape"
        options={SHAPES}
        value={shape}
        onChange={(name) => usePeakShape.setState(name, true)}
      />
      Click each peak, or type
      <NumberField label="Peak position" placeholder="x" value={x} onChange={setX} />
      <QuietButton disabled={x === null} onClick={() => x !== null && addPeak(shape, x)}>
        Place
      </QuietButton>
      <QuietButton
        disabled={hasBaseline}
        onClick={() => edit((document) => addComponent(document, selected.index, "line"))}
      >
        Add a baseline
      </QuietButton>
    </>
  );
}

/** Beneath the plot: how the tool works, the same by keyboard, and what the plot leaves out. */
export function ToolHelp({ tool, id, scene }: Props & { readonly tool: Tool }): ReactElement {
  const { selected, others, datasetCount } = scene;
  const excluded = splitExcluded(selected).count;
  const offAxes = countOffAxes(scene);
  return (
    <div className="view-controls plot-help">
      {tool === "point" && <span>Click a point to exclude or restore it.</span>}
      {tool === "lasso" && <span>Draw around points to exclude or restore them.</span>}
      {tool === "range" && <RangeHelp id={id} scene={scene} />}
      {tool === "peak" && <PeakHelp id={id} scene={scene} />}
      {others.length + 1 < datasetCount && (
        <span>{`${others.length + 1} of ${counted(datasetCount, "dataset")} drawn.`}</span>
      )}
      {offAxes > 0 && <span>{counted(offAxes, "point")} at or below 0 cannot be drawn on a log axis.</span>}
      {excluded > 0 && (
        <QuietButton onClick={() => restorePoints(id)}>
          Restore {selected.isSample ? "the excluded points" : counted(excluded, "excluded point")}
        </QuietButton>
      )}
    </div>
  );
}
