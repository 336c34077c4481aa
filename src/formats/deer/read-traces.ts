import { InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import type { ReadOptions } from "../read-options.ts";
import { readTable } from "../read-table.ts";
import { hasAxisFile, readBes3t } from "./bruker.ts";
import {
  type BrukerPart,
  brukerPartOf,
  isBrukerName,
  partnerName,
  withoutExtension,
} from "./bruker-names.ts";
import { Descriptor } from "./descriptor.ts";
import type { LoadedTrace, TraceFile } from "./loaded-trace.ts";
import { traceOfTable } from "./table-trace.ts";

export type { LoadedTrace, TraceFile };

export interface TraceReading {
  traces: LoadedTrace[];
  /** Every Bruker file that cannot be read without the files it `needs`. */
  waiting: { name: string; needs: string[] }[];
  /** The message names the file. */
  failures: { name: string; message: string }[];
}

function groupBy(files: readonly TraceFile[], keyOf: (file: TraceFile) => unknown): TraceFile[][] {
  const groups = new Map<unknown, TraceFile[]>();
  for (const file of files) groups.set(keyOf(file), [...(groups.get(keyOf(file)) ?? []), file]);
  return [...groups.values()];
}

const partOf = ({ name }: TraceFile): BrukerPart | undefined => brukerPartOf(name);

/** The files of each measurement. Letter case tells measurements apart only where it has to. */
function measurements(files: readonly TraceFile[]): TraceFile[][] {
  return groupBy(files, (file) =>
    isBrukerName(file.name) ? withoutExtension(file.name).toLowerCase() : file,
  ).flatMap((group) =>
    groupBy(group, partOf).length < group.length
      ? groupBy(group, ({ name }) => withoutExtension(name))
      : [group],
  );
}

/** Of two different files with one name, either could be the partner. */
function onlyFile(group: readonly TraceFile[], part: BrukerPart): TraceFile | undefined {
  const [file, ...others] = group.filter((candidate) => partOf(candidate) === part);
  const differs = ({ bytes }: TraceFile): boolean =>
    bytes.length !== file.bytes.length || bytes.some((byte, i) => byte !== file.bytes[i]);
  if (!others.some(differs)) return file;
  const message = `Two different files are called ${file.name}. Open them one after the other, or rename one pair.`;
  throw new InputError("duplicate-file", message, { file: file.name });
}

/** The trace, or the parts that are missing. */
function readMeasurement(group: readonly TraceFile[]): LoadedTrace | BrukerPart[] {
  const parts = ["DSC", "DTA", "XGF"] as const;
  const files = parts.map((part) => onlyFile(group, part));
  const [description, data, axis] = files;
  const descriptor = description && new Descriptor(description);
  const needed = parts.slice(0, descriptor && hasAxisFile(descriptor) ? 3 : 2);
  const missing = needed.filter((_, k) => files[k] === undefined);
  return descriptor && data && missing.length === 0 ? readBes3t(descriptor, data, axis) : missing;
}

/** Reads Bruker measurements and text tables, in the order given. A bad file stops no other. */
export function readTraces(files: readonly TraceFile[], options: ReadOptions = {}): TraceReading {
  const reading: TraceReading = { traces: [], waiting: [], failures: [] };
  for (const group of measurements(files)) {
    const [first] = group;
    try {
      const outcome = isBrukerName(first.name)
        ? readMeasurement(group)
        : traceOfTable(readTable(first.bytes, { ...options, name: first.name }));
      if (!Array.isArray(outcome)) reading.traces.push(outcome);
      else
        for (const { name } of group)
          reading.waiting.push({ name, needs: outcome.map((part) => partnerName(name, part)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.failures.push({ name: error.place.file ?? first.name, message: error.message });
    }
  }
  return reading;
}

function describeWaiting({ name, needs }: TraceReading["waiting"][number]): string {
  return `${name} cannot be read without ${listed(needs)}, which ${needs.length > 1 ? "are" : "is"} missing.`;
}

/** The one trace that these files hold. Anything else throws an `InputError`. */
export function readTrace(files: readonly TraceFile[], options: ReadOptions = {}): LoadedTrace {
  const { traces, waiting, failures } = readTraces(files, options);
  if (failures.length > 0) throw new InputError("bad-trace", failures[0].message, { file: failures[0].name });
  if (waiting.length > 0)
    throw new InputError("missing-partner", describeWaiting(waiting[0]), { file: waiting[0].name });
  if (traces.length === 1) return traces[0];
  throw new InputError("invalid", `The files hold ${traces.length} traces, but one was expected.`);
}
