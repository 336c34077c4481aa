import { asksSameFit, type CurveDocument, EMPTY_DOCUMENT } from "../../session/document.ts";
import { recordFit } from "../../session/file/recorded.ts";
import type { RecordedFit } from "../../session/file/session.ts";
import { fitPart } from "../session/fit-part.ts";
import { joinSession } from "../session/parts.ts";
import { fitRunner } from "./fit-runner.ts";
import { useDocument } from "./store.ts";

function results(): RecordedFit[] | null {
  const { job, finished } = fitRunner.useRun.getState();
  return finished?.job === job ? finished.result.map(recordFit) : null;
}

joinSession(
  "curves",
  fitPart({
    title: "Curves",
    document: useDocument,
    empty: EMPTY_DOCUMENT,
    holdsWork: ({ datasets, model }: CurveDocument): boolean => datasets.length > 0 || model.length > 0,
    asksSameFit,
    results,
    runners: [fitRunner],
  }),
);
