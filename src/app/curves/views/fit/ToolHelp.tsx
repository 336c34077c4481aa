import { type ReactElement, useMemo, useState } from "react";
import { counted } from "../../../../base/words.ts";
import type { Range } from "../../../../curves/job.ts";
import { QuietButton } from "../../../controls/buttons.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { fitRange } from "../../peaks/actions.ts";
import { FindPeaks } from "../../peaks/FindPeaks.tsx";
import { PeakTools } from "../../peaks/PeakTools.tsx";
import { restorePoints, updateDataset } from "../../store.ts";
import { withRangeToggled } from "./exclusion.ts";
import { countOffAxes, endsOf, isInRange, type Scene, type Series, splitExcluded } from "./scene.ts";
import { isSpectrum } from "./spectra.ts";
import type { Tool } from "./tools.ts";

interface Props {
  readonly id: string;
  readonly scene: Scene;
}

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

/** The least and the greatest x among the rows that are fitted. */
function fittedRange(series: Series): Range {
  const { kept } = splitExcluded(series);
  return endsOf(series.x[0].filter((_, row) => Number.isFinite(kept[row])));
}

/** Whether fitting the range would change the rows, and leave some. */
function isNewRange({ x: [x], excludeRanges = [] }: Series, range: Range): boolean {
  const open = excludeRanges.filter((excluded) => excluded.includes(null));
  const changes = (value: number): boolean =>
    Number.isFinite(value) && isInRange(value, range) === open.some((excluded) => isInRange(value, excluded));
  return x.some(changes) && x.some((value) => isInRange(value, range));
}

function PeakHelp({ scene: { selected } }: Props): ReactElement {
  return <PeakTools fitted={useMemo(() => fittedRange(selected), [selected])} />;
}

interface ToolProps extends Props {
  readonly tool: Tool;
  /** The range of x in view, if the plot is zoomed or has limits. */
  readonly visible: Range | undefined;
}

/** Beneath the plot: how the tool works, the same by keyboard, and what the plot leaves out. */
export function ToolHelp({ tool, id, scene, visible }: ToolProps): ReactElement {
  const { selected, others, datasetCount } = scene;
  const excluded = splitExcluded(selected).count;
  const offAxes = countOffAxes(scene);
  const canFitView = useMemo(
    () => visible !== undefined && selected.x.length === 1 && isNewRange(selected, visible),
    [selected, visible],
  );
  return (
    <div className="view-controls plot-help">
      {tool === "point" && <span>Click a point to exclude or restore it.</span>}
      {tool === "lasso" && <span>Draw around points to exclude or restore them.</span>}
      {tool === "range" && <RangeHelp id={id} scene={scene} />}
      {(tool === "peak" || (tool === "zoom" && isSpectrum(selected))) && <FindPeaks visible={visible} />}
      {visible && canFitView && (
        <QuietButton onClick={() => fitRange(visible)}>Fit the visible range</QuietButton>
      )}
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
