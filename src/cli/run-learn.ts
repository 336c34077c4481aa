import type { Warning } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import type { TrainResult } from "../learn/result.ts";
import { trainModel } from "../learn/train.ts";
import { learnOn } from "../session/apply/learn.ts";
import type { LearnPart } from "../session/file/session.ts";
import { reviveTraining, trainedDocument } from "../session/file/training.ts";
import { asksSameTraining } from "../session/learn/document.ts";
import { trainJobOf } from "../session/learn/job.ts";
import { numberText } from "./estimate-text.ts";
import { inputErrorOf } from "./input-error.ts";
import { formatTraining } from "./learn/report.ts";
import { noData, type Outcome, type RunKind, type Running, refused } from "./run-kind.ts";
import { warningsCell } from "./terminal.ts";

function cellsOf({ status, statistics, validation, trained, warnings }: TrainResult): string[] {
  if (status !== "converged") return ["NOT CONVERGED"];
  const score = trained.classes ? "accuracy" : "R²";
  return [
    status,
    `objective = ${numberText(statistics.objective)}`,
    `${score} = ${numberText(statistics.score)}`,
    ...(validation ? [`held-out ${score} = ${numberText(validation.score)}`] : []),
    ...(warnings.length > 0 ? [warningsCell(warnings)] : []),
  ];
}

function outcomeOf(dataset: string, trained: TrainResult, warnings: readonly Warning[]): Outcome {
  const result = { ...warned(trained, warnings), predictions: undefined, state: undefined };
  return { dataset, result, cells: cellsOf(result), report: (): string => formatTraining(result) };
}

export function runLearn({ document, training }: LearnPart): RunKind {
  async function applyTo(file: string, { readTable, context }: Running): Promise<Outcome> {
    const applied = learnOn(document, await readTable(file));
    return outcomeOf(file, await trainModel(trainJobOf(applied.document), context), applied.warnings);
  }
  return {
    /** A finished model is scored, a paused run is finished, and anything else is trained from the start. */
    async again({ context }: Running): ReturnType<RunKind["again"]> {
      const { table } = document;
      if (table === null) throw noData();
      const current =
        training && asksSameTraining(trainedDocument(document, training), document) ? training : null;
      const { result, difference } = current?.ending
        ? await reviveTraining(document, current, (job) => trainModel(job, context))
        : {
            result: await trainModel({ ...trainJobOf(document), resume: current?.state }, context),
            difference: undefined,
          };
      return { outcomes: [outcomeOf(table.name, result, table.warnings)], difference };
    },
    async *apply(files: readonly string[], running: Running): AsyncIterable<Outcome> {
      for (const file of files)
        yield await applyTo(file, running).catch((error) => refused(file, inputErrorOf(error)));
    },
  };
}
