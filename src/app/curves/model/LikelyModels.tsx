import { type ReactElement, useMemo, useState } from "react";
import { findModel, splitModels } from "../../../curves/catalogue/index.ts";
import type { Dataset } from "../../../curves/job.ts";
import { modelOf } from "../../../session/document.ts";
import { componentsOf } from "../../../session/edit-model.ts";
import { datasetOf } from "../../../session/job.ts";
import { engine } from "../../jobs/engine.ts";
import { Explained } from "../../results/Explained.tsx";
import { useTask } from "../../shell/use-task.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { chooseModel, titleOf } from "./choose.ts";
import { type Fitted, likeliest, quickRanking, widestRangeOf } from "./likely.ts";
import { Thumbnail } from "./Thumbnail.tsx";

/** Lets the plot appear first, and spares the datasets that the arrow keys only pass. */
const DELAY_MILLISECONDS = 250;
const MEANING =
  "The simplest catalogue models that follow these points, from a quick trial of them all. A close curve does not prove a mechanism: choose by what you measured.";

async function findLikely(dataset: Dataset, signal: AbortSignal): Promise<Fitted[]> {
  await new Promise((resolve) => setTimeout(resolve, DELAY_MILLISECONDS));
  signal.throwIfAborted();
  const request = quickRanking(dataset);
  return likeliest(request, await engine.run("rankModels", request, { signal }));
}

const missesShape = ({ result }: Fitted): boolean =>
  result.warnings.some(({ code }) => code === "residual-structure");

/** Offered while there is no model, and kept while the user tries them in turn. */
export function LikelyModels(): ReactElement | null {
  const document = useDocument();
  const selected = useSelectedDataset();
  const { tables, datasets, normalise } = document;
  const widestRange = useMemo(
    () => widestRangeOf({ tables, datasets, normalise }),
    [tables, datasets, normalise],
  );
  const choice = selected.model === null && widestRange?.model === null ? widestRange : selected;
  // biome-ignore lint/correctness/useExhaustiveDependencies: choosing a model must not start the trial again
  const dataset = useMemo(
    () => datasetOf(document, choice),
    [
      tables,
      choice.id,
      choice.x,
      choice.y,
      choice.sigma,
      choice.exclude,
      choice.excludeRanges,
      choice.replicates,
      normalise,
    ],
  );
  const [picked, setPicked] = useState<{ dataset: Dataset; model: string }>();
  const present = componentsOf(modelOf(document, choice)).join(" + ");
  const isTrying = picked?.dataset === dataset && picked.model === present;
  const isOffered = choice.x.length === 1 && !choice.complex && (present === "" || isTrying);
  const { result: models, error } = useTask(isOffered ? dataset : null, findLikely);
  // Data that no model can be fitted to are explained by the fit, once there is a model.
  if (!isOffered || error !== undefined || models?.length === 0) return null;

  const subject = datasets.length > 1 ? choice.name : "these data";
  function choose(model: string): void {
    setPicked({ dataset, model });
    chooseModel([model]);
  }
  return (
    <fieldset className="likely" aria-label="Likely models" aria-busy={models === undefined}>
      <p className="hint">
        {models === undefined ? (
          "Looking for likely models…"
        ) : (
          <Explained
            term={
              models.every(missesShape)
                ? `None fits ${subject} well. The nearest:`
                : `Likely models for ${subject}${choice === widestRange ? ", which varies most" : ""}`
            }
            meaning={MEANING}
          />
        )}
      </p>
      {models?.map(({ model }) => {
        const entry = findModel(splitModels(model)[0]);
        return (
          <button
            key={model}
            type="button"
            title={entry?.summary}
            aria-pressed={model === present}
            onClick={() => choose(model)}
          >
            {entry && <Thumbnail entry={entry} />}
            {titleOf(model)}
          </button>
        );
      })}
    </fieldset>
  );
}
