import { type ReactElement, useEffect } from "react";
import { create } from "zustand";
import { InputError } from "../../base/errors.ts";
import { readNames } from "../../session/names.ts";
import { FormulaField } from "../formula/FormulaField.tsx";
import { tokensOf, type Word } from "../formula/vocabulary.ts";
import type { ParameterRow } from "./model.ts";

/** The names in the parameter table that is on the screen, for the formulas in other panels too. */
const useWords = create<readonly Word[]>(() => []);

export function useOfferedNames(rows: readonly ParameterRow[]): void {
  useEffect(() => {
    const words = rows.map(
      ({ name, meaning = "parameter" }): Word => ({ name, kind: "parameter", about: meaning }),
    );
    useWords.setState(words, true);
  }, [rows]);
}

interface Props {
  readonly label: string;
  readonly value: string;
  readonly placeholder: string;
  readonly autoFocus?: boolean;
  /** What the fit objects to in `value`. */
  readonly fitError: InputError | null;
  readonly onCommit: (text: string) => void;
}

/** A tie, a derived quantity or a penalty. A leading = is passed over, as in a spreadsheet. */
export function ParameterFormula({ fitError, onCommit, ...field }: Props): ReactElement {
  function faultOf(text: string): InputError | null {
    const names = readNames(text.replace(/^=/, " "));
    if (names instanceof InputError) return names;
    if (fitError === null || text !== field.value) return null;
    const { code, message, place } = fitError;
    const culprit = tokensOf(text).find((token) => token.text === place.parameter);
    return culprit ? new InputError(code, message, { start: culprit.start, end: culprit.end }) : fitError;
  }
  return (
    <FormulaField
      {...field}
      words={useWords()}
      faultOf={faultOf}
      onCommit={(text) => onCommit(text.replace(/^=\s*/, ""))}
    />
  );
}
