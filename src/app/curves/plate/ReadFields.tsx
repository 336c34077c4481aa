import type { ReactElement } from "react";
import type { Plate, PlateMap } from "../../../formats/plate/plate.ts";
import { haveSameShape } from "../../../session/plate/responses.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { SelectField } from "../../controls/Select.tsx";

interface Props {
  readonly plate: Plate;
  readonly onChange: (change: Partial<PlateMap>) => void;
}

const SUMMARIES = [
  { value: "course", label: "The whole course" },
  { value: "slope", label: "Its slope" },
  { value: "mean", label: "Its mean" },
  { value: "last", label: "Its last reading" },
] as const;

/** Which of the file's readings and layouts to use. A file with one endpoint offers no choice. */
export function ReadFields({ plate: { reads, layouts, map }, onChange }: Props): ReactElement {
  const options = reads.map(({ name }, value) => ({ value, label: name }));
  const references = options.filter(
    ({ value }) => value !== map.read && haveSameShape(reads[value], reads[map.read]),
  );
  return (
    <div className="plate-reads">
      {reads.length > 1 && (
        <SelectField
          label="Read"
          options={options}
          value={map.read}
          onChange={(read) => onChange({ read, reference: undefined })}
        />
      )}
      {references.length > 0 && (
        <SelectField<number | undefined>
          label="Minus"
          options={[{ value: undefined, label: "No reference" }, ...references]}
          value={map.reference}
          onChange={(reference) => onChange({ reference })}
        />
      )}
      {reads[map.read].axis && (
        <SelectField
          label="Of each well"
          options={SUMMARIES}
          value={map.summary ?? "course"}
          onChange={(summary) => onChange({ summary })}
        />
      )}
      {layouts.map(({ name, wells, unit }) => (
        <QuietButton
          key={name}
          title={`From ${name}`}
          onClick={() => onChange({ wells, unit: unit ?? map.unit })}
        >
          {layouts.length > 1 ? `Use the layout at ${name}` : "Use the file's layout"}
        </QuietButton>
      ))}
    </div>
  );
}
