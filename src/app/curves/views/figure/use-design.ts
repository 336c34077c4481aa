import { useMemo } from "react";
import type { CurveDocument } from "../../../../session/document.ts";
import { type FitRun, fitOf } from "../../fitting.ts";
import { useDocument } from "../../store.ts";
import type { Scene } from "../fit/scene.ts";
import { useFinished } from "../shown.ts";
import { type Design, foregroundOf } from "./design.ts";
import { noteLines, type Subject, subjectLabel } from "./note-texts.ts";

export function subjectsOf(document: CurveDocument, finished: FitRun["finished"], scene: Scene): Subject[] {
  return foregroundOf(scene, document.view.style ?? {}).map(({ index, name, fit: drawn }) => {
    const fit = drawn?.standing === "final" ? fitOf(finished, document.datasets[index].id) : undefined;
    return {
      index,
      label: subjectLabel(document, name),
      fit: fit?.result && { result: fit.result, index: fit.index },
    };
  });
}

/** The document's design of the figure, with its notes written for the present fit. */
export function useDesign(scene: Scene): Design {
  const document = useDocument();
  const finished = useFinished();
  return useMemo(() => {
    const { style = {}, labels } = document.view;
    const notes = style.notes?.length
      ? noteLines(document, subjectsOf(document, finished, scene), style.notes)
      : [];
    return { style, labels, noteLines: notes };
  }, [document, finished, scene]);
}
