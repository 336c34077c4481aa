import type { ReactElement } from "react";
import {
  CRITERION_NAMES,
  CRITERION_TITLES,
  type CriterionName,
} from "../../../solve/linear/criterion-names.ts";
import { Disclosure, Field, Panel } from "../../controls/layout.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { BackendField } from "../../jobs/BackendField.tsx";
import { NumberSetting } from "../fields.tsx";
import { updateModel, useModelSettings } from "../store.ts";
import { ListField } from "./fields.tsx";
import { Penalties } from "./Penalties.tsx";
import { fitRunner } from "./running.ts";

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
const NUMBERS = [
  { key: "starts", title: "Starts", label: "Number of starts", placeholder: "1" },
  { key: "seed", title: "Seed", placeholder: "1" },
  { key: "level", title: "Confidence", label: "Confidence level", placeholder: "0.95" },
  { key: "xtol", title: "Step tolerance", placeholder: "xtol: default" },
  { key: "ftol", title: "Cost tolerance", placeholder: "ftol: default" },
  { key: "gtol", title: "Slope tolerance", placeholder: "gtol: default" },
  { key: "maxEvaluations", title: "Evaluation limit", placeholder: "default" },
  { key: "linearTolerance", title: "Linear tolerance", placeholder: "default" },
  { key: "linearIterations", title: "Linear iterations", placeholder: "default" },
] as const;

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
  const {
    regparamRange = [],
    regparamTolerance,
    operator = 2,
    zeroEdges = false,
    bandSmoothing,
    smoothingDepth,
  } = useModelSettings();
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
      <NumberSetting
        title="Tolerance of α"
        placeholder="0.05"
        value={regparamTolerance}
        onChange={(next) => updateModel({ regparamTolerance: next })}
      />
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
      <NumberSetting
        title="α for the bands"
        label="Share of α for the bands"
        placeholder="default"
        unit="× α"
        value={bandSmoothing}
        onChange={(next) => updateModel({ bandSmoothing: next })}
      />
      <NumberSetting
        title="α holds at a depth of"
        label="Modulation depth at which α holds"
        placeholder="any"
        value={smoothingDepth}
        onChange={(next) => updateModel({ smoothingDepth: next })}
      />
      <Toggle
        label="P is zero beyond the grid"
        checked={zeroEdges}
        onChange={(next) => updateModel({ zeroEdges: next })}
      />
    </Disclosure>
  );
}

export function FitPanel(): ReactElement {
  const settings = useModelSettings();
  const { regularise = "auto", backend, uncertainty = true } = settings;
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
      <NumberSetting
        title="Bootstrap"
        label="Bootstrap samples"
        placeholder="no samples"
        value={settings.bootstrap}
        onChange={(bootstrap) => updateModel({ bootstrap })}
      />
      <div>
        {regularise !== false && <SmoothingOptions />}
        <Disclosure title="Solver">
          <BackendField value={backend} onChange={(next) => updateModel({ backend: next })} />
          {NUMBERS.map(({ key, ...field }) => (
            <NumberSetting
              key={key}
              {...field}
              value={settings[key]}
              onChange={(value) => updateModel({ [key]: value })}
            />
          ))}
          <Toggle
            label="Compute errors and bands"
            checked={uncertainty}
            onChange={(next) => updateModel({ uncertainty: next })}
          />
        </Disclosure>
      </div>
    </Panel>
  );
}
