import { InputError } from "../../base/errors.ts";
import type { Applied } from "../../session/apply/columns.ts";
import { orInputError } from "../../session/refusal.ts";
import type { Use } from "./dialogs.ts";
import { inNewSession } from "./leave.ts";

/** A workspace's edit that says what happened, and offers Undo. */
type Replace<Document> = (text: string, change: () => Document) => void;

/** The uses of new data that every workspace offers. Both leave the stored session as it is. */
export function usesInCopy<Document>(
  name: string,
  replace: Replace<Document>,
  ways: {
    /** Throws if the data lack what the analysis needs. */
    readonly apply: () => Applied<Document>;
    /** What can be carried over even then. */
    readonly modelOnly?: () => Document;
    readonly afresh: () => Document;
  },
): { apply: Use[]; afresh: Use } {
  const inCopy = (text: string, make: () => Document) => (): unknown =>
    inNewSession((note) => replace(text + note, make));
  const afresh = {
    label: "Start afresh",
    about: "In a new session, without this model and its settings.",
    run: inCopy(`${name} is open in a new session.`, ways.afresh),
  };
  const applied = orInputError(ways.apply);
  if (!(applied instanceof InputError)) {
    const use = {
      label: "Apply the analysis",
      about: "In a copy, with the same model, settings and figure. This session stays as it is.",
      cautions: applied.warnings.map(({ message }) => message),
      run: inCopy(`The analysis was applied to ${name}, in a copy.`, () => applied.document),
    };
    return { apply: [use], afresh };
  }
  const cautions = [applied.message];
  if (ways.modelOnly === undefined) return { apply: [], afresh: { ...afresh, cautions } };
  const use = {
    label: "Apply the model only",
    about: "In a copy, on the new data's default columns. This session stays as it is.",
    cautions,
    run: inCopy(`The model was applied to ${name}, in a copy.`, ways.modelOnly),
  };
  return { apply: [use], afresh };
}
