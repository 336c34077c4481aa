import "../workbench/workbench.css";
import type { ReactElement } from "react";
import { StatusLine } from "../jobs/StatusLine.tsx";
import { Splitters } from "../workbench/Splitters.tsx";
import { DataPanel } from "./data/DataPanel.tsx";
import { FitMessages } from "./FitMessages.tsx";
import { fitRunner, usePlan } from "./fitting.ts";
import { ModelPanel } from "./model/ModelPanel.tsx";
import { ParametersPanel } from "./parameters/ParametersPanel.tsx";
import { QuantitiesPanel } from "./parameters/QuantitiesPanel.tsx";
import { SolverPanel } from "./SolverPanel.tsx";
import { describeAttempts } from "./status.ts";
import { CurveViews } from "./views/CurveViews.tsx";
import { StatisticsPanel } from "./views/StatisticsPanel.tsx";

export function Workbench(): ReactElement {
  const waitingFor = usePlan((plan) => plan.waitingFor);
  return (
    <div className="workbench">
      <div className="workbench-inputs">
        <DataPanel />
        <ModelPanel />
        <QuantitiesPanel />
        <SolverPanel />
      </div>
      <CurveViews />
      <FitMessages />
      <div className="workbench-results">
        <ParametersPanel />
        <StatisticsPanel />
      </div>
      <Splitters hasResults />
      <StatusLine runner={fitRunner} describe={describeAttempts} waitingFor={waitingFor} />
    </div>
  );
}
