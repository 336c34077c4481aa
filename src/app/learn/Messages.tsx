import type { ReactElement } from "react";
import { Message, messageOf } from "../notices/Message.tsx";
import { usePlan } from "./plan.ts";
import { useLearnDocument } from "./store.ts";
import { useShown, useTraining } from "./training.ts";

export function Messages(): ReactElement {
  const refusal = usePlan(({ error }) => error);
  const error = useTraining((training) => training.error) ?? refusal;
  const { table, validationTable } = useLearnDocument();
  const { outcome, standing } = useShown();
  const warnings = [
    ...(table?.warnings ?? []),
    ...(validationTable?.warnings ?? []),
    ...(outcome && standing !== "stale" ? outcome.result.warnings : []),
  ].filter(({ code }) => !(outcome?.pausedAt && code === "still-improving"));
  return (
    <section className="curves-messages" aria-label="Warnings">
      {error !== null && <Message tone="error" text={messageOf(error)} />}
      {warnings.map(({ code, message }) => (
        <Message key={message} tone={code === "diverged" ? "error" : "warning"} text={message} />
      ))}
    </section>
  );
}
