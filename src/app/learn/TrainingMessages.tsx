import type { ReactElement } from "react";
import { Messages } from "../workbench/Messages.tsx";
import { usePlan } from "./plan.ts";
import { useLearnDocument } from "./store.ts";
import { useShown, useTraining } from "./training.ts";

export function TrainingMessages(): ReactElement {
  const refusal = usePlan(({ error }) => error);
  const error = useTraining((training) => training.error) ?? refusal;
  const { table, validationTable } = useLearnDocument();
  const { outcome, standing } = useShown();
  const warnings = [
    ...(table?.warnings ?? []),
    ...(validationTable?.warnings ?? []),
    ...(outcome && standing !== "stale" ? outcome.result.warnings : []),
  ].filter(({ code }) => !(outcome?.pausedAt && code === "still-improving"));
  return <Messages error={error} warnings={warnings} />;
}
