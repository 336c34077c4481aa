import type { Difference, DifferenceRequest } from "../../../curves/differences.ts";
import type { Subject } from "../../../curves/report/difference-text.ts";
import type { Estimate } from "../../../curves/result.ts";
import { engine } from "../../jobs/engine.ts";
import { createRunner, isStale } from "../../jobs/runner.ts";
import { type FitRun, fitOf, fitRunner } from "../fitting.ts";
import { useDocument } from "../store.ts";
import { estimateOf } from "./rows.ts";

type Finished = NonNullable<FitRun["finished"]>;

interface Question {
  readonly request: DifferenceRequest;
  readonly subject: Subject;
  /** The fit that it was asked of. */
  readonly fit: Finished;
  /** The verdict on a fit that is shown and is not good. */
  readonly doubt?: string;
}

export interface Answer {
  readonly difference: Difference;
  readonly subject: Subject;
}

export const differenceRunner = createRunner<Question, Answer>(
  async ({ request, subject, doubt }, control) => {
    const difference = await engine.run("testDifference", request, control);
    // A fit that shares the parameter may be doubtful just because it differs.
    const isOwn = request.independent || !request.job.share?.includes(request.name);
    return { subject, difference: { ...difference, doubt: difference.doubt ?? (isOwn ? doubt : undefined) } };
  },
);

function startsOf({ job: { mode }, result }: Finished): Record<string, number> {
  return Object.fromEntries(
    result.flatMap((attempt, at) =>
      Object.entries(attempt.status === "converged" ? attempt.parameters : {})
        .filter(([, { role }]) => role === "free")
        .map(([key, { value }]) => [mode === "each" ? `${key}@${at + 1}` : key, value]),
    ),
  );
}

function questionOf(fit: Finished, name: string): Question | null {
  const { job, mode, datasets } = fit.job;
  const estimates = datasets.flatMap(({ id }): Estimate | [] => estimateOf(fitOf(fit, id), name) ?? []);
  if (estimates.length < 2) return null;
  // The logarithm of a dose is compared as the dose.
  const shown = estimates.map((estimate) => (estimate.companion?.logScale ? estimate.companion : estimate));
  const label = [...new Set(shown.map((estimate) => estimate.label ?? name))].join("/");
  const names = datasets.map((dataset) => dataset.name);
  const units = new Set(shown.flatMap(({ unit }) => unit ?? []));
  const doubts = fit.result.flatMap((attempt, at) =>
    attempt.status === "error" || attempt.verdict.code === "good"
      ? []
      : `${mode === "each" ? `${names[at]}: ` : ""}${attempt.verdict.message}`,
  );
  const isShared = mode === "global" && job.share?.includes(name);
  return {
    request: { job, independent: mode === "each", name, start: isShared ? undefined : startsOf(fit) },
    subject: { label, unit: shown[0].unit, names },
    fit,
    doubt: units.size > 1 ? `The datasets are in different units: ${[...units].join(", ")}.` : doubts[0],
  };
}

/** Once asked, the question follows every refit. */
function follow(): void {
  const run = fitRunner.useRun.getState();
  const name = useDocument.getState().view.differs;
  const fit = name === undefined || isStale(run) ? null : run.finished;
  const asked = differenceRunner.useRun.getState().job;
  if (fit === (asked?.fit ?? null) && (asked === null || asked.request.name === name)) return;
  differenceRunner.reset();
  if (fit !== null && name !== undefined) differenceRunner.request(questionOf(fit, name));
}

fitRunner.useRun.subscribe(follow);
useDocument.subscribe(({ view }, previous) => view.differs !== previous.view.differs && follow());
follow();

/** Only one that belongs to the fit on the screen. */
export const useAnswer = (): Answer | undefined =>
  differenceRunner.useRun(({ finished }) => finished?.result);
