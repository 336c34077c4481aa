import type { ReactElement } from "react";
import type { TimeUnit } from "../../deer/job.ts";
import { BACKGROUNDS } from "../../deer/physics/backgrounds.ts";
import type { NumberSettingProps } from "../controls/NumberSetting.tsx";
import { type Option, SelectField } from "../controls/Select.tsx";

export const titled = (models: Readonly<Record<string, { readonly title: string }>>): Option<string>[] =>
  Object.entries(models).map(([value, { title }]) => ({ value, label: title }));

export const BACKGROUND_OPTIONS = titled(BACKGROUNDS);

const UNITS: Readonly<Record<TimeUnit, string>> = { ns: "ns", us: "µs", ms: "ms", s: "s" };

interface UnitProps {
  readonly value: TimeUnit | undefined;
  /** The unit in use, once it is known. */
  readonly used: TimeUnit | undefined;
  readonly onChange: (unit: TimeUnit | undefined) => void;
}

export function TimeUnitField({ value, used, onChange }: UnitProps): ReactElement {
  const options: Option<TimeUnit | undefined>[] = [
    { value: undefined, label: value === undefined && used ? `${UNITS[used]} (detected)` : "Detect" },
    ...Object.entries(UNITS).map(([unit, label]) => ({ value: unit as TimeUnit, label })),
  ];
  return <SelectField label="Time unit" options={options} value={value} onChange={onChange} />;
}

const GHOSTS: readonly Option<number | undefined>[] = [
  { value: undefined, label: "Not suppressed" },
  ...[3, 4, 5, 6, 7, 8].map((value) => ({ value, label: `Suppress, ${value} spins` })),
];

export function GhostField({
  value,
  onChange,
}: Pick<NumberSettingProps, "value" | "onChange">): ReactElement {
  return (
    <SelectField title="Ghosts" label="Ghost peaks" options={GHOSTS} value={value} onChange={onChange} />
  );
}
