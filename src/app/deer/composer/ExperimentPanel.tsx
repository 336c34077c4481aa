import type { ReactElement } from "react";
import type { ExperimentSettings } from "../../../deer/job.ts";
import {
  EXPERIMENT_NAMES,
  EXPERIMENTS,
  type ExperimentName,
  refocusingTimes,
} from "../../../deer/physics/experiments.ts";
import { formatNumber } from "../../../formats/rounding.ts";
import { withTraceSettings } from "../../../session/deer/edit.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Disclosure, Field, Panel } from "../../controls/layout.tsx";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { Select, SelectField } from "../../controls/Select.tsx";
import { compose, updateModel, useDeerDocument, useMember } from "../store.ts";
import { PulseDiagram } from "../views/PulseDiagram.tsx";
import { ChooseButton } from "./ChooseButton.tsx";
import { FullRow, ListField } from "./fields.tsx";
import { useBarePreview } from "./running.ts";

const KINDS = [
  ...EXPERIMENT_NAMES.map((value) => ({ value, label: EXPERIMENTS[value].title })),
  { value: undefined, label: "Free pathways" },
];
const PARAMETRISATIONS = [
  { value: "reftimes", label: "Each refocusing time" },
  { value: "delays", label: "The delays" },
  { value: "shift", label: "One shift of all delays" },
] as const;

/** Delays that put pathway 1 at the trace's maximum and the others within its length. */
function likelyDelays(name: ExperimentName, zero: number, end: number): number[] {
  const delays = {
    "3pdeer": [zero],
    "4pdeer": [zero, end - zero],
    ridme: [zero, end - zero],
    fwd5pdeer: [end / 2, end / 2 + zero, zero],
    rev5pdeer: [end / 2, end / 2 + zero, zero],
    sifter: [end / 2, end / 2 + zero],
    dqc: [end / 2, end / 2 + zero, 0.2],
  }[name];
  return delays.map((delay) => Number(Math.max(delay, 0).toFixed(3)));
}

function Sequence({
  experiment,
  onChange,
}: {
  readonly experiment: ExperimentSettings;
  readonly onChange: (experiment: ExperimentSettings) => void;
}): ReactElement {
  const { name, delays, pathways = [1] } = experiment;
  const times = refocusingTimes(name, delays);
  const toggle = (number: number): void =>
    onChange({
      ...experiment,
      pathways: pathways.includes(number)
        ? pathways.filter((other) => other !== number)
        : [...pathways, number].sort((a, b) => a - b),
    });
  return (
    <>
      <PulseDiagram experiment={experiment} />
      <Field title={delays.length === 1 ? "τ" : ["τ₁", "τ₂", "τ₃"].slice(0, delays.length).join(", ")}>
        <FullRow
          labels={EXPERIMENTS[name].delays.map((delay) => `Delay ${delay}`)}
          values={delays}
          onChange={(next) => onChange({ ...experiment, delays: next })}
        />
        <span className="field-unit">µs</span>
      </Field>
      <Field title="Pathways">
        <div className="deer-pathways">
          {times
            .map((time, at) => ({ time, number: at + 1 }))
            .map(({ time, number }) => (
              <label key={number} className="toggle" title={`Refocuses at ${formatNumber(time, 4)} µs`}>
                <input
                  type="checkbox"
                  aria-label={`Pathway ${number}`}
                  checked={pathways.includes(number)}
                  disabled={String(pathways) === String(number)}
                  onChange={() => toggle(number)}
                />
                {number}
              </label>
            ))}
        </div>
      </Field>
    </>
  );
}

export function ExperimentPanel(): ReactElement {
  const { settings, position, trace, update } = useMember();
  const { members, settings: model } = useDeerDocument(({ composition }) => composition);
  const prepared = useBarePreview(({ bare }) => bare?.traces[position]?.trace);
  const { experiment, harmonics = [1], tmin } = settings;

  function pick(name: ExperimentName | undefined): void {
    const foundZero = trace === null ? undefined : prepared?.zeroTime;
    const zero = experiment ? refocusingTimes(experiment.name, experiment.delays)[0] : (foundZero ?? 0.4);
    update({
      experiment: name && {
        name,
        delays: likelyDelays(name, zero, prepared?.t.at(-1) ?? 4),
        pulseLength: experiment?.pulseLength,
      },
    });
    // The other parametrisations are of an experiment's delays.
    if (name === undefined) updateModel({ parametrization: undefined });
  }
  const copy = (): void =>
    compose((composition) => withTraceSettings(composition, null, { experiment, harmonics, tmin }));

  return (
    <Panel
      title={members.length > 1 ? `Experiment of trace ${position + 1}` : "Experiment"}
      actions={members.length > 1 && <QuietButton onClick={copy}>Apply to all</QuietButton>}
    >
      <Select<ExperimentName | undefined>
        label="Experiment"
        options={KINDS}
        value={experiment?.name}
        onChange={pick}
      />
      {experiment ? (
        <Sequence experiment={experiment} onChange={(next) => update({ experiment: next })} />
      ) : (
        <>
          <ListField
            title="Harmonics"
            placeholder="1"
            rows={[harmonics]}
            onChange={(rows) => update({ harmonics: rows.length > 0 ? rows.flat() : undefined })}
          />
          <p className="hint">One for each pathway: “1, 1” makes two.</p>
        </>
      )}
      <NumberSetting
        title="First point"
        label="Time of the first point"
        unit="µs"
        placeholder={prepared && formatNumber(prepared.tmin, 4)}
        value={tmin}
        onChange={(next) => update({ tmin: next })}
      />
      {experiment && (
        <>
          {trace !== null && <ChooseButton vary="pathways" label="Choose the pathways" />}
          <Disclosure title="Timing">
            <SelectField
              title="Fit"
              label="Parametrisation"
              options={PARAMETRISATIONS}
              value={model.parametrization ?? "reftimes"}
              onChange={(parametrization) => updateModel({ parametrization })}
            />
            <NumberSetting
              title="Pulse length"
              unit="µs"
              placeholder="0.016"
              value={experiment.pulseLength}
              onChange={(pulseLength) => update({ experiment: { ...experiment, pulseLength } })}
            />
          </Disclosure>
        </>
      )}
    </Panel>
  );
}
