import type { ReactElement } from "react";
import { AXIS_ADDED } from "../../formats/axis.ts";
import type { FileOptions } from "../../formats/read-options.ts";
import type { Table } from "../../formats/table.ts";
import { NumberField } from "../controls/NumberField.tsx";

const FIELDS = [
  { key: "xStart", title: "First x", unset: "0" },
  { key: "xStep", title: "Step of x", unset: "1" },
] as const;

interface Props {
  readonly table: Table | undefined;
  readonly options: FileOptions;
  readonly onChange: (options: FileOptions) => void;
}

/** The start and step of x, for a file that has no x of its own. */
export function AxisFields({ table, options, onChange }: Props): ReactElement | null {
  const isGiven = FIELDS.some(({ key }) => options[key] !== undefined);
  const isNumbered = table?.warnings.some(({ code }) => code === AXIS_ADDED);
  // The table of the last attempt is still in view after a field was emptied.
  const wasGiven = table?.columns.at(-1)?.role === "x";
  if (!isGiven && !isNumbered && !wasGiven) return null;
  return (
    <>
      {FIELDS.map(({ key, title, unset }) => (
        <div key={key}>
          <span className="hint">{title}</span>
          <NumberField
            label={title}
            value={options[key] ?? null}
            placeholder={isGiven ? unset : "By row"}
            onChange={(value) => onChange({ ...options, [key]: value ?? undefined })}
          />
        </div>
      ))}
    </>
  );
}
