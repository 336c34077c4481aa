import "../workbench/workbench.css";
import "./workspace.css";
import { type ReactElement, useId } from "react";
import { Tabs } from "../controls/Tabs.tsx";
import { Splitters } from "../workbench/Splitters.tsx";
import { Actions } from "./Actions.tsx";
import { DataPanel } from "./inputs/DataPanel.tsx";
import { ModelPanel } from "./inputs/ModelPanel.tsx";
import { TrainingPanel } from "./inputs/TrainingPanel.tsx";
import { Predict } from "./predict/Predict.tsx";
import { usePredicting } from "./predict/store.ts";
import { TrainingStatus } from "./Status.tsx";
import { showTab, TABS, useLearnDocument, useTab } from "./store.ts";
import { TrainingMessages } from "./TrainingMessages.tsx";
import { Gradients } from "./views/Gradients.tsx";
import { Overview } from "./views/Overview.tsx";
import { Parameters } from "./views/Parameters.tsx";
import { Welcome } from "./Welcome.tsx";

const VIEWS = { Training: Overview, Parameters, Gradients, Predict };
const OPTIONS = TABS.map((tab) => ({ value: tab, label: tab }));

export function LearnWorkspace(): ReactElement {
  const table = useLearnDocument((document) => document.table);
  const hasModel = usePredicting(({ model }) => model !== null);
  const tab = useTab();
  const id = useId();
  if (table === null) return hasModel ? <Predict /> : <Welcome />;
  const View = VIEWS[tab];
  return (
    <div className="workbench learn">
      <div className="workbench-inputs">
        <DataPanel table={table} />
        <ModelPanel />
        <TrainingPanel />
      </div>
      <div className="workbench-centre">
        <div className="learn-bar">
          <Tabs label="Views" panel={id} options={OPTIONS} value={tab} onChange={showTab} />
          <Actions />
        </div>
        <TrainingMessages />
        <div id={id} role="tabpanel" aria-label={tab} className="workbench-stage">
          <View />
        </div>
      </div>
      <Splitters hasResults={false} />
      <TrainingStatus />
    </div>
  );
}
