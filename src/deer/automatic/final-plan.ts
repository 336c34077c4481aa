import { brief } from "../../base/words.ts";
import type { DeerSettings, TraceSettings } from "../job.ts";
import { withoutUndefined } from "../options.ts";
import type { ModelSource } from "../physics/formulas.ts";
import type { Decision } from "./analysis.ts";
import { type Extra, pathwaySettings, zeroTimeOf } from "./pathways.ts";
import { type Timing, tidy } from "./timing.ts";
import type { Plan, Trial } from "./trial.ts";

/** Puts the trial's findings on the experiment's own time axis where that is known, and the user's wishes on top. */
export function finalPlan(
  trial: Trial,
  { delays }: Timing,
  extras: readonly Extra[],
  own: TraceSettings<ModelSource>,
  wishes: DeerSettings<ModelSource>,
): { plan: Plan; decision: Decision } {
  const { plan, trace, values } = trial;
  const found = zeroTimeOf(trial);
  // Ranges that the user gave are on the axis as it stands, so it must not move under them.
  const mayShift =
    delays !== undefined && [own.tmin, own.mask, own.truncate].every((setting) => setting === undefined);
  const shift = mayShift ? tidy(delays[0] - found) : 0;
  const numbers = extras.map(({ number }, index) => (mayShift ? (number as number) : index + 2));
  const reach = Math.max(0.048, 2 * (trace.t[1] - trace.t[0]));
  const timing = pathwaySettings(extras, numbers, found + shift, [
    tidy(found + shift - reach),
    tidy(found + shift + reach),
  ]);
  const amplitudes =
    extras.length === 0
      ? [["mod", values.mod]]
      : [1, ...numbers].map((number, index) => [`lam${number}`, values[`lam${index + 1}`]]);
  const others = Object.keys(trial.model.traces[0].background.parameters).map((name) => [name, values[name]]);
  const start = Object.fromEntries(
    [...amplitudes, ...others].map(([name, value]) => [name, Number(Number(value).toPrecision(4))]),
  );
  const model = mayShift
    ? {
        tmin: tidy(trace.tmin + shift),
        harmonics: undefined,
        experiment: { name: "4pdeer", delays, pathways: [1, ...numbers] } as const,
      }
    : {};

  const chosen = { ...plan.settings, ...timing, start: { ...start, ...timing.start } };
  const settings = withoutUndefined({ ...chosen, ...withoutUndefined(wishes) });
  const isFree = (name: string): boolean => !(name in { ...wishes.fix, ...wishes.tie, ...wishes.bounds });
  const merged = <Value>(
    ours: Readonly<Record<string, Value>> = {},
    theirs: Readonly<Record<string, Value>> = {},
  ): Record<string, Value> => ({
    ...Object.fromEntries(Object.entries(ours).filter(([name]) => isFree(name))),
    ...theirs,
  });
  const parameters = {
    start: merged(chosen.start, wishes.start),
    bounds: merged(chosen.bounds, wishes.bounds),
    tie: merged(chosen.tie, wishes.tie),
  };
  const reason = "Fitted, from a start at the maximum of the smoothed trace.";
  return {
    plan: {
      data: plan.data,
      settings: { ...settings, ...parameters },
      trace: withoutUndefined({ ...plan.trace, ...model }),
    },
    decision: {
      topic: "Zero time",
      choice: `${brief(found - trace.tmin, 3)} µs after the first point`,
      reason: mayShift ? `${reason} The time axis puts it at τ₁.` : reason,
    },
  };
}
