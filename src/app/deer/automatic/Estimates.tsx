import "../../parameters/parameters.css";
import type { ReactElement, ReactNode } from "react";
import type { DeerResult } from "../../../deer/result.ts";
import type { ModelParameter } from "../../../deer/simulate.ts";
import { Panel } from "../../controls/layout.tsx";
import { Intervals, RowName, StandardError, Value } from "../../parameters/cells.tsx";
import { percent } from "../../results/percent.ts";
import { ResultTable, StandingBadge } from "../../results/ResultTable.tsx";
import { standingOf } from "../views/outcome.ts";

interface Props {
  readonly result: DeerResult;
  readonly declared: readonly ModelParameter[];
  readonly current: boolean;
  readonly actions: ReactNode;
}

/** The parameters of an automatic analysis, which has no settings to edit. */
export function Estimates({ result, declared, current, actions }: Props): ReactElement {
  const standing = standingOf(result, current);
  return (
    <Panel
      title="Parameters"
      className="workbench-parameters"
      actions={
        <>
          <StandingBadge standing={standing} />
          {actions}
        </>
      }
    >
      <ResultTable label="Parameters" className="parameters" standing={standing}>
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col" className="parameter-value">
              Value
            </th>
            <th scope="col" className="parameter-error">
              ± Std. error
            </th>
            <th scope="col" className="parameter-interval">
              {percent(result.level)} interval
            </th>
            <th scope="col" className="deer-meaning">
              Meaning
            </th>
          </tr>
        </thead>
        <tbody>
          {Object.entries(result.parameters).map(([name, estimate]) => (
            <tr key={name}>
              <th scope="row">
                <RowName row={{ name, unit: estimate.unit, kind: "model", shared: false, cells: [] }} />
              </th>
              <td className="result parameter-value">
                <Value estimate={estimate} dragged={null} />
              </td>
              <td className="result parameter-error">
                <StandardError estimate={estimate} />
              </td>
              <td className="result parameter-interval">
                <Intervals estimate={estimate} />
              </td>
              <td className="deer-meaning">
                {name === "scale"
                  ? "Size of the signal"
                  : declared.find((parameter) => parameter.name === name)?.meaning}
              </td>
            </tr>
          ))}
        </tbody>
      </ResultTable>
    </Panel>
  );
}
