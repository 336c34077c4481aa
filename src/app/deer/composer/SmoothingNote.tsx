import { type ReactElement, useState } from "react";
import { formatNumber } from "../../../formats/rounding.ts";
import { alphaAtStep, givenSmoothing } from "../../../session/deer/smoothing.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Message } from "../../notices/Message.tsx";
import { updateModel, useModelSettings } from "../store.ts";

/** A smaller change of α does not show in P(r). */
const NOTICEABLE = 0.1;

/** Says when the grid has changed under a given α, which then smooths more or less than it did. */
export function SmoothingNote(): ReactElement | null {
  const now = givenSmoothing(useModelSettings());
  // The step at which each α was first seen, so that the note is still right after Undo.
  const [steps, setSteps] = useState<ReadonlyMap<number, number>>(new Map());
  if (now === null) return null;
  if (!steps.has(now.alpha)) setSteps(new Map(steps).set(now.alpha, now.step));
  const step = steps.get(now.alpha) ?? now.step;
  const alpha = Number(alphaAtStep({ ...now, step }, now.step).toPrecision(3));
  if (Math.abs(alpha - now.alpha) <= NOTICEABLE * now.alpha) return null;
  const origin = `α = ${formatNumber(now.alpha, 3)} was set for a step of ${formatNumber(step, 3)} nm`;
  return (
    <div className="deer-smoothing-note">
      <Message
        tone="warning"
        text={`${origin}, and smooths ${alpha > now.alpha ? "less" : "more"} on this grid.`}
      >
        <QuietButton onClick={() => updateModel({ regparam: alpha })}>Use α = {alpha} to match</QuietButton>
      </Message>
    </div>
  );
}
