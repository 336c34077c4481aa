import { type DeerDocument, EMPTY_DEER_DOCUMENT, type Member, type StoredTrace } from "../deer/document.ts";
import { addTraces, type NewTrace } from "../deer/edit.ts";
import { type Applied, firstOnly } from "./columns.ts";

/** A time unit that the file states wins over one that was chosen for another file. */
const statedUnit = ({ data: { timeUnit } }: StoredTrace): Pick<StoredTrace["choices"], "timeUnit"> =>
  timeUnit ? { timeUnit } : {};

function memberOn({ settings, parameters }: Member, trace: StoredTrace): Member {
  const { exclude: _exclude, noise: _noise, phase, ...kept } = settings;
  // An angle belongs to one measurement, and a way of finding it to all.
  const own = { ...kept, ...statedUnit(trace), phase: typeof phase === "number" ? undefined : phase };
  return { trace: trace.id, settings: own, parameters };
}

/** As many traces as the analysis was made on take their places in order. Otherwise each is treated as the first was. */
export function deerOn(saved: DeerDocument, measured: readonly NewTrace[]): Applied<DeerDocument> {
  const counterpart = <Saved>(list: readonly Saved[], at: number): Saved | undefined =>
    list[list.length === measured.length ? at : 0];
  const traces = addTraces(EMPTY_DEER_DOCUMENT, measured).traces.map((trace, at) => ({
    ...trace,
    choices: { ...counterpart(saved.traces, at)?.choices, ...statedUnit(trace) },
  }));
  const members = traces.flatMap((trace, at) => {
    const member = counterpart(saved.composition.members, at);
    return member ? [memberOn(member, trace)] : [];
  });
  const { length } = saved.mode === "composed" ? saved.composition.members : saved.traces;
  return {
    document: { ...saved, traces, composition: { ...saved.composition, members } },
    warnings: length > 1 && length !== measured.length ? [firstOnly("traces")] : [],
  };
}
