import { type DeerDocument, EMPTY_DEER_DOCUMENT } from "../../session/deer/document.ts";
import { recordFit } from "../../session/file/recorded.ts";
import type { RecordedFit } from "../../session/file/session.ts";
import { fitPart } from "../session/fit-part.ts";
import { joinSession } from "../session/parts.ts";
import { analysisRunner } from "./automatic/running.ts";
import { fitRunner } from "./composer/running.ts";
import { selectTrace, useDeerDocument } from "./store.ts";

function results(): RecordedFit[] | null {
  const document = useDeerDocument.getState();
  if (document.mode === "composed") {
    const { finished } = fitRunner.useRun.getState();
    return finished?.job === document ? [recordFit(finished.result.result)] : null;
  }
  const { job, finished } = analysisRunner.useRun.getState();
  return finished?.job === job ? Array.from(finished.result.values(), recordFit) : null;
}

const holdsWork = ({ traces, composition, automatic }: DeerDocument): boolean =>
  traces.length + composition.members.length + Object.keys(automatic).length > 0;

joinSession(
  "deer",
  fitPart({
    title: "DEER",
    document: useDeerDocument,
    empty: EMPTY_DEER_DOCUMENT,
    holdsWork,
    asksSameFit: Object.is,
    results,
    runners: [analysisRunner, fitRunner],
    onRestore: () => selectTrace(null),
  }),
);
