import { type ReactElement, useMemo } from "react";
import { counted } from "../../../base/words.ts";
import type { GradientCheck } from "../../../learn/gradient-check.ts";
import type { TrainJob } from "../../../learn/job.ts";
import { Panel } from "../../controls/layout.tsx";
import { engine } from "../../jobs/engine.ts";
import { Message, messageOf } from "../../notices/Message.tsx";
import { Plot } from "../../plot/Plot.tsx";
import { usePalette } from "../../plot/use-palette.ts";
import { Head } from "../../results/Head.tsx";
import { ResultTable } from "../../results/ResultTable.tsx";
import { Value } from "../../results/values.tsx";
import { useTask } from "../../shell/use-task.ts";
import { usePlan } from "../plan.ts";
import { gradientFigure } from "./figures.ts";

const check = (job: TrainJob, signal: AbortSignal): Promise<GradientCheck> =>
  engine.run("checkGradients", job, { signal });

export function Gradients(): ReactElement {
  const job = usePlan((plan) => plan.job);
  const palette = usePalette();
  const { result, error } = useTask(job, check);
  const figure = useMemo(() => result && gradientFigure(result, palette), [result, palette]);
  return (
    <Panel title="Numerical gradients against the exact one" className="learn-gradients">
      {error !== undefined && <Message tone="error" text={messageOf(error)} />}
      {!result && error === undefined && (
        <p className="hint">{job ? "Comparing…" : "Correct the settings to compare the methods."}</p>
      )}
      {result && figure && (
        <>
          <p className="hint">
            Your model and loss at the starting values, on {counted(result.rows, "row")} and{" "}
            {counted(result.parameters, "parameter")}. A large step errs by truncation, and a small one by
            rounding.
          </p>
          <Plot label="Error against step" figure={figure} />
          <ResultTable label="Gradient errors" standing="final">
            <Head titles={["Method", "Order", "Default step", "Its error"]} />
            <tbody>
              {result.methods.map(({ title, order, defaultStep, defaultError }) => (
                <tr key={title}>
                  <th scope="row">{title}</th>
                  <td>{order}</td>
                  <td>
                    <Value value={defaultStep} digits={2} />
                  </td>
                  <td>
                    <Value value={defaultError} digits={2} />
                  </td>
                </tr>
              ))}
            </tbody>
          </ResultTable>
        </>
      )}
    </Panel>
  );
}
