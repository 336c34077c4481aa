import { type FormEvent, type ReactElement, useState } from "react";
import { InputError } from "../../../base/errors.ts";
import { counted } from "../../../base/words.ts";
import { type PlateMap, WELL_ROLES, type WellRole } from "../../../formats/plate/plate.ts";
import {
  type Direction,
  linesOf,
  type Marks,
  markAll,
  markSeries,
  markUnknowns,
  type Selection,
} from "../../../session/plate/marking.ts";
import { orInputError } from "../../../session/refusal.ts";
import { Button } from "../../controls/buttons.tsx";
import { Field } from "../../controls/layout.tsx";
import { parseNumberText } from "../../controls/number-text.ts";
import { Segmented } from "../../controls/Segmented.tsx";
import { Message } from "../../notices/Message.tsx";
import { ROLE_TITLES } from "./roles.ts";

interface Props {
  readonly selection: Selection;
  readonly map: PlateMap;
  readonly onChange: (change: Partial<PlateMap>) => void;
  readonly onClear: () => void;
}

const DIRECTIONS = [
  { value: "down", label: "Down" },
  { value: "across", label: "Across" },
] as const;

const HINTS: Readonly<Record<WellRole, string>> = {
  standard: "Wells side by side are replicates. Give the first concentration, or all with spaces between.",
  series: "Each name is a dataset. Give the first concentration, or all with spaces between.",
  unknown: "They are read off the standard curve, and multiplied by the dilution factor.",
  blank: "Their mean is subtracted from every well.",
  low: "Their mean becomes zero, in place of the blanks'.",
  high: "Responses become percentages of their mean.",
};

const numberIn = (text: string): number => parseNumberText(text) ?? NaN;

export function MarkForm({ selection, map, onChange, onClear }: Props): ReactElement {
  const [role, setRole] = useState<WellRole>("standard");
  const [texts, setTexts] = useState({
    name: "",
    concentrations: "",
    factor: "2",
    replicates: "",
    dilution: "1",
    unit: map.unit,
  });
  const [chosen, setChosen] = useState<Partial<Record<WellRole, Direction>>>({});
  const [fault, setFault] = useState<{ text: string; wells: Selection["wells"] } | null>(null);
  const isSeries = role === "standard" || role === "series";
  const [height, width] = [linesOf(selection, "across").length, linesOf(selection, "down").length];
  // A series runs along the longer side of the selection.
  const direction =
    chosen[role] ?? ((isSeries ? height >= width : width === 1 && height > 1) ? "down" : "across");
  const length = direction === "down" ? height : width;
  const usualReplicates = length > 0 && length % 2 === 0 ? 2 : length % 3 === 0 && length > 0 ? 3 : 1;
  const concentrations = texts.concentrations
    .split(/,?(?:[\s;]+|$)/)
    .filter(Boolean)
    .map(numberIn);
  const unit = texts.unit ?? map.unit ?? "";
  const name = texts.name.trim();

  function marks(): Marks {
    if (role === "unknown") {
      const replicates = texts.replicates.trim() === "" ? usualReplicates : numberIn(texts.replicates);
      return markUnknowns(
        selection,
        { name, replicates, direction, dilution: numberIn(texts.dilution) },
        map.wells,
      );
    }
    if (!isSeries) return markAll(selection, { role });
    const names = new Set(Object.values(map.wells).map((mark) => mark.name));
    let number = 1;
    while (names.has(`Series ${number}`)) number++;
    const mark = role === "series" ? { role, name: name || `Series ${number}` } : { role };
    return markSeries(selection, mark, { direction, concentrations, factor: numberIn(texts.factor) });
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    const added = orInputError(marks);
    setFault(added instanceof InputError ? { text: added.message, wells: selection.wells } : null);
    if (added instanceof InputError) return;
    onChange({ wells: { ...map.wells, ...added }, ...(isSeries && { unit: unit.trim() || undefined }) });
    setTexts({ ...texts, name: "" });
  }

  const field = (key: keyof typeof texts, title: string, placeholder?: string): ReactElement => (
    <Field title={title}>
      <input
        type="text"
        className="input input-text"
        aria-label={title}
        autoComplete="off"
        maxLength={key === "concentrations" ? 1000 : 60}
        placeholder={placeholder}
        value={key === "unit" ? unit : texts[key]}
        onChange={({ target }) => setTexts({ ...texts, [key]: target.value })}
      />
    </Field>
  );
  const directions = (title: string): ReactElement => (
    <Field title={title}>
      <Segmented
        label={title}
        options={DIRECTIONS}
        value={direction}
        onChange={(next) => setChosen({ ...chosen, [role]: next })}
      />
    </Field>
  );
  const count = selection.wells.length;
  return (
    <form className="plate-form" onSubmit={submit}>
      <fieldset className="plate-roles" aria-label="Mark as">
        {WELL_ROLES.map((one) => (
          <label key={one} data-role={one}>
            <input type="radio" name="role" checked={one === role} onChange={() => setRole(one)} />
            {ROLE_TITLES[one]}
          </label>
        ))}
      </fieldset>
      {(role === "series" || role === "unknown") &&
        field("name", "Name", role === "series" ? "Series" : "Sample")}
      {isSeries && (
        <>
          {field("concentrations", "Concentration", "100, or 100 30 10 0")}
          {field("unit", "Unit", "ng/ml")}
          {concentrations.length < 2 && field("factor", "Each step ÷")}
          {directions("Series runs")}
        </>
      )}
      {role === "unknown" && (
        <>
          {field("replicates", "Replicates", `${usualReplicates}`)}
          {directions("They lie")}
          {field("dilution", "Dilution factor")}
        </>
      )}
      <p className="hint">
        {count === 0 ? "Drag over wells to select them, or use Shift and the arrow keys." : HINTS[role]}
      </p>
      {fault !== null && `${fault.wells}` === `${selection.wells}` && (
        <Message tone="error" text={fault.text} />
      )}
      <p className="button-row">
        <Button type="submit" data-primary disabled={count === 0}>
          Mark {count === 0 ? "wells" : counted(count, "well")}
        </Button>
        <Button disabled={count === 0} onClick={onClear}>
          Unmark
        </Button>
      </p>
    </form>
  );
}
