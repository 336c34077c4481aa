import type { Candidate } from "../../deer/automatic/analysis.ts";
import type { TraceData, TraceSettings } from "../../deer/job.ts";
import { signalOf, sliceName } from "../../formats/deer/recording.ts";
import type { SettingsByName } from "../parameter-settings.ts";
import {
  type Composition,
  type DeerDocument,
  EMPTY_COMPOSITION,
  isSimulation,
  type ModelSettings,
  type StoredSelection,
  type StoredTrace,
  type TraceChoices,
} from "./document.ts";

export type NewTrace = TraceData & Pick<StoredTrace, "signals">;

function stored(existing: readonly StoredTrace[], added: readonly NewTrace[]): StoredTrace[] {
  const last = existing.reduce((highest, { id }) => Math.max(highest, Number(id)), 0);
  return added.map(({ signals, ...data }, at) => {
    const id = String(last + at + 1);
    const selection = signals && signals.labels.length > 1 ? { slice: 1 } : {};
    return {
      id,
      data: { ...data, name: data.name ?? `Trace ${id}` },
      choices: {},
      ...(signals && { signals, selection }),
    };
  });
}

/** New traces are analysed automatically. A composition stays as it was, to go back to. */
export function addTraces(document: DeerDocument, added: readonly NewTrace[]): DeerDocument {
  return { ...document, mode: "automatic", traces: [...document.traces, ...stored(document.traces, added)] };
}

/** Formulas may name traces by number, so a composition that loses a member is given up. */
export function removeTrace(document: DeerDocument, id: string): DeerDocument {
  const traces = document.traces.filter((trace) => trace.id !== id);
  const isMember = document.composition.members.some(({ trace }) => trace === id);
  return isMember
    ? { ...document, traces, mode: "automatic", composition: EMPTY_COMPOSITION }
    : { ...document, traces };
}

export function chooseForTrace(document: DeerDocument, id: string, change: TraceChoices): DeerDocument {
  const traces = document.traces.map((trace) =>
    trace.id === id ? { ...trace, choices: { ...trace.choices, ...change } } : trace,
  );
  return { ...document, traces };
}

function withSelection(trace: StoredTrace, change: StoredSelection): StoredTrace {
  if (trace.signals === undefined) return trace;
  const selection = { ...trace.selection, ...change };
  const { imaginary: _imaginary, ...data } = trace.data;
  const signal = signalOf(trace.signals, selection.channel ?? 1, selection.slice ?? 1);
  return { ...trace, selection, data: { ...data, ...signal } };
}

export function selectSignal(document: DeerDocument, id: string, change: StoredSelection): DeerDocument {
  return {
    ...document,
    traces: document.traces.map((trace) => (trace.id === id ? withSelection(trace, change) : trace)),
  };
}

/** Puts a trace for each slice in the place of one. Each keeps its own slice of every channel. */
export function splitSlices(document: DeerDocument, id: string): DeerDocument {
  const at = document.traces.findIndex((trace) => trace.id === id);
  const { data, choices, signals, selection: { channel } = {} } = document.traces[at];
  if (signals === undefined) return document;
  const slices = signals.labels.map((_, slice) => ({
    ...data,
    name: sliceName(data.name, signals, slice + 1),
    signals: { axis: "", labels: [""], channels: signals.channels.map((own) => [own[slice]]) },
  }));
  const added = stored(document.traces, slices).map((trace) =>
    withSelection({ ...trace, choices }, { channel }),
  );
  const rest = removeTrace(document, id);
  return { ...rest, mode: "automatic", traces: rest.traces.toSpliced(at, 0, ...added) };
}

/** Makes a simulated signal the data that its model is fitted to. */
export function adoptSimulation(document: DeerDocument, data: TraceData): DeerDocument {
  const { composition, traces } = document;
  if (!isSimulation(composition)) return document;
  const [trace] = stored(traces, [data]);
  const [member] = composition.members;
  const settings = { ...member.settings, timeUnit: "us", tmin: data.t[0] } as const;
  return {
    ...document,
    traces: [...traces, trace],
    composition: { ...composition, members: [{ ...member, trace: trace.id, settings }] },
  };
}

export function withModelSettings(composition: Composition, change: ModelSettings): Composition {
  return { ...composition, settings: { ...composition.settings, ...change } };
}

const axisOf = ({ timeUnit, tmin, experiment }: TraceSettings): string =>
  String([timeUnit, tmin, experiment?.name, experiment?.delays]);

/** Starts and bounds of refocusing times would hold a pathway where it used to be. Fixed values and ties stay. */
function withoutOldTimes(parameters: SettingsByName): SettingsByName {
  const isOutdated = ([name, { fixed, tie, link }]: [string, SettingsByName[string]]): boolean =>
    /^reftime\d*$/.test(name) && !fixed && !tie && !link;
  return Object.fromEntries(Object.entries(parameters).filter((entry) => !isOutdated(entry)));
}

/** Changes the member at a position or, with null, all of them. */
export function withTraceSettings(
  composition: Composition,
  position: number | null,
  change: TraceSettings,
): Composition {
  let { parameters } = composition;
  const members = composition.members.map((member, at) => {
    if (position !== null && at !== position) return member;
    const settings = { ...member.settings, ...change };
    if (axisOf(settings) === axisOf(member.settings)) return { ...member, settings };
    if (position === null || composition.members.length === 1) parameters = withoutOldTimes(parameters);
    return { ...member, settings, parameters: withoutOldTimes(member.parameters) };
  });
  return { ...composition, members, parameters };
}

export function withCandidate(composition: Composition, { change }: Candidate): Composition {
  if ("distribution" in change) return withModelSettings(composition, change);
  const members = composition.members.map((member) => {
    const { experiment } = member.settings;
    return experiment
      ? { ...member, settings: { ...member.settings, experiment: { ...experiment, ...change } } }
      : member;
  });
  return { ...composition, members };
}
