import type { ReactElement } from "react";
import {
  CRITERION_NAMES,
  CRITERION_TITLES,
  type CriterionName,
} from "../../../solve/linear/criterion-names.ts";
import { Disclosure, Field, Panel } from "../../controls/layout.tsx";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { BackendField } from "../../jobs/BackendField.tsx";
import { updateModel, useModelSettings } from "../store.ts";
import { ListField } from "./fields.tsx";
import { Penalties } from "./Penalties.tsx";
import { fitRunner } from "./running.ts";
import { ModelNumber, ModelToggle } from "./settings.tsx";

const SWITCH: readonly Option<"auto" | boolean>[] = [
  { value: "auto", label: "Auto" },
  { value: true, label: "On" },
  { value: false, label: "Off" },
];
const CRITERIA = CRITERION_NAMES.map((value) => ({
  value,
  label: `${value.toUpperCase()}: ${CRITERION_TITLES[value]}`,
}));
const ORDERS = ["0: size", "1: slope", "2: curvature", "3", "4"].map((label, value) => ({ value, label }));
function Smoothing(): ReactElement {
  const { regparam = "aic" } = useModelSettings();
  const last = fitRunner.useRun((run) => run.finished?.result.result.regparam) || 0.1;
  const given = typeof regparam === "number" ? regparam : Number(last.toPrecision(3));
  return (
    <>
      <SelectField<CriterionName | number>
        label="Criterion"
        options={[...CRITERIA, { value: given, label: "A given value" }]}
        value={regparam}
        onChange={(next) => updateModel({ regparam: next })}
      />
      {typeof regparam === "number" && (
        <NumberSetting
          title="α"
          label="Regularisation parameter"
          value={regparam}
          onChange={(next) => next !== undefined && updateModel({ regparam: next })}
        />
      )}
    </>
  );
}

function SmoothingOptions(): ReactElement {
  const { regparamRange = [], operator = 2 } = useModelSettings();
  return (
    <Disclosure title="Search for α, and operator">
      <ListField
        title="Range of α"
        placeholder="lowest, highest"
        rows={[regparamRange]}
        onChange={(rows) =>
          updateModel({ regparamRange: rows.length > 0 ? (rows.flat() as [number, number]) : undefined })
        }
      />
      <ModelNumber name="regparamTolerance" title="Tolerance of α" placeholder="0.05" />
      <SelectField<typeof operator>
        label="Operator order"
        options={
          typeof operator === "number" ? ORDERS : [...ORDERS, { value: operator, label: "A given matrix" }]
        }
        value={operator}
        onChange={(next) => updateModel({ operator: next })}
      />
      <ListField
        title="Operator matrix"
        placeholder="1, -2, 1, 0; 0, 1, -2, 1"
        rows={typeof operator === "number" ? [] : operator}
        onChange={(rows) => updateModel({ operator: rows.length > 0 ? rows : undefined })}
      />
      <ModelNumber
        name="bandSmoothing"
        title="α for the bands"
        label="Share of α for the bands"
        placeholder="default"
        unit="× α"
      />
      <ModelNumber
        name="smoothingDepth"
        title="α holds at a depth of"
        label="Modulation depth at which α holds"
        placeholder="any"
      />
      <ModelToggle name="zeroEdges" label="P is zero beyond the grid" />
    </Disclosure>
  );
}

export function FitPanel(): ReactElement {
  const { regularise = "auto", backend } = useModelSettings();
  return (
    <Panel title="Fit">
      <Field title="Regularise">
        <Segmented
          label="Regularise"
          options={SWITCH}
          value={regularise}
          onChange={(next) => updateModel({ regularise: next })}
        />
      </Field>
      {regularise !== false && <Smoothing />}
      <Penalties />
      <ModelNumber name="bootstrap" title="Bootstrap" label="Bootstrap samples" placeholder="no samples" />
      <div>
        {regularise !== false && <SmoothingOptions />}
        <Disclosure title="Solver">
          <BackendField value={backend} onChange={(next) => updateModel({ backend: next })} />
          <ModelNumber name="starts" title="Starts" label="Number of starts" placeholder="1" />
          <ModelNumber name="seed" title="Seed" placeholder="1" />
          <ModelNumber name="level" title="Confidence" label="Confidence level" placeholder="0.95" />
          <ModelNumber name="xtol" title="Step tolerance" placeholder="xtol: default" />
          <ModelNumber name="ftol" title="Cost tolerance" placeholder="ftol: default" />
          <ModelNumber name="gtol" title="Slope tolerance" placeholder="gtol: default" />
          <ModelNumber name="maxEvaluations" title="Evaluation limit" placeholder="default" />
          <ModelNumber name="linearTolerance" title="Linear tolerance" placeholder="default" />
          <ModelNumber name="linearIterations" title="Linear iterations" placeholder="default" />
          <ModelToggle name="uncertainty" label="Compute errors and bands" onByDefault />
        </Disclosure>
      </div>
    </Panel>
  );
}
