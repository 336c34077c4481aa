import { InputError } from "../../base/errors.ts";
import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import { OPEN_TOPIC, reportFailure } from "../files/opening.ts";
import { messageOf } from "../notices/Message.tsx";
import { type Action, dismiss } from "../notices/store.ts";

/** The errors that other settings may cure. */
const CURABLE = ["ambiguous", "ragged", "no-numbers", "too-few-columns", "not-numeric"];

/** For the notice about a file that was refused: a way to read it with other settings. */
export function previewActions(error: unknown, source: Source, take: (table: Table) => void): Action[] {
  if (!(error instanceof InputError && CURABLE.includes(error.code))) return [];
  const run = (): void => {
    dismiss(OPEN_TOPIC);
    import("./PreviewDialog.tsx").then(
      ({ showPreview }) => showPreview({ source, options: {} }, take),
      (failure: unknown) => reportFailure(messageOf(failure)),
    );
  };
  return [{ label: "Preview…", run }];
}
