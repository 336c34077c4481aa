import { describePlaces } from "../../backends/places.ts";
import { counted } from "../../base/words.ts";
import type { DeerAnalysis } from "../../deer/automatic/analysis.ts";
import type { DeerResult } from "../../deer/result.ts";
import { describeEnding } from "../jobs/ending.ts";
import { backendTitle, inSeconds } from "../jobs/facts.ts";
import type { Status } from "../jobs/StatusBar.tsx";
import { type Attempts, analysisIn } from "./automatic/running.ts";
import { VERDICT_TITLES } from "./views/outcome.ts";

export function describeFit(result: DeerResult): Status {
  const { backend, execution, bootstrap } = result;
  const facts = [
    ...(bootstrap ? [counted(bootstrap.samples, "bootstrap sample")] : []),
    `${execution.solver} solver`,
    describePlaces(execution.stages) ?? backendTitle(backend),
    inSeconds(execution.milliseconds),
  ];
  return { ...describeEnding(result), facts: facts.map((text) => ({ text })) };
}

/** Only a good verdict is green. */
function describeAnalysis(analysis: DeerAnalysis): Status {
  const status = describeFit(analysis);
  const { code } = analysis.verdict;
  if (code === "good" || code === "failed") return status;
  const detail = "The analysis has finished. Read its verdict before you use any number.";
  return { tone: "caution", headline: VERDICT_TITLES[code], detail, facts: status.facts };
}

export function describeAnalyses(attempts: Attempts): Status {
  const analyses = [...attempts.values()].map(analysisIn);
  if (analyses.length === 1 && analyses[0]) return describeAnalysis(analyses[0]);
  const converged = analyses.filter((analysis) => analysis?.status === "converged");
  const doubtful = converged.filter((analysis) => analysis?.verdict.code !== "good").length;
  const isWhole = converged.length === analyses.length;
  return {
    tone: isWhole && doubtful === 0 ? "good" : "caution",
    headline: isWhole ? "Converged" : `${converged.length} of ${analyses.length} converged`,
    detail: `${counted(analyses.length, "trace")}, each analysed on its own.${doubtful > 0 ? ` Read the verdict on ${doubtful} of them.` : ""}`,
  };
}
