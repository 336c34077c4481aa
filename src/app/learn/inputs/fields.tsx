import type { ReactElement } from "react";
import type { LearnOptions } from "../../../session/learn/document.ts";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { updateOptions, useLearnDocument } from "../store.ts";

type KeyOf<Value> = {
  [Key in keyof LearnOptions]-?: NonNullable<LearnOptions[Key]> extends Value ? Key : never;
}[keyof LearnOptions];

interface Props<Value> {
  readonly name: KeyOf<Value>;
  readonly label: string;
}

/** `blank` says what holds while the field is empty. */
export function NumberOption({
  name,
  label,
  blank,
}: Props<number> & { readonly blank: string }): ReactElement {
  const value = useLearnDocument(({ options }) => options[name]);
  const onChange = (next: number | undefined): void => updateOptions({ [name]: next });
  return <NumberSetting title={label} placeholder={blank} value={value} onChange={onChange} />;
}

export function ToggleOption({ name, label }: Props<boolean>): ReactElement {
  const checked = useLearnDocument(({ options }) => options[name] === true);
  return (
    <Toggle label={label} checked={checked} onChange={(on) => updateOptions({ [name]: on || undefined })} />
  );
}
