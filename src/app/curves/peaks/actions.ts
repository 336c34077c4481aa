import { create } from "zustand";
import { InputError } from "../../../base/errors.ts";
import { counted } from "../../../base/words.ts";
import type { Range } from "../../../curves/job.ts";
import type { PeakProposal } from "../../../curves/peaks/find.ts";
import type { CurveDocument } from "../../../session/document.ts";
import { suitsPoisson, withFitRange, withProposal } from "../../../session/edit-peaks.ts";
import { datasetOf } from "../../../session/job.ts";
import { engine } from "../../jobs/engine.ts";
import { notify } from "../../notices/store.ts";
import { addPeak } from "../model/edits.ts";
import { useSheet } from "../sheet.ts";
import { edit, editWithUndo, selectedIndex, useDocument } from "../store.ts";
import { usePeakTab } from "./view.ts";

/** The catalogue name of the peaks that are found or placed. Empty leaves the choice to the data. */
export const usePeakShape = create<string>(() => "");

export function placePeak(x: number): void {
  addPeak(usePeakShape.getState() || "gaussian", x);
}

/** Set while a search runs. */
export const usePeakSearch = create<{ readonly running?: AbortController; readonly stage?: string }>(
  () => ({}),
);

export function fitRange(range: Range): void {
  edit((document) => withFitRange(document, selectedIndex(), range));
}

function describe({ peaks, isCounts, isAtLimit }: PeakProposal, document: CurveDocument): string {
  const noun = peaks.every(({ height }) => height < 0) ? "dip" : "peak";
  return [
    `Found ${counted(peaks.length, noun)} on a smooth baseline.`,
    isAtLimit && "There may be more: zoom in and take the range in parts.",
    isCounts && suitsPoisson(document) && "The values are counts, so the loss is now Poisson.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Makes the peaks in view the selected dataset's model, and that view its range. */
export async function findPeaks(visible: Range | undefined): Promise<void> {
  const before = useDocument.getState();
  const index = selectedIndex();
  const ranged = visible ? withFitRange(before, index, visible) : before;
  const request = {
    dataset: datasetOf(ranged, ranged.datasets[index]),
    shape: usePeakShape.getState() || undefined,
  };
  const running = new AbortController();
  // What is found would belong to other rows, or overwrite a model that was typed meanwhile.
  const unsubscribe = useDocument.subscribe(({ tables, datasets, model }) => {
    if (tables !== before.tables || datasets !== before.datasets || model !== before.model) running.abort();
  });
  usePeakSearch.setState({ running, stage: "Finding peaks" });
  try {
    const proposal = await engine.run("proposePeaks", request, {
      signal: running.signal,
      onProgress: ({ stage }) => usePeakSearch.setState({ stage }),
    });
    if (proposal.peaks.length === 0) {
      const text = "No peak stands out of the noise. If you know of one, place it with the plot's peak tool.";
      notify("peaks", { tone: "info", text });
    } else {
      const { datasets, model, parameters, shared } = ranged;
      editWithUndo(describe(proposal, before), (now) =>
        withProposal({ ...now, datasets, model, parameters, shared }, index, proposal),
      );
      useSheet.setState({ isOpen: false });
      usePeakTab.setState({ isOpen: true });
    }
  } catch (error) {
    if (error instanceof InputError) notify("peaks", { tone: "error", text: error.message });
    else if (!running.signal.aborted) throw error;
  } finally {
    unsubscribe();
    usePeakSearch.setState({}, true);
  }
}
