import { spelledOut } from "../../../curves/catalogue/index.ts";
import "./views.css";
import { lazy, type ReactElement, Suspense, useId, useState } from "react";
import { isSystem } from "../../../formula/system/tokens.ts";
import { partnerOf } from "../../../session/complex.ts";
import { modelOf, modeOf } from "../../../session/document.ts";
import { hasUnknowns } from "../../../session/plate/unknowns.ts";
import { Tabs } from "../../controls/Tabs.tsx";
import { StandingBadge } from "../../results/ResultTable.tsx";
import { SheetPanel } from "../data/SheetPanel.tsx";
import { useResult } from "../fitting.ts";
import { PeakTable } from "../peaks/PeakTable.tsx";
import { useHasPeaks, usePeakTab } from "../peaks/view.ts";
import { useSheet } from "../sheet.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { Compare } from "./compare/Compare.tsx";
import { Diagnostics } from "./diagnostics/Diagnostics.tsx";
import { EachResults } from "./each/EachResults.tsx";
import { CurveExports } from "./export/CurveExports.tsx";
import { CurvePlot } from "./fit/CurvePlot.tsx";
import { Uncertainty } from "./uncertainty/Uncertainty.tsx";

const Unknowns = lazy(async () => ({ default: (await import("../plate/Unknowns.tsx")).Unknowns }));
const Nyquist = lazy(async () => ({ default: (await import("../complex/ComplexPlots.tsx")).ComplexPlots }));
const Species = lazy(async () => ({ default: (await import("./species/Species.tsx")).Species }));

/** What each tab shows beside the fit plot, which is always in view. */
const PANELS = {
  Sheet: SheetPanel,
  Fit: null,
  Nyquist,
  Peaks: PeakTable,
  Unknowns,
  Results: EachResults,
  Species,
  Diagnostics,
  Uncertainty,
  Compare,
};
type Tab = keyof typeof PANELS;

export function CurveViews(): ReactElement {
  const mode = useDocument(modeOf);
  const { standing } = useResult();
  const dataset = useSelectedDataset();
  const isComplex = useDocument((document) => partnerOf(document, dataset) !== undefined);
  const ofCurves = isComplex ? "complex" : mode;
  const kind = useDocument((document) => hasUnknowns(document, dataset)) ? "standards" : ofCurves;
  const [chosen, setChosen] = useState<Record<typeof kind, Tab>>({
    global: "Fit",
    each: "Results",
    complex: "Nyquist",
    standards: "Unknowns",
  });
  const id = useId();
  // A sample of a file that is too large to hold cannot be edited.
  const isWhole = useDocument(({ tables }) => tables[dataset.table].sampleOf === undefined);
  const hasPeaks = useHasPeaks();
  const hasSpecies = useDocument((document) => isSystem(`${spelledOut(modelOf(document, dataset))}`));
  const wanted = chosen[kind] === "Species" && !hasSpecies ? "Fit" : chosen[kind];
  const ofResults = usePeakTab(({ isOpen }) => isOpen) && hasPeaks ? "Peaks" : wanted;
  const tab = useSheet((sheet) => sheet.isOpen) && isWhole ? "Sheet" : ofResults;
  const tabs = (Object.keys(PANELS) as Tab[]).filter(
    (name) =>
      (name !== "Results" || mode === "each") &&
      (name !== "Nyquist" || isComplex) &&
      (name !== "Peaks" || hasPeaks) &&
      (name !== "Unknowns" || kind === "standards") &&
      (name !== "Species" || hasSpecies) &&
      (name !== "Sheet" || isWhole),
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
              usePeakTab.setState({ isOpen: name === "Peaks" });
              if (name !== "Sheet" && name !== "Peaks") setChosen({ ...chosen, [kind]: name });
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
          <Suspense>{Panel !== null && <Panel />}</Suspense>
        </div>
        <CurvePlot />
      </div>
    </div>
  );
}
