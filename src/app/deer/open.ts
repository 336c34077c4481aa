import { listed } from "../../base/words.ts";
import type { TraceReading } from "../../formats/deer/read-traces.ts";
import type { Source } from "../../formats/stream/source.ts";
import { deerOn } from "../../session/apply/deer.ts";
import { type DeerDocument, EMPTY_DEER_DOCUMENT } from "../../session/deer/document.ts";
import { addTraces, type NewTrace } from "../../session/deer/edit.ts";
import { OPEN_TOPIC, runOpening } from "../files/opening.ts";
import { engine } from "../jobs/engine.ts";
import { nameOfFiles } from "../notices/reading.ts";
import { dismiss, notify, type Tone } from "../notices/store.ts";
import { offerUses } from "../session/dialogs.ts";
import { inNewSession } from "../session/leave.ts";
import { usesInCopy } from "../session/uses.ts";
import { withoutAdvice } from "../tables/wording.ts";
import { withOtherTables } from "./other-tables.ts";
import { edit, editWithUndo, useDeerDocument, useSelection } from "./store.ts";

const MOST_SHOWN = 3;

/** Spectrometers' files whose partners have not come yet. */
let held: readonly Source[] = [];
/** Drops are read in turn, or a quick second one would miss its partner. */
let queue = Promise.resolve();

function notifyOfAll(topic: string, tone: Tone, sentences: readonly string[], lasts = false): void {
  const more = sentences.length > MOST_SHOWN ? [`There are ${sentences.length - MOST_SHOWN} more.`] : [];
  if (sentences.length === 0) dismiss(topic);
  else notify(topic, { tone, lasts, text: [...sentences.slice(0, MOST_SHOWN), ...more].join(" ") });
}

function describeWaiting({ name, needs }: TraceReading["waiting"][number]): string {
  return `${name} is waiting for ${listed(needs)}: drop ${needs.length > 1 ? "those" : "that"} too.`;
}

const textOf = ({ message }: { readonly message: string }): string => withoutAdvice(message);

type Take = (traces: readonly NewTrace[]) => void;

function showLast(count: number): void {
  useSelection.setState({ id: useDeerDocument.getState().traces.at(-count)?.id, overview: count > 1 });
}

function addToOpen(traces: readonly NewTrace[]): void {
  edit((document) => addTraces(document, traces));
  showLast(traces.length);
}

function offerUsesOf(document: DeerDocument, traces: readonly NewTrace[]): void {
  const name = traces.length > 1 ? `${traces.length} traces` : (traces[0].name ?? "the trace");
  const replace = (text: string, change: () => DeerDocument): void => {
    editWithUndo(text, change);
    showLast(traces.length);
  };
  const { apply, afresh } = usesInCopy(name, replace, {
    apply: () => deerOn(document, traces),
    afresh: () => addTraces(EMPTY_DEER_DOCUMENT, traces),
  });
  const addition = {
    label: "Add the data",
    about: "Beside the traces that are here, analysed automatically.",
    run: (): void => addToOpen(traces),
  };
  offerUses(name, [...apply, addition, afresh]);
}

function takeTraces(traces: readonly NewTrace[]): void {
  const document = useDeerDocument.getState();
  if (document.traces.length === 0 && document.mode === "automatic") addToOpen(traces);
  else offerUsesOf(document, traces);
}

function report({ traces, waiting, failures }: TraceReading): void {
  const warnings = traces.flatMap((trace) => trace.warnings);
  notifyOfAll("partner", "info", waiting.map(describeWaiting), true);
  notifyOfAll(OPEN_TOPIC, "error", failures.map(textOf));
  notifyOfAll("read", "warning", warnings.map(textOf));
}

function read(fresh: readonly Source[], take: Take): Promise<void> {
  const sources = [...held.filter(({ name }) => !fresh.some((source) => source.name === name)), ...fresh];
  return runOpening(nameOfFiles(sources), async (control) => {
    control.signal.addEventListener("abort", () => dismiss(OPEN_TOPIC));
    const reading = await engine.run("readTraces", { sources }, control);
    held = sources.filter(({ name }) => reading.waiting.some((file) => file.name === name));
    const all = await withOtherTables(reading, sources, control.signal);
    report(all);
    if (all.traces.length > 0) take(all.traces.map(({ warnings, ...data }) => data));
  });
}

export function open(sources: readonly Source[], take: Take = takeTraces): Promise<void> {
  if (sources.length > 0) queue = queue.then(() => read(sources, take));
  return queue;
}

export const add = (sources: readonly Source[]): Promise<void> => open(sources, addToOpen);

export function startOver(): void {
  held = [];
  dismiss("partner");
  inNewSession((note) => editWithUndo(`The DEER workspace was cleared.${note}`, () => EMPTY_DEER_DOCUMENT));
}
