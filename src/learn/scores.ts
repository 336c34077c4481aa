import { finiteOrNull } from "../inference/criteria.ts";
import { DEFAULT_THRESHOLD } from "./classes.ts";
import { scalingOf } from "./examples.ts";
import type { Scores, TrainedModel } from "./result.ts";

const MOST_ROC_POINTS = 500;

export function scoresOf(
  task: TrainedModel["task"],
  predicted: Float64Array,
  observed: Float64Array,
  loss: number,
): Scores {
  const score = task === "classification" ? classificationScores : regressionScores;
  return { rows: observed.length, loss, ...score(predicted, observed) };
}

function regressionScores(predicted: Float64Array, observed: Float64Array): Pick<Scores, "score" | "rmsd"> {
  const { offset } = scalingOf(observed);
  let [residual, total] = [0, 0];
  for (let i = 0; i < observed.length; i++) {
    residual += (observed[i] - predicted[i]) ** 2;
    total += (observed[i] - offset) ** 2;
  }
  return { score: finiteOrNull(1 - residual / total), rmsd: Math.sqrt(residual / observed.length) };
}

function classificationScores(
  predicted: Float64Array,
  observed: Float64Array,
): Pick<Scores, "score" | "confusion" | "auc" | "roc"> {
  const confusion: [[number, number], [number, number]] = [
    [0, 0],
    [0, 0],
  ];
  // A prediction that is not a number is wrong for either class.
  for (let i = 0; i < observed.length; i++) {
    const label = Number.isNaN(predicted[i]) ? 1 - observed[i] : Number(predicted[i] >= DEFAULT_THRESHOLD);
    confusion[observed[i]][label]++;
  }
  return {
    score: (confusion[0][0] + confusion[1][1]) / observed.length,
    confusion,
    ...rocOf(predicted, observed),
  };
}

/** Lowers the threshold through the predictions. Equal ones cross it together, which counts a tie as half. */
function rocOf(predicted: Float64Array, observed: Float64Array): Pick<Scores, "auc" | "roc"> {
  const [negatives, positives] = [0, 1].map((label) =>
    predicted.filter((value, i) => observed[i] === label && !Number.isNaN(value)).sort(),
  );
  if (negatives.length === 0 || positives.length === 0) return {};
  const points = [[0, 0]];
  let auc = 0;
  for (let [n, p] = [negatives.length, positives.length]; n + p > 0; ) {
    const threshold = Math.max(negatives[n - 1] ?? -Infinity, positives[p - 1] ?? -Infinity);
    while (negatives[n - 1] === threshold) n--;
    while (positives[p - 1] === threshold) p--;
    const [[lastFalse, lastTrue], next] = [
      points[points.length - 1],
      [1 - n / negatives.length, 1 - p / positives.length],
    ];
    auc += ((next[0] - lastFalse) * (next[1] + lastTrue)) / 2;
    points.push(next);
  }
  const stride = Math.ceil(points.length / (MOST_ROC_POINTS - 1));
  const shown = points.filter((_, k) => k % stride === 0 || k === points.length - 1);
  return {
    auc,
    roc: { falsePositive: shown.map(([rate]) => rate), truePositive: shown.map(([, rate]) => rate) },
  };
}
