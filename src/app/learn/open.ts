import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { hasEnding } from "../../formats/registry.ts";
import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import type { Tensors } from "../../learn/job.ts";
import type { TrainedModel } from "../../learn/result.ts";
import { learnOn } from "../../session/apply/learn.ts";
import { columnNamed, hasColumns, requireColumns } from "../../session/learn/columns.ts";
import { EMPTY_LEARN_DOCUMENT, type LearnDocument } from "../../session/learn/document.ts";
import { chosenNames, withOptions, withTable } from "../../session/learn/edit.ts";
import { usedStarts } from "../../session/learn/job.ts";
import { isModel } from "../files/is-model.ts";
import { OPEN_TOPIC, reportFailure, runOpening } from "../files/opening.ts";
import { engine } from "../jobs/engine.ts";
import { messageOf } from "../notices/Message.tsx";
import { dismiss, notify } from "../notices/store.ts";
import { offerUses } from "../session/dialogs.ts";
import { inNewSession } from "../session/leave.ts";
import { usesInCopy } from "../session/uses.ts";
import { previewActions } from "../tables/preview-actions.ts";
import { readAsking } from "../tables/read.ts";
import { predictOn, predictWith, usePredicting } from "./predict/store.ts";
import { edit, editWithUndo, showTab, update, useLearnDocument, useTab } from "./store.ts";
import { useTraining } from "./training.ts";

/** Drops are read in turn, since what a table is for depends on a model dropped before it. */
let queue = Promise.resolve();

function isForPredicting(table: Table): boolean {
  const document = useLearnDocument.getState();
  const { outcome } = useTraining.getState();
  const trained = outcome?.document.table === document.table ? outcome.result.trained : undefined;
  const hasModel = usePredicting.getState().model !== null || trained !== undefined;
  if (hasModel && (useTab.getState() === "Predict" || document.table === null)) return true;
  return (
    trained !== undefined && hasColumns(table, trained.features) && columnNamed(table, trained.target) < 0
  );
}

function replaceWith(text: string, change: () => LearnDocument): void {
  editWithUndo(text, change);
  showTab("Training");
}

function offerUsesOf(document: LearnDocument, table: Table): void {
  const fresh = withTable(EMPTY_LEARN_DOCUMENT, table);
  const { apply, afresh } = usesInCopy(table.name, replaceWith, {
    apply: () => learnOn(document, table),
    modelOnly: () => withTable(document, table),
    afresh: () => fresh,
  });
  const validation = {
    label: "Add it for validation",
    about: "Its rows are held out, to score the model on.",
    run: (): void => validateOn(table),
  };
  const prediction = {
    label: "Predict on it",
    about: "With the model as it is trained now.",
    run: (): void => predictOn(table),
  };
  const others = useTraining.getState().outcome === null ? [validation] : [validation, prediction];
  offerUses(table.name, [...apply, ...(hasColumns(table, chosenNames(document)) ? others : []), afresh]);
}

export function learnFrom(table: Table): void {
  const document = useLearnDocument.getState();
  if (document.table !== null) offerUsesOf(document, table);
  else {
    edit(() => withTable(document, table));
    dismiss("undo");
    showTab("Training");
  }
}

/** An example is work of its own, and takes nothing from what is open. */
export function startExample(example: LearnDocument, then: () => void): void {
  const { table, formula } = useLearnDocument.getState();
  if (table === null && formula === "") {
    edit(() => example);
    showTab("Training");
    then();
    return;
  }
  inNewSession((note) => {
    replaceWith(`The example is open in a new session.${note}`, () => example);
    then();
  });
}

export function validateOn(table: Table): void {
  requireColumns(table, chosenNames(useLearnDocument.getState()));
  update({ validationTable: table });
}

function takeTable(table: Table): void {
  if (isForPredicting(table)) predictOn(table);
  else learnFrom(table);
}

/** The file's formula comes with its values, which mean nothing in another. */
export function startFromModel(name: string, { model, parameters, scaling }: TrainedModel): void {
  editWithUndo(`The formula and the starting values are now those of ${name}.`, (document) =>
    withOptions(
      { ...document, template: null, formula: String(model), start: parameters },
      { standardize: scaling !== undefined },
    ),
  );
  usePredicting.setState({ model: null });
  showTab("Parameters");
}

function startFromValues(name: string, start: Tensors): void {
  const document = useLearnDocument.getState();
  const used = Object.keys(document.table === null ? start : usedStarts({ ...document, start }));
  const unused = Object.keys(start).filter((key) => !used.includes(key));
  if (used.length === 0) {
    const message = `${name} has no parameter of this formula. It holds ${listed(unused) || "nothing"}.`;
    throw new InputError("unknown-parameter", message, { file: name });
  }
  const next = document.table === null ? " Now drop a table to learn from." : "";
  const left = unused.length > 0 ? ` The formula does not use ${listed(unused)}.` : "";
  editWithUndo(`${name} gave starting values for ${listed(used)}.${left}${next}`, () => ({
    ...document,
    start,
  }));
  showTab("Parameters");
}

async function openModel({ name, content }: Source, signal: AbortSignal): Promise<void> {
  const bytes = new Uint8Array(await new Blob([content]).arrayBuffer());
  if (hasEnding(name, "onnx")) {
    const about = await engine.run("inspectOnnx", { bytes }, { signal });
    predictWith({ name, ...about, source: { bytes } });
    return;
  }
  const { parameters, trained } = await engine.run("loadWeights", { bytes }, { signal });
  if (trained === undefined) startFromValues(name, parameters as Tensors);
  else predictWith({ name, features: trained.features, classes: trained.classes, source: { trained } });
}

function read(source: Source, holdsModel: boolean, take: (table: Table) => void): Promise<void> {
  const { name } = source;
  const onFailure = (error: unknown): void => {
    const message = messageOf(error);
    reportFailure(
      message.includes(name) ? message : `${name}: ${message}`,
      previewActions(error, source, take),
    );
  };
  const readSource = async (control: Required<Control>): Promise<void> => {
    if (holdsModel) await openModel(source, control.signal);
    else take(await readAsking(source, control));
  };
  return runOpening(name, readSource, { onFailure });
}

async function readAll(sources: readonly Source[], take: (table: Table) => void): Promise<void> {
  const words = useLearnDocument.getState().formula.split(/[^\p{L}\p{N}_]+/u);
  const parameters = words.filter((word) => !/^(x\d*|y)$/.test(word));
  const areModels = await Promise.all(sources.map((source) => isModel(source, parameters)));
  const tables = sources.filter((_, at) => !areModels[at]);
  if (tables.length > 1) {
    notify(OPEN_TOPIC, {
      tone: "warning",
      text: `Learning takes one table at a time: only ${tables[0].name} was read.`,
    });
  }
  for (const model of sources.filter((_, at) => areModels[at])) await read(model, true, take);
  if (tables.length > 0) await read(tables[0], false, take);
}

/** Opens any models, and then one table, which goes to `take`. */
export function open(sources: readonly Source[], take: (table: Table) => void = takeTable): Promise<void> {
  dismiss(OPEN_TOPIC);
  queue = queue.then(() => readAll(sources, take));
  return queue;
}

export function startOver(): void {
  inNewSession((note) => {
    usePredicting.setState({ model: null, table: null });
    editWithUndo(`The learning workspace was cleared.${note}`, () => EMPTY_LEARN_DOCUMENT);
  });
}
