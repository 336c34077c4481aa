import { type ReactElement, useState } from "react";
import type { Level } from "../../../session/document.ts";
import { describeLevel, referenceNames } from "../../../session/normalisations.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { Field } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { Select } from "../../controls/Select.tsx";
import { useDocument, useSelectedDataset } from "../store.ts";

interface Props {
  readonly title: string;
  readonly names: readonly string[];
  readonly level: Level | undefined;
  readonly onChange: (level: Level | undefined) => void;
}

function LevelField({ title, names, level, onChange }: Props): ReactElement {
  const labelOf = (one: Level | undefined): string => {
    if (one === undefined) return "nothing";
    return one.from === "value" ? "a number" : describeLevel(one);
  };
  const levels: (Level | undefined)[] = [
    undefined,
    { from: "lowest-x" },
    { from: "highest-x" },
    ...names.flatMap((name): Level[] => [
      { from: "column", name },
      { from: "rows", name },
    ]),
    { from: "value", value: 0 },
  ];
  const options = levels.map((value) => ({ value, label: labelOf(value) }));
  if (!options.some(({ label }) => label === labelOf(level)))
    options.push({ value: level, label: labelOf(level) });
  const chosen = options.find(({ label }) => label === labelOf(level))?.value;
  return (
    <Field title={title}>
      <Select label={title} options={options} value={chosen} onChange={onChange} />
      {level?.from === "value" && (
        <NumberField
          label={`${title}: number`}
          value={level.value}
          onChange={(value) => onChange({ from: "value", value: value ?? 0 })}
        />
      )}
    </Field>
  );
}

export function NormaliseDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const document = useDocument();
  const names = referenceNames(document, useSelectedDataset());
  const [zero, setZero] = useState(document.normalise?.zero);
  const [full, setFull] = useState(document.normalise?.full);
  function apply(): void {
    useDocument.setState({ normalise: zero || full ? { zero, full } : undefined });
    onClose();
  }
  return (
    <Dialog title="Normalise" className="normalise" onClose={onClose}>
      <div className="dialog-body">
        <LevelField title="Subtract" names={names} level={zero} onChange={setZero} />
        <LevelField title="100% is" names={names} level={full} onChange={setFull} />
        <p className="hint">
          This holds for every dataset. The table keeps the values as they were measured.
        </p>
        <div className="dialog-actions">
          <Button onClick={apply}>Normalise</Button>
        </div>
      </div>
    </Dialog>
  );
}
