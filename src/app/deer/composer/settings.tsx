import type { ReactElement } from "react";
import type { ModelSettings } from "../../../session/deer/document.ts";
import { NumberSetting, type NumberSettingProps } from "../../controls/NumberSetting.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { updateModel, useModelSettings } from "../store.ts";

type NameOf<Value> = {
  [Name in keyof ModelSettings]-?: NonNullable<ModelSettings[Name]> extends Value ? Name : never;
}[keyof ModelSettings];

interface NumberProps extends Omit<NumberSettingProps, "value" | "onChange"> {
  readonly name: NameOf<number>;
}

export function ModelNumber({ name, ...field }: NumberProps): ReactElement {
  const value = useModelSettings()[name];
  return <NumberSetting {...field} value={value} onChange={(next) => updateModel({ [name]: next })} />;
}

interface ToggleProps {
  readonly name: NameOf<boolean>;
  readonly label: string;
  readonly onByDefault?: boolean;
}

export function ModelToggle({ name, label, onByDefault = false }: ToggleProps): ReactElement {
  const checked = useModelSettings()[name] ?? onByDefault;
  return <Toggle label={label} checked={checked} onChange={(next) => updateModel({ [name]: next })} />;
}
