import { counted } from "../../base/words.ts";
import { GOOD, type Verdict } from "./verdict.ts";

/** Of a fit whose input was refused. */
export const refusalVerdict = ({ code, message }: { code: string; message: string }): Verdict => ({
  code: "failed",
  reasons: [code],
  message,
});

/** Of independent fits together: good only if each is. The reasons go by how many fits they concern. */
export function overallVerdict(verdicts: readonly Verdict[]): Verdict {
  const notGood = verdicts.filter(({ code }) => code !== "good");
  if (notGood.length === 0) return GOOD;
  const tally = { good: 0, doubtful: 0, failed: 0 };
  const reasons = new Map<string, number>();
  for (const verdict of notGood) {
    tally[verdict.code]++;
    for (const reason of verdict.reasons) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  }
  const faults: string[] = [];
  if (tally.doubtful > 0)
    faults.push(`${tally.doubtful.toLocaleString("en")} ${tally.doubtful === 1 ? "is" : "are"} doubtful`);
  if (tally.failed > 0) faults.push(`${tally.failed.toLocaleString("en")} failed`);
  return {
    code: tally.failed === verdicts.length ? "failed" : "doubtful",
    reasons: [...reasons].sort((a, b) => b[1] - a[1]).map(([reason]) => reason),
    message: `Of ${counted(verdicts.length, "fit")}, ${faults.join(" and ")}.`,
  };
}
