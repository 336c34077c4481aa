import type { CurveResult } from "../../curves/result.ts";
import type { Status } from "./StatusBar.tsx";

/** These differ only in which test was met first, which matters to few. */
const ORDINARY_STOPS = ["gtol", "xtol", "ftol", "rounding"];

/** How a least-squares fit ended. */
export function describeEnding({ status, stop }: Pick<CurveResult, "status" | "stop">): Status {
  if (status !== "converged") return { tone: "bad", headline: "Not converged", detail: stop.message };
  const converged = { tone: "good", headline: "Converged" } as const;
  if (!ORDINARY_STOPS.includes(stop.code)) return { ...converged, detail: stop.message };
  return {
    ...converged,
    detail: "No small change improves the fit.",
    explanation: `The rule that ended it: ${stop.message}`,
  };
}
