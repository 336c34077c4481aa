import { create } from "zustand";
import { modelOf } from "../../../session/document.ts";
import { componentsOf } from "../../../session/edit-model.ts";
import { isPeak } from "../../../session/edit-peaks.ts";
import { useDocument, useSelectedDataset } from "../store.ts";

/** Whether the tab of the peak table is the chosen one. Finding peaks chooses it. */
export const usePeakTab = create<{ readonly isOpen: boolean }>(() => ({ isOpen: false }));

export function useHasPeaks(): boolean {
  return componentsOf(modelOf(useDocument(), useSelectedDataset())).some(isPeak);
}
