import type { ReactElement } from "react";
import type { Setting } from "../../base/settings.ts";
import type { NoiseKind } from "../../curves/noise/kinds.ts";
import { namesOn, SETTINGS } from "../../curves/settings.ts";
import { formatNumber } from "../../formats/rounding.ts";
import type { FitOptions } from "../../session/document.ts";
import { isScaled, type LossName } from "../../solve/losses.ts";
import { BenchmarkButton } from "../benchmark/BenchmarkButton.tsx";
import { Disclosure, Field, Panel } from "../controls/layout.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { type Option, Select, SelectField } from "../controls/Select.tsx";
import { BackendField } from "../jobs/BackendField.tsx";
import { useResult } from "./fitting.ts";
import { BudgetField } from "./large/BudgetField.tsx";
import { ExportCurve } from "./parameters/ExportCurve.tsx";
import { updateOptions, useDocument } from "./store.ts";

const LOSSES: readonly (Option<LossName> & { readonly use: string })[] = [
  { value: "linear", label: "Least squares", use: "" },
  { value: "huber", label: "Huber", use: "Residuals beyond the scale count by their size, not its square." },
  { value: "soft_l1", label: "Soft L1", use: "A smooth form of Huber's loss." },
  { value: "cauchy", label: "Cauchy", use: "Residuals far beyond the scale hardly count." },
  { value: "arctan", label: "Arctan", use: "No point can add more than a fixed cost." },
  { value: "lorentzian", label: "Lorentzian", use: "For noise with long tails." },
  { value: "l1", label: "L1: absolute values", use: "Fits the median instead of the mean." },
  { value: "poisson", label: "Poisson: counts", use: "Maximum likelihood for counted events." },
];

const NOISES: readonly (Option<NoiseKind | undefined> & { readonly use: string })[] = [
  { value: undefined, label: "Even, or as weighted", use: "" },
  { value: "constant", label: "A level for each dataset", use: "Noisier datasets count for less." },
  {
    value: "proportional",
    label: "Proportional to the curve",
    use: "The scatter is a share of the fitted value.",
  },
  { value: "combined", label: "A floor plus a share", use: "The scatter is √(floor² + (noise·curve)²)." },
  { value: "power", label: "A power of the curve", use: "The scatter is noise·|curve|^exponent." },
  { value: "lognormal", label: "Lognormal", use: "The scatter is constant in ln y." },
  { value: "ar1", label: "Correlated: AR(1)", use: "Each row's noise carries over in part to the next." },
];

/** A loss that gains a scale takes it from the residuals. Counts have their own noise. */
function chooseLoss(loss: LossName): void {
  const { options } = useDocument.getState();
  const kept = isScaled(options.loss ?? "linear") ? options.lossScale : "auto";
  updateOptions({
    loss,
    lossScale: isScaled(loss) ? kept : undefined,
    ...(loss === "poisson" && { noise: undefined }),
  });
}

function LossScale({ value = 1 }: { readonly value?: number | "auto" }): ReactElement {
  const found = useResult().result?.lossScale;
  return (
    <Field title="Scale">
      <NumberField
        label="Loss scale"
        placeholder={found === undefined ? "auto" : `auto: ${formatNumber(found, 3)}`}
        value={value === "auto" ? null : value}
        onChange={(next) => updateOptions({ lossScale: next ?? "auto" })}
      />
    </Field>
  );
}

function choicesOf({ type, control }: Setting): Option<unknown>[] | undefined {
  if (type === "boolean") return [false, true].map((value) => ({ value, label: value ? "Yes" : "No" }));
  if (typeof type === "string") return undefined;
  return type.map((value) => ({ value, label: control?.titles?.[value] ?? value }));
}

function ExpertOption({ name }: { readonly name: keyof FitOptions }): ReactElement | null {
  const value = useDocument(({ options }) => options[name]);
  const setting: Setting = SETTINGS[name];
  if (setting.control === undefined) return null;
  const { label, placeholder = `${setting.default}` } = setting.control;
  const choices = choicesOf(setting);
  const onChange = (next: unknown): void => updateOptions({ [name]: next ?? undefined });
  return (
    <Field title={label}>
      {choices ? (
        <Select label={label} options={choices} value={value ?? setting.default} onChange={onChange} />
      ) : (
        <NumberField {...{ label, placeholder, onChange }} value={typeof value === "number" ? value : null} />
      )}
    </Field>
  );
}

export function SolverPanel(): ReactElement {
  const options = useDocument((document) => document.options);
  const loss = options.loss ?? "linear";
  const use = LOSSES.find(({ value }) => value === loss)?.use;
  const noiseUse = NOISES.find(({ value }) => value === options.noise)?.use;
  return (
    <Panel title="Solver">
      {loss !== "poisson" && (
        <SelectField
          label="Noise"
          options={NOISES}
          value={options.noise}
          onChange={(noise) => updateOptions({ noise, ...(noise && { absoluteSigma: false }) })}
        />
      )}
      {noiseUse && <p className="hint">{noiseUse}</p>}
      <SelectField label="Loss" options={LOSSES} value={loss} onChange={chooseLoss} />
      {isScaled(loss) && <LossScale value={options.lossScale} />}
      {use && <p className="hint">{use}</p>}
      <Disclosure title="Expert options">
        {namesOn("session").map((name) => (
          <ExpertOption key={name} name={name} />
        ))}
        <BudgetField />
      </Disclosure>
      <Disclosure title="Back end, benchmark and ONNX">
        <BackendField value={options.backend} onChange={(backend) => updateOptions({ backend })} />
        <p className="button-row">
          <BenchmarkButton />
          <ExportCurve />
        </p>
      </Disclosure>
    </Panel>
  );
}
