import { create } from "zustand";
import type { CurveJob, Dataset } from "../../curves/job.ts";
import type { DatasetPlot } from "../../curves/result.ts";
import type { CurveDocument } from "../../session/document.ts";
import { jobOf } from "../../session/job.ts";
import { engine } from "../jobs/engine.ts";
import { pick, rowsToDraw } from "../plot/thin.ts";
import { asIfWhole } from "./large/request.ts";

const PREVIEW_ROWS = 200;
const MOST_ROWS_DRAGGED = 10_000;

/** A few rows that span the same x, so that a preview costs the running fit almost nothing. */
export function sampleOf({ model, x, xName, y, part, xUnit }: Dataset): Dataset {
  const inputs = x as readonly Float64Array[];
  // The plot has made this reduction already, and it is remembered.
  const drawn = rowsToDraw(inputs[0], y as Float64Array);
  const rows = rowsToDraw(pick(inputs[0], drawn), pick(y as Float64Array, drawn), PREVIEW_ROWS).map(
    (at) => drawn[at],
  );
  return {
    model,
    xName,
    part,
    xUnit,
    x: inputs.map((column) => pick(column, rows)),
    y: pick(y as Float64Array, rows),
  };
}

/** The model at the values being dragged, by dataset id. Null when nothing is dragged. */
export const usePreview = create<ReadonlyMap<string, DatasetPlot> | null>(() => null);

let wanted: CurveDocument | null = null;
let drawing = false;

async function draw(document: CurveDocument): Promise<void> {
  try {
    const whole = jobOf(asIfWhole(document));
    const datasets = whole.datasets.map((one) => (one.y.length > MOST_ROWS_DRAGGED ? sampleOf(one) : one));
    // Bounds would refuse a drag that passes them for a moment.
    const job: CurveJob = { ...whole, datasets, bounds: {} };
    const plots = await engine.run("previewCurves", job);
    if (wanted !== null)
      usePreview.setState(new Map(document.datasets.map(({ id }, at) => [id, plots[at]])), true);
  } catch {
    // The fit that follows reports whatever is wrong; a missed frame needs no message.
  }
}

/** Draws the document at its starts, which must all be set. Frames that the engine has no time for are skipped. */
export async function showPreview(document: CurveDocument): Promise<void> {
  wanted = document;
  if (drawing) return;
  drawing = true;
  for (let drawn = null; wanted !== null && wanted !== drawn; ) {
    drawn = wanted;
    await draw(drawn);
  }
  drawing = false;
}

export function endPreview(): void {
  wanted = null;
  usePreview.setState(null, true);
}
