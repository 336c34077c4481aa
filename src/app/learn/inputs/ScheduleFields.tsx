import type { ReactElement } from "react";
import type { Schedule } from "../../../learn/job.ts";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { updateOptions, useLearnDocument } from "../store.ts";

type Setting = readonly [key: string, label: string, blank: string];
const END: Setting = ["T_max", "Reaches zero at", "last step"];

const SCHEDULES: readonly (Option<Schedule["name"]> & { readonly settings: readonly Setting[] })[] = [
  { value: "constant", label: "Constant", settings: [] },
  {
    value: "step_decay",
    label: "Step decay",
    settings: [
      ["drop", "Factor of a drop", "0.5"],
      ["epochs_drop", "Steps per drop", "10"],
    ],
  },
  { value: "exponential_decay", label: "Exponential decay", settings: [["k", "Decay per step", "0.01"]] },
  { value: "cosine_annealing", label: "Cosine annealing", settings: [END] },
  { value: "warmup_cosine", label: "Warm-up, cosine", settings: [["warmup", "Warm-up steps", "10"], END] },
];

export function ScheduleFields(): ReactElement {
  const schedule = useLearnDocument(({ options }) => options.schedule) ?? { name: "constant" };
  const values: Readonly<Record<string, unknown>> = schedule;
  return (
    <>
      <SelectField
        label="Schedule"
        options={SCHEDULES}
        value={schedule.name}
        onChange={(name) => updateOptions({ schedule: { name } })}
      />
      {SCHEDULES.find(({ value }) => value === schedule.name)?.settings.map(([key, label, blank]) => (
        <NumberSetting
          key={key}
          title={label}
          placeholder={blank}
          value={values[key] as number | undefined}
          onChange={(value) => updateOptions({ schedule: { ...schedule, [key]: value } })}
        />
      ))}
    </>
  );
}
