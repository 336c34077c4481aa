import type { Context } from "../backends/context.ts";
import type { Warning } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import { type Attempt, fitEachCurve } from "../curves/each.ts";
import { fitCurves } from "../curves/fit.ts";
import { withAxisOf } from "../formats/axis.ts";
import { curvesOn } from "../session/apply/curves.ts";
import { groupOf } from "../session/apply/groups.ts";
import { type CurveDocument, modeOf } from "../session/document.ts";
import { differenceOf, recordFit } from "../session/file/recorded.ts";
import type { FitPart } from "../session/file/session.ts";
import { datasetOf, jobOf } from "../session/job.ts";
import { concentrationsOf, concentrationTexts } from "../session/plate/concentrations.ts";
import { formatEach } from "./each-report.ts";
import { formatFit } from "./fit-report.ts";
import { inputErrorOf } from "./input-error.ts";
import { noData, type Outcome, type RunKind, type Running, refused } from "./run-kind.ts";
import { alignColumns } from "./terminal.ts";

async function fitDocument(document: CurveDocument, context: Context): Promise<Attempt[]> {
  const job = jobOf(document);
  return modeOf(document) === "each" ? fitEachCurve(job, context) : [await fitCurves(job, context)];
}

function outcomesOf(
  document: CurveDocument,
  attempts: readonly Attempt[],
  warnings: readonly Warning[],
): Outcome[] {
  const { tables, datasets } = document;
  return attempts.map((attempt, at) => {
    const own = attempts.length > 1 ? [datasets[at]] : datasets;
    const table = tables[own[0].table];
    const isWholePlate = attempts.length === 1 && table.plate?.part !== undefined;
    const dataset = own.length > 1 || isWholePlate ? (groupOf(table)?.file ?? table.name) : own[0].name;
    if (attempt.status === "error") return refused(dataset, attempt.error);
    const result = { ...warned(attempt, warnings), plots: undefined };
    const selections = own.map((choice) => ({
      ...choice,
      table: tables[choice.table],
      sigma: choice.sigma ?? undefined,
    }));
    const data = own.map((choice) => datasetOf(document, choice));
    const cells = formatEach([{ ...result, dataset: "" }]).lines.map((line) => line.trim());
    const plates = own
      .map((choice, index) => concentrationsOf(document, choice, attempt, index))
      .filter(({ length }) => length > 0);
    const unknowns = plates.map((samples) => concentrationTexts(samples, result.level));
    for (const [name, , value, , flags] of unknowns.flatMap((rows) => rows.slice(1)))
      cells.push(`${name}: ${value}${flags && ` (${flags})`}`);
    const report = (): string =>
      [
        formatFit(result, data, selections, false),
        ...unknowns.map((rows) => alignColumns(rows).join("\n")),
      ].join("\n\n");
    return {
      dataset,
      result: { ...result, ...(plates.length > 0 && { concentrations: plates.flat() }) },
      cells,
      report,
    };
  });
}

export function runCurves({ document, results }: FitPart<CurveDocument>): RunKind {
  async function applyTo(file: string, { readTable, context }: Running): Promise<Outcome[]> {
    const applied = curvesOn(
      document,
      withAxisOf(document.tables[document.datasets[0]?.table], await readTable(file)),
    );
    return outcomesOf(applied.document, await fitDocument(applied.document, context), applied.warnings);
  }
  return {
    async again({ context }: Running): ReturnType<RunKind["again"]> {
      if (document.datasets.length === 0) throw noData();
      const attempts = await fitDocument(document, context);
      const warnings = document.tables.flatMap((table) => table.warnings);
      return {
        outcomes: outcomesOf(document, attempts, attempts.length > 1 ? [] : warnings),
        difference: results ? differenceOf(results, attempts.map(recordFit)) : undefined,
      };
    },
    async *apply(files: readonly string[], running: Running): AsyncIterable<Outcome> {
      for (const file of files)
        yield* await applyTo(file, running).catch((error) => [refused(file, inputErrorOf(error))]);
    },
  };
}
