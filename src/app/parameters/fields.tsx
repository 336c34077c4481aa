import { type ReactElement, useId } from "react";
import { InputError } from "../../base/errors.ts";
import { PRIOR_FORMS } from "../../inference/priors.ts";
import { NumberField } from "../controls/NumberField.tsx";
import { TextField } from "../controls/TextField.tsx";
import { cellsOf, commonSettings, type ParameterActions, type Target } from "./model.ts";
import { ParameterFormula } from "./ParameterFormula.tsx";

export interface FieldProps {
  readonly target: Target;
  /** What the labels call the target. */
  readonly name: string;
  readonly actions: ParameterActions;
}

const NUMBERS = {
  start: { label: "Start", blank: "auto" },
  lower: { label: "Lower bound", blank: "−∞" },
  upper: { label: "Upper bound", blank: "∞" },
};

export function NumberSetting({
  target,
  name,
  actions,
  field,
}: FieldProps & { readonly field: keyof typeof NUMBERS }): ReactElement | null {
  const common = commonSettings(target);
  if (common === null) return null;
  const { label } = NUMBERS[field];
  const declared = new Set(cellsOf(target).map(({ defaults }) => defaults?.[field]));
  const [usual = Number.NaN] = declared;
  const shown = Number.isFinite(usual) ? String(Number(usual.toPrecision(4))) : NUMBERS[field].blank;
  const blank = declared.size > 1 ? "various" : shown;
  const needed = field === "start" && common.settings.fixed;
  return (
    <NumberField
      label={`${label} of ${name}`}
      placeholder={common.mixed.has(field) ? "various" : needed ? "needed" : blank}
      value={common.settings[field]}
      onChange={(value) => actions.change(target, { [field]: value })}
    />
  );
}

export function FixedSetting({ target, name, actions }: FieldProps): ReactElement {
  const fixed = commonSettings(target)?.settings.fixed ?? false;
  return (
    <input
      type="checkbox"
      aria-label={`Fix ${name}`}
      checked={fixed}
      onChange={(event) => actions.fix(target, event.target.checked)}
    />
  );
}

export function TieSetting({
  target,
  name,
  actions,
  autoFocus,
}: FieldProps & { readonly autoFocus?: boolean }): ReactElement {
  const common = commonSettings(target);
  const tie = common?.settings.tie ?? "";
  const reason = cellsOf(target).find(({ error }) => error !== null)?.error;
  return (
    <ParameterFormula
      autoFocus={autoFocus}
      label={`Tie ${name} to`}
      placeholder={common?.mixed.has("tie") ? "various" : "formula"}
      fitError={reason ? new InputError("tie", reason) : null}
      value={tie}
      onCommit={(text) => actions.change(target, { tie: text || null })}
    />
  );
}

const TEXTS = {
  prior: { label: "Prior", blank: "flat" },
  link: { label: "Link group", blank: "group" },
};

function TextSetting({
  target,
  name,
  actions,
  field,
  suggestions,
}: FieldProps & {
  readonly field: keyof typeof TEXTS;
  readonly suggestions: readonly string[];
}): ReactElement {
  const list = useId();
  const common = commonSettings(target);
  const { label, blank } = TEXTS[field];
  return (
    <>
      <TextField
        code
        list={list}
        label={`${label} of ${name}`}
        placeholder={common?.mixed.has(field) ? "various" : blank}
        value={common?.settings[field] ?? ""}
        onCommit={(text) => actions.change(target, { [field]: text || null })}
      />
      <datalist id={list}>
        {suggestions.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </>
  );
}

export function PriorSetting(props: FieldProps): ReactElement {
  return <TextSetting {...props} field="prior" suggestions={PRIOR_FORMS} />;
}

export function LinkSetting({
  groups,
  ...props
}: FieldProps & { readonly groups: readonly string[] }): ReactElement {
  return <TextSetting {...props} field="link" suggestions={groups} />;
}
