import "./views.css";
import { type ReactElement, useId, useState } from "react";
import { modeOf } from "../../../session/document.ts";
import { Tabs } from "../../controls/Tabs.tsx";
import { StandingBadge } from "../../results/ResultTable.tsx";
import { SheetPanel } from "../data/SheetPanel.tsx";
import { useResult } from "../fitting.ts";
import { useSheet } from "../sheet.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { Compare } from "./compare/Compare.tsx";
import { Diagnostics } from "./diagnostics/Diagnostics.tsx";
import { EachResults } from "./each/EachResults.tsx";
import { CurveExports } from "./export/CurveExports.tsx";
import { CurvePlot } from "./fit/CurvePlot.tsx";
import { Uncertainty } from "./uncertainty/Uncertainty.tsx";

/** What each tab shows beside the fit plot, which is always in view. */
const PANELS = { Sheet: SheetPanel, Fit: null, Results: EachResults, Diagnostics, Uncertainty, Compare };
type Tab = keyof typeof PANELS;

export function CurveViews(): ReactElement {
  const mode = useDocument(modeOf);
  const { standing } = useResult();
  const [chosen, setChosen] = useState<Record<typeof mode, Tab>>({ global: "Fit", each: "Results" });
  const id = useId();
  const { table } = useSelectedDataset();
  // A sample of a file that is too large to hold cannot be edited.
  const isWhole = useDocument(({ tables }) => tables[table].sampleOf === undefined);
  const tab = useSheet((sheet) => sheet.isOpen) && isWhole ? "Sheet" : chosen[mode];
  const tabs = (Object.keys(PANELS) as Tab[]).filter(
    (name) => (name !== "Results" || mode === "each") && (name !== "Sheet" || isWhole),
  );
  const Panel = PANELS[tab];
  return (
    <div className="views">
      <div className="views-grid" data-split={Panel !== null}>
        <div className="views-tabs">
          <Tabs
            label="Views"
            panel={id}
            options={tabs.map((name) => ({ value: name, label: name }))}
            value={tab}
            onChange={(name) => {
              useSheet.setState({ isOpen: name === "Sheet" });
              if (name !== "Sheet") setChosen({ ...chosen, [mode]: name });
            }}
          />
          {Panel !== null && tab !== "Sheet" && (tab !== "Results" || standing === "stale") && (
            <StandingBadge standing={standing} />
          )}
          <CurveExports />
        </div>
        <div
          key={tab}
          id={id}
          role="tabpanel"
          aria-label={tab}
          className="views-panel"
          hidden={Panel === null}
        >
          {Panel !== null && <Panel />}
        </div>
        <CurvePlot />
      </div>
    </div>
  );
}
