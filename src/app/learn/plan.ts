import { create } from "zustand";
import { InputError } from "../../base/errors.ts";
import { Graph } from "../../formula/graph.ts";
import type { TrainJob } from "../../learn/job.ts";
import { lossNode } from "../../learn/losses.ts";
import { buildModel, shapesOf } from "../../learn/model.ts";
import { checkTrainJob } from "../../learn/schema.ts";
import type { Layout } from "../../learn/tensors.ts";
import type { LearnDocument } from "../../session/learn/document.ts";
import { trainJobOf, usedStarts } from "../../session/learn/job.ts";
import { orInputError } from "../../session/refusal.ts";
import { useLearnDocument } from "./store.ts";

/** What a document asks for. Each error is shown where it can be put right. */
export interface Plan {
  readonly job: TrainJob | null;
  readonly layout: Layout;
  readonly formulaError: InputError | null;
  readonly lossError: InputError | null;
  readonly error: InputError | null;
}

const refusalIn = (outcome: unknown): InputError | null => (outcome instanceof InputError ? outcome : null);

function layoutOf(document: LearnDocument): Layout {
  const { formula, features } = document;
  if (formula.trim() === "" || features.length === 0) return [];
  return buildModel({ formula, featureCount: features.length, shapes: shapesOf(usedStarts(document)) })
    .layout;
}

function checkLoss(loss = "mse"): void {
  const graph = new Graph();
  lossNode(graph, loss, 1, graph.input("p"), graph.input("y"));
}

function checkedJob(document: LearnDocument): TrainJob {
  const job = trainJobOf(document);
  checkTrainJob(job);
  return job;
}

function planOf(document: LearnDocument): Plan {
  const layout = orInputError(() => layoutOf(document));
  const formulaError = refusalIn(layout);
  const lossError = refusalIn(orInputError(() => checkLoss(document.options.loss)));
  const job = formulaError || lossError ? null : orInputError(() => checkedJob(document));
  return {
    job: job instanceof InputError ? null : job,
    layout: layout instanceof InputError ? [] : layout,
    formulaError,
    lossError,
    error: refusalIn(job),
  };
}

export const usePlan = create<Plan>(() => planOf(useLearnDocument.getState()));
useLearnDocument.subscribe((document) => usePlan.setState(planOf(document)));
