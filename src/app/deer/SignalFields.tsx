import type { ReactElement } from "react";
import type { StoredSelection, StoredTrace } from "../../session/deer/document.ts";
import { selectSignal, splitSlices } from "../../session/deer/edit.ts";
import { type Option, SelectField } from "../controls/Select.tsx";
import { dismiss } from "../notices/store.ts";
import { edit, editWithUndo, useSelection } from "./store.ts";

type SliceChoice = number | "sum" | "each";

/** Nothing, unless the trace's file holds several channels or slices. */
export function SignalFields({ trace }: { readonly trace: StoredTrace }): ReactElement | null {
  const { id, data, signals, selection } = trace;
  if (signals === undefined) return null;
  const { axis, labels, channels } = signals;
  const select = (change: StoredSelection): void => {
    dismiss("read");
    edit((document) => selectSignal(document, id, change));
  };
  const split = (): void => {
    dismiss("read");
    editWithUndo(`Each slice of ${data.name} is now a trace.`, (document) => splitSlices(document, id));
    useSelection.setState({ overview: true });
  };
  const slices: Option<SliceChoice>[] = [
    ...labels.map((label, at) => ({
      value: at + 1,
      label: label ? `${at + 1}: ${axis} ${label}` : `${at + 1} of ${labels.length}`,
    })),
    { value: "each", label: "Each as its own trace" },
    { value: "sum", label: "The sum of all" },
  ];
  return (
    <>
      {channels.length > 1 && (
        <SelectField
          label="Channel"
          options={channels.map((_, at) => ({ value: at + 1, label: `${at + 1} of ${channels.length}` }))}
          value={selection?.channel ?? 1}
          onChange={(channel) => select({ channel })}
        />
      )}
      {labels.length > 1 && (
        <SelectField<SliceChoice>
          label="Slice"
          options={slices}
          value={selection?.slice ?? 1}
          onChange={(slice) => (slice === "each" ? split() : select({ slice }))}
        />
      )}
    </>
  );
}
