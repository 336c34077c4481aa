import type { ReactElement } from "react";
import { NUMERICAL_METHODS } from "../../../learn/job.ts";
import { DEFAULT_STEPS } from "../../../learn/loop.ts";
import { METHODS } from "../../../learn/numerical.ts";
import type { LearnOptions } from "../../../session/learn/document.ts";
import { Disclosure, Panel } from "../../controls/layout.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { BackendField } from "../../jobs/BackendField.tsx";
import { updateOptions, useLearnDocument } from "../store.ts";
import { NumberOption, ToggleOption } from "./fields.tsx";
import { LossFields } from "./LossFields.tsx";
import { ScheduleFields } from "./ScheduleFields.tsx";

const OPTIMISERS = [
  { value: "adam", label: "Adam" },
  { value: "rmsprop", label: "RMSProp" },
  { value: "momentum", label: "Momentum" },
  { value: "sgd", label: "Plain descent (SGD)" },
] as const;

const GRADIENTS: readonly Option<LearnOptions["gradient"]>[] = [
  { value: undefined, label: "Exact" },
  ...NUMERICAL_METHODS.map((value) => ({ value, label: METHODS[value].title })),
];

function ExpertOptions({ options }: { readonly options: LearnOptions }): ReactElement {
  return (
    <Disclosure title="Expert options">
      <SelectField
        label="Optimiser"
        options={OPTIMISERS}
        value={options.optimizer ?? "adam"}
        onChange={(optimizer) => updateOptions({ optimizer })}
      />
      <ScheduleFields />
      <NumberOption name="batchSize" label="Batch size" blank="all rows" />
      <NumberOption name="l1" label="L1 penalty" blank="0" />
      <NumberOption name="l2" label="L2 penalty" blank="0" />
      <ToggleOption name="regularizeBias" label="Penalise biases too (names starting with b)" />
      <NumberOption name="evalEvery" label="Evaluate every" blank="10 steps" />
      {options.earlyStopping && <NumberOption name="patience" label="Patience" blank="10 evaluations" />}
      {options.earlyStopping && <NumberOption name="tolerance" label="Least gain" blank="1e-6" />}
      <SelectField
        label="Gradient"
        options={GRADIENTS}
        value={options.gradient === "exact" ? undefined : options.gradient}
        onChange={(gradient) => updateOptions({ gradient, gradientStep: undefined })}
      />
      {(options.gradient ?? "exact") !== "exact" && (
        <NumberOption name="gradientStep" label="Gradient step" blank="auto" />
      )}
      <NumberOption name="seed" label="Seed" blank="1" />
      <BackendField value={options.backend} onChange={(backend) => updateOptions({ backend })} />
    </Disclosure>
  );
}

export function TrainingPanel(): ReactElement {
  const options = useLearnDocument((document) => document.options);
  return (
    <Panel title="Training" className="learn-training">
      <LossFields />

      <NumberOption name="steps" label="Steps" blank={`${DEFAULT_STEPS}`} />
      <NumberOption name="lr" label="Learning rate" blank="0.01" />
      <div className="button-row">
        <ToggleOption name="standardize" label="Standardise" />
        <ToggleOption name="earlyStopping" label="Stop early" />
      </div>
      <ExpertOptions options={options} />
    </Panel>
  );
}
