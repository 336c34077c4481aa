import type { Control } from "../base/control.ts";
import { type InputError, refusalOf, type Warning } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import { type BriefFit, fitEachBriefly } from "../curves/batch/each.ts";
import type { Refusal } from "../curves/each.ts";
import { fitEachCurve } from "../curves/each.ts";
import type { CurveResult } from "../curves/result.ts";
import { curvesCsv } from "./curves-csv.ts";
import { type Data, withWeights } from "./datasets.ts";
import { saveFile } from "./disk.ts";
import { formatEach } from "./each-report.ts";
import { flagsFor, type Part, partsOf } from "./fit-groups.ts";
import { type FitFlags, toJob } from "./fit-job.ts";
import { type Host, worstExit } from "./host.ts";
import { inputErrorOf } from "./input-error.ts";
import { withContext } from "./progress.ts";
import { printableJson, refusalLine } from "./terminal.ts";

type Attempt = (BriefFit & Pick<CurveResult, "plots">) | Refusal;

/** A dataset, or the place of one that could not be read. */
interface Slot {
  readonly data: Data;
  readonly warnings: readonly Warning[];
  readonly error?: InputError;
}

/** A bad file keeps the places of its datasets, so that `a@3` and the third `--model` keep their meaning. */
async function loadSlots(files: readonly string[], flags: FitFlags, control: Control): Promise<Slot[]> {
  const loaded: (Part[] | InputError)[] = [];
  for (const file of files)
    loaded.push(await partsOf(file, flagsFor(files, loaded.length, flags), control).catch(inputErrorOf));
  control.signal?.throwIfAborted();
  const typical = loaded.find((entry) => Array.isArray(entry));
  const { table, x: columns = [0] } = typical?.[0].selection ?? {};
  const x = columns.map(() => []);
  const xName = table?.columns[columns[0]].name;
  const failed = (name: string, error: InputError): Slot => ({
    data: { name, x, xName, y: [] },
    warnings: [],
    error,
  });
  const slotOf = ({ selection, data }: Part): Slot => {
    try {
      return { data: data(), warnings: selection.table.warnings };
    } catch (error) {
      return failed(selection.name, inputErrorOf(error));
    }
  };
  return loaded.flatMap((entry, index) =>
    Array.isArray(entry)
      ? entry.map(slotOf)
      : Array.from({ length: typical?.length ?? 1 }, () => failed(files[index], entry)),
  );
}

function outcomeOf({ error, warnings }: Slot, attempt: Attempt): Attempt {
  if (error) return refusalOf(error);
  return attempt.status === "error" ? attempt : warned(attempt, warnings);
}

/** The place of a file that could not be read must suit the model too. */
const asComplex = (data: Data): Data => ((data.yImag ?? data.yPhase) ? data : { ...data, yImag: data.y });

/** Fits every dataset that can be fitted, and returns the worst exit code. */
export async function fitOneByOne(files: readonly string[], flags: FitFlags, host: Host): Promise<number> {
  const slots = await withContext(host, (control) => loadSlots(files, flags, control));
  const data = slots.map((slot) => slot.data);
  const isComplex = data.some(({ yImag, yPhase }) => yImag ?? yPhase);
  // A batch gives neither whole results nor curves, and fits one column at a time.
  const fitEach = flags.json || flags.csv !== undefined || isComplex ? fitEachCurve : fitEachBriefly;
  const attempts = slots.every(({ error }) => error)
    ? []
    : await withContext<Attempt[]>(host, (context) =>
        fitEach(toJob(withWeights(isComplex ? data.map(asComplex) : data, flags), flags), context),
      );
  const outcomes = slots.map((slot, index) => ({
    dataset: slot.data.name as string,
    ...outcomeOf(slot, attempts[index]),
  }));
  const { lines, notes } = formatEach(outcomes);
  const hidden = flags.curves ? {} : { plots: undefined };
  const printed = flags.json ? outcomes.map((outcome) => printableJson({ ...outcome, ...hidden }, 0)) : lines;
  host.out(`${printed.join("\n")}\n`);
  for (const note of flags.json ? [] : notes) host.err(`${note}\n`);
  for (const outcome of outcomes)
    if (outcome.status === "error") host.err(refusalLine(outcome.dataset, outcome));
  if (flags.csv !== undefined) {
    const plots = outcomes.flatMap((outcome) =>
      (isComplex ? [0, 1] : [0]).map((part) =>
        outcome.status === "converged" ? outcome.plots?.[part] : undefined,
      ),
    );
    await saveFile(flags.csv, curvesCsv(plots), files);
  }
  return worstExit(outcomes);
}
