import { stat } from "node:fs/promises";
import { InvalidArgumentError } from "commander";
import { InputError } from "../base/errors.ts";
import type { CurveJob } from "../curves/job.ts";
import { isComplexText } from "../curves/kinds/index.ts";
import type { CurveResult } from "../curves/result.ts";
import { estimateMemory, megabytes } from "../curves/stream/job.ts";
import { completeColumns } from "../formats/columns.ts";
import { fitLargeFile, openLargeFile } from "../formats/stream/fit-file.ts";
import type { LargeFile } from "../formats/stream/large-file.ts";
import { detectMemoryBudget } from "../library/memory.ts";
import { type Selection, toData, withWeights } from "./datasets.ts";
import { openSource } from "./disk.ts";
import { type FitFlags, toJob } from "./fit-job.ts";
import type { Host } from "./host.ts";
import { inputErrorOf } from "./input-error.ts";
import { namedColumns } from "./named-columns.ts";
import { withContext } from "./progress.ts";
import { readOptionsOf } from "./reader-flags.ts";

export interface Fitted {
  readonly job: CurveJob;
  readonly selections: readonly Selection[];
  readonly result: CurveResult;
  /** Further rows for the head of the report. */
  readonly notes?: string[][];
}

export interface Budget {
  readonly bytes: number;
  readonly isGiven: boolean;
}

export function budgetOf({ memory }: FitFlags): Budget {
  return { bytes: memory ?? detectMemoryBudget(), isGiven: memory !== undefined };
}

export function describeBudget({ bytes, isGiven }: Budget): string {
  return `${megabytes(bytes)} (${isGiven ? "set by --memory" : "chosen from the available memory"})`;
}

export function parseBytes(text: string): number {
  const [, amount, prefix = ""] = /^(\d+(?:\.\d+)?) ?([kmgt])(?:i?b)?$/i.exec(text) ?? [];
  if (!(Number(amount) > 0))
    throw new InvalidArgumentError("Expected a size with its unit, such as 512MB or 2GB.");
  return Number(amount) * 1024 ** (1 + "kmgt".indexOf(prefix.toLowerCase()));
}

/** Why the rows must all be in memory, if they must. */
function obstacleOf(files: readonly string[], file: LargeFile, flags: FitFlags): string | undefined {
  const obstacles = {
    "--each": flags.each,
    "--group": flags.group !== undefined,
    "--exclude-lines": flags.excludeLines,
    "--sigma-x": flags.sigmaX,
    "--response": flags.response,
    "--curves": flags.curves,
    "a complex model": flags.yImag ?? flags.yPhase ?? flags.model?.some((text) => isComplexText(text, true)),
    "a fit of several files": files.length > 1,
  };
  const named = Object.entries(obstacles).find(([, applies]) => applies)?.[0];
  const isMany = (): boolean =>
    [flags.y, flags.sigma].some((names) => namedColumns(file.head, names).length > 1);
  return named ?? (isMany() ? "a fit of several columns" : undefined);
}

/** A cell takes a byte of the file or more, so smaller files need no closer look. */
const MOST_PER_BYTE = estimateMemory(1, 2);

/** The file to fit in passes, if it is over the budget. What cannot stream is refused only under a budget that was given. */
export async function fileToStream(
  files: readonly string[],
  flags: FitFlags,
  budget: Budget,
  { signal, err }: Host,
): Promise<LargeFile | undefined> {
  const statuses = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  if (MOST_PER_BYTE * statuses.reduce((sum, status) => sum + (status?.size ?? 0), 0) <= budget.bytes)
    return undefined;
  let needed = 0;
  for (const name of files.filter((_, index) => statuses[index]?.isFile())) {
    // A bad file is reported when it is read.
    const file = await openSource(name, signal)
      .then((source) =>
        openLargeFile(source, { ...readOptionsOf(flags), name, deferDoubts: true, needsX: true }),
      )
      .catch((error) => void inputErrorOf(error));
    needed += file ? estimateMemory(file.rows, file.head.columns.length) : 0;
    if (file === undefined || needed <= budget.bytes) continue;
    const obstacle = obstacleOf(files, file, flags);
    if (obstacle === undefined) return file;
    const message = `The data need ${megabytes(needed)} or more, which is over the budget of ${describeBudget(budget)}, and ${obstacle} needs them all in memory.`;
    if (budget.isGiven) throw new InputError("limit", message, { file: name });
    err(`Warning: ${message}\n`);
    break;
  }
  return undefined;
}

export async function fitInPasses(
  file: LargeFile,
  flags: FitFlags,
  budget: Budget,
  host: Host,
): Promise<Fitted> {
  const { head } = file;
  const [[y], [sigma]] = [namedColumns(head, flags.y), namedColumns(head, flags.sigma)];
  const roles = { ...completeColumns(head, { x: flags.x && namedColumns(head, flags.x), y, sigma }), sigma };
  const selection = { name: head.name, table: head, ...roles };
  const job = toJob(withWeights([toData(selection, flags)], flags), flags);
  const { version, kind, datasets, ...settings } = job;
  const [{ model, xName, weighting, weight, excludeRanges }] = datasets;
  const stream = { ...settings, model, xName, weighting, weight, excludeRanges, memoryBudget: budget.bytes };
  const { result, lastLine } = await withContext(host, (context) =>
    fitLargeFile(file, roles, stream, context),
  );
  const reading = result.memory.streamed ? "again for each pass" : "once";
  return {
    job,
    result,
    notes: [["Memory", `Read ${reading}, with a budget of ${describeBudget(budget)}`]],
    selections: [{ ...selection, table: { ...head, lines: Int32Array.of(head.lines[0], lastLine) } }],
  };
}
