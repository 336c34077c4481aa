import type { Outcome } from "../outcome.ts";

/** What each chart is called, on the screen and in the export dialog, which finds a chart's figure by it. */
export const TITLES = {
  loss: "Loss",
  model: ({ document }: Outcome): string =>
    document.task === "classification" && document.features.length === 2
      ? "Decision surface"
      : "Data and model",
  quality: ({ result }: Outcome): string =>
    result.trained.classes ? "ROC curve" : "Predicted against observed",
};
