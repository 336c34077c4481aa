import { InputError } from "../../base/errors.ts";
import type { CurveJob } from "../../curves/job.ts";
import { checkInput } from "../../curves/no-input.ts";
import { type CurveDocument, type DatasetChoice, modelOf, modeOf } from "../../session/document.ts";
import { componentsOf } from "../../session/edit-model.ts";
import { jobOf } from "../../session/job.ts";
import { type Declared, declaredNames, type Layout, layoutOf } from "../../session/layout.ts";
import { orInputError } from "../../session/refusal.ts";
import { withoutHalfTyped } from "./half-typed.ts";
import { asIfWhole, type FileRequest, fileRequestOf } from "./large/request.ts";
import { rowsToType } from "./too-few-rows.ts";

export interface FitRequest {
  readonly mode: CurveDocument["mode"];
  readonly job: CurveJob;
  /** In the order of the job's datasets. */
  readonly datasets: readonly DatasetChoice[];
  /** If there is one, the job's rows are only a sample of this file, and the file is what is fitted. */
  readonly file?: FileRequest;
}

/** What a document asks for. */
export interface Plan {
  /** Those of the last models that could be read, so that the table holds still during typing. */
  readonly declared: Declared;
  readonly layout: Layout;
  readonly request: FitRequest | null;
  /** Why the settings make no job. */
  readonly error: InputError | null;
  /** A formula that can be read, but has no input. */
  readonly formulaError?: InputError;
  /** When there is no job, what the user should do. */
  readonly waitingFor: string;
}

export function planFit(document: CurveDocument, earlier: Declared = []): Plan {
  const { datasets } = document;
  const waiting = (waitingFor: string, declared: Declared): Plan => ({
    declared,
    layout: layoutOf(document, declared),
    request: null,
    error: null,
    waitingFor,
  });
  if (datasets.length === 0) return waiting("Open a table.", []);
  const withoutModel = datasets.find((dataset) => componentsOf(modelOf(document, dataset)).length === 0);
  if (withoutModel !== undefined) {
    if (document.tables[withoutModel.table].rowCount === 0)
      return waiting("Type or paste points in the sheet.", []);
    return waiting(
      `Type a formula or pick a model to fit ${withoutModel.model === null ? "the data" : withoutModel.name}.`,
      [],
    );
  }
  const declared = orInputError(() => declaredNames(document));
  if (declared instanceof InputError) {
    return waiting(
      `Correct the formula to fit again. ${declared.message}`,
      datasets.map((dataset, at) =>
        withoutHalfTyped(earlier[at] ?? new Map(), componentsOf(modelOf(document, dataset)).join(" ")),
      ),
    );
  }
  const plan = waiting("", declared);
  const toType = rowsToType(document, plan.layout);
  if (toType !== undefined) return { ...plan, waitingFor: toType };
  const file = orInputError(() => fileRequestOf(document));
  if (file instanceof InputError) return { ...plan, error: file, waitingFor: file.message };
  const job = orInputError(() => jobOf(asIfWhole(document), plan.layout));
  if (job instanceof InputError) return { ...plan, error: job, waitingFor: job.message };
  const formulaError = orInputError(() => checkInput({ job }));
  if (formulaError instanceof InputError)
    return { ...plan, formulaError, waitingFor: `Correct the formula to fit again. ${formulaError.message}` };
  return { ...plan, request: { mode: modeOf(document), job, datasets, file } };
}
