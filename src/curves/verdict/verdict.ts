import type { Warning } from "../../base/errors.ts";
import type { CurveSettings } from "../job.ts";

/** A change of settings that is likely to remove a doubt. */
export interface Remedy {
  /** In the imperative, for a button. */
  readonly label: string;
  /** To merge into the job's. `weighting` is for each of its datasets. */
  readonly settings: Pick<
    CurveSettings,
    "noise" | "loss" | "lossScale" | "absoluteSigma" | "profile" | "priors" | "penalties"
  > & {
    readonly weighting?: "none";
  };
}

/** Whether a scientist may use the numbers. */
export interface Verdict {
  readonly code: "good" | "doubtful" | "failed";
  /** The codes of the warnings that speak against the numbers, the gravest first. */
  readonly reasons: readonly string[];
  /** One sentence, on the first reason. */
  readonly message: string;
  readonly remedy?: Remedy;
}

/** A warning as a check gives it. Its first sentence must stand alone. */
export interface Finding extends Warning {
  readonly remedy?: Remedy;
  /** It says nothing against the numbers, whatever its code. */
  readonly isNote?: boolean;
}

/** The warnings that tell how the fit went. Any other is a doubt, so that a new check cannot be green by oversight. */
const NOTES = ["rows-skipped", "backend", "recovered", "bootstrap-errors"];

/** A cause comes before its symptoms: a wrong minimum or model also spoils the residuals and the errors. */
const BY_SEVERITY = [
  "not-converged",
  "suspect-name",
  "better-minimum",
  "improper-posterior",
  "posterior-mixing",
  "unidentifiable",
  "noise-floor",
  "insignificant",
  "loss-scale",
  "penalty-scale",
  "weight-bias",
  "search-unsettled",
  "residual-structure",
  "unequal-noise",
  "outlier",
  "other-minima",
];

const rankOf = ({ code }: Finding): number =>
  BY_SEVERITY.includes(code) ? BY_SEVERITY.indexOf(code) : BY_SEVERITY.length;

/** All good fits share it. */
export const GOOD: Verdict = Object.freeze({
  code: "good",
  reasons: Object.freeze([]),
  message: "The checks found nothing against the values or their errors.",
});

/** Up to a full stop that a capital or the end follows, which no number has. */
const firstSentence = (text: string): string => /^.*?\.(?= \p{Lu}|$)/su.exec(text)?.[0] ?? text;

export function verdictOf(converged: boolean, findings: readonly Finding[]): Verdict {
  const doubts = findings.filter(({ code, isNote }) => !isNote && !NOTES.includes(code));
  if (converged && doubts.length === 0) return GOOD;
  const [first] = doubts.sort((a, b) => rankOf(a) - rankOf(b));
  return {
    code: converged ? "doubtful" : "failed",
    reasons: [...new Set(doubts.map(({ code }) => code))],
    message: firstSentence(first.message),
    ...(first.remedy && { remedy: first.remedy }),
  };
}

export const toWarning = ({ code, message }: Finding): Warning => ({ code, message });
