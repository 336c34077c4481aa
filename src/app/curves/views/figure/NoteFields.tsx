import type { ReactElement } from "react";
import { CORNERS, type Note, type Position } from "../../../../session/figure-style.ts";
import { QuietButton, RemoveButton } from "../../../controls/buttons.tsx";
import { SelectField } from "../../../controls/Select.tsx";
import { Toggle } from "../../../controls/Toggle.tsx";
import { MarkupHint } from "../../../plot/LabelField.tsx";
import { useDocument } from "../../store.ts";
import type { Scene } from "../fit/scene.ts";
import { useFinished } from "../shown.ts";
import { omittedFrom, valueNames } from "./note-texts.ts";
import { updateNote, updateStyle, useStyle } from "./store.ts";
import { subjectsOf } from "./use-design.ts";

const MOST_NOTES = 12;
const LONGEST_NOTE = 500;
const TITLES = { equation: "Equation", values: "Fitted values", text: "Note" };

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Named places, and the one that the thing was dragged to. */
export function placeOptions<Name extends string>(
  names: readonly Name[],
  place: Name | Position | undefined,
): { value: Name | Position; label: string }[] {
  const named = names.map((value) => ({ value, label: capitalised(value) }));
  return typeof place === "object" ? [...named, { value: place, label: "Where it was dragged" }] : named;
}

export function FitNoteToggles(): ReactElement {
  const { notes = [] } = useStyle();
  return (
    <div className="figure-row">
      {(["equation", "values"] as const).map((kind) => (
        <Toggle
          key={kind}
          label={TITLES[kind]}
          checked={notes.some((note) => note.kind === kind)}
          onChange={(on) =>
            updateStyle({ notes: on ? [...notes, { kind }] : notes.filter((note) => note.kind !== kind) })
          }
        />
      ))}
    </div>
  );
}

interface ChoicesProps {
  readonly scene: Scene;
  readonly note: Note;
  readonly index: number;
}

function ValueChoices({ scene, note, index }: ChoicesProps): ReactElement {
  const subjects = subjectsOf(useDocument(), useFinished(), scene);
  const omit = omittedFrom(note, subjects);
  return (
    <div className="figure-row">
      {valueNames(subjects).map((name) => (
        <Toggle
          key={name}
          label={name}
          checked={!omit.includes(name)}
          onChange={(on) =>
            updateNote(index, { omit: on ? omit.filter((other) => other !== name) : [...omit, name] })
          }
        />
      ))}
    </div>
  );
}

export function NoteFields({ scene }: { readonly scene: Scene }): ReactElement {
  const { notes = [] } = useStyle();
  const fieldsOf = ({ kind, text = "", place }: Note, index: number): ReactElement => {
    const number = notes.slice(0, index + 1).filter((note) => note.kind === "text").length;
    const title = kind === "text" ? `Note ${number}` : TITLES[kind];
    return (
      <fieldset key={title} aria-label={`${title} on the plot`} data-part={`note ${index}`}>
        {kind === "text" && (
          <div className="field-control">
            <textarea
              className="input input-text"
              aria-label={title}
              rows={2}
              maxLength={LONGEST_NOTE}
              value={text}
              onChange={({ target }) => updateNote(index, { text: target.value })}
            />
            <RemoveButton
              what={title.toLowerCase()}
              onClick={() => updateStyle({ notes: notes.toSpliced(index, 1) })}
            />
          </div>
        )}
        <SelectField<Note["place"]>
          label={`Place of ${title.toLowerCase()}`}
          title={kind === "values" ? "Values" : title}
          options={[{ value: undefined, label: "Emptiest corner" }, ...placeOptions(CORNERS, place)]}
          value={place}
          onChange={(next) => updateNote(index, { place: next })}
        />
        {kind === "values" && <ValueChoices scene={scene} note={notes[index]} index={index} />}
      </fieldset>
    );
  };
  return (
    <>
      <FitNoteToggles />
      {notes.map(fieldsOf)}
      <div className="figure-row">
        <QuietButton
          disabled={notes.length >= MOST_NOTES}
          onClick={() => updateStyle({ notes: [...notes, { kind: "text", text: "Note" }] })}
        >
          Add a note
        </QuietButton>
        {notes.length > 0 && <span className="hint">Drag any of them on the plot.</span>}
      </div>
      {notes.some(({ kind }) => kind === "text") && <MarkupHint />}
    </>
  );
}
