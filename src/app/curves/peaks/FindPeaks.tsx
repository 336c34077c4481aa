import type { ReactElement } from "react";
import type { Range } from "../../../curves/job.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { findPeaks, usePeakSearch } from "./actions.ts";

export function FindPeaks({ visible }: { readonly visible: Range | undefined }): ReactElement {
  const { running, stage } = usePeakSearch();
  return (
    <QuietButton
      title={running ? undefined : "Fit the peaks in view, on a smooth baseline. This replaces the model."}
      onClick={() => (running ? running.abort() : findPeaks(visible))}
    >
      {running ? `${stage}… Cancel` : "Find peaks"}
    </QuietButton>
  );
}
