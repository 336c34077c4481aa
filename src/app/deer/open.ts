import { listed } from "../../base/words.ts";
import type { TraceReading } from "../../formats/deer/read-traces.ts";
import type { Source } from "../../formats/stream/source.ts";
import { EMPTY_DEER_DOCUMENT } from "../../session/deer/document.ts";
import { addTraces } from "../../session/deer/edit.ts";
import { OPEN_TOPIC, runOpening } from "../files/opening.ts";
import { engine } from "../jobs/engine.ts";
import { nameOfFiles } from "../notices/reading.ts";
import { dismiss, notify, type Tone } from "../notices/store.ts";
import { withoutAdvice } from "../tables/wording.ts";
import { withOtherTables } from "./other-tables.ts";
import { edit, editWithUndo, useDeerDocument, useSelection } from "./store.ts";

const MOST_SHOWN = 3;

/** Spectrometers' files whose partners have not come yet. */
let held: readonly Source[] = [];
/** Drops are read in turn, or a quick second one would miss its partner. */
let queue = Promise.resolve();

function notifyOfAll(topic: string, tone: Tone, sentences: readonly string[]): void {
  const more = sentences.length > MOST_SHOWN ? [`There are ${sentences.length - MOST_SHOWN} more.`] : [];
  if (sentences.length === 0) dismiss(topic);
  else notify(topic, { tone, text: [...sentences.slice(0, MOST_SHOWN), ...more].join(" ") });
}

function describeWaiting({ name, needs }: TraceReading["waiting"][number]): string {
  return `${name} is waiting for ${listed(needs)}: drop ${needs.length > 1 ? "those" : "that"} too.`;
}

const textOf = ({ message }: { readonly message: string }): string => withoutAdvice(message);

function take({ traces, waiting, failures }: TraceReading): void {
  const warnings = traces.flatMap((trace) => trace.warnings);
  notifyOfAll("partner", "info", waiting.map(describeWaiting));
  notifyOfAll(OPEN_TOPIC, "error", failures.map(textOf));
  notifyOfAll("read", "warning", warnings.map(textOf));
  if (traces.length === 0) return;
  const measured = traces.map(({ warnings, ...data }) => data);
  edit((document) => addTraces(document, measured));
  useSelection.setState({
    id: useDeerDocument.getState().traces.at(-traces.length)?.id,
    overview: traces.length > 1,
  });
}

function read(fresh: readonly Source[]): Promise<void> {
  const sources = [...held.filter(({ name }) => !fresh.some((source) => source.name === name)), ...fresh];
  return runOpening(nameOfFiles(sources), async (control) => {
    control.signal.addEventListener("abort", () => dismiss(OPEN_TOPIC));
    const reading = await engine.run("readTraces", { sources }, control);
    held = sources.filter(({ name }) => reading.waiting.some((file) => file.name === name));
    take(await withOtherTables(reading, sources, control.signal));
  });
}

/** Adds to the traces that are open. */
export function open(sources: readonly Source[]): Promise<void> {
  if (sources.length > 0) queue = queue.then(() => read(sources));
  return queue;
}

export function startOver(): void {
  held = [];
  dismiss("partner");
  editWithUndo("The DEER workspace was cleared.", () => EMPTY_DEER_DOCUMENT);
}
