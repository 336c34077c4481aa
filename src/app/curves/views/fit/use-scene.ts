import { useMemo } from "react";
import type { Dataset } from "../../../../curves/job.ts";
import type { CurveDocument } from "../../../../session/document.ts";
import { datasetOf, usesResponse } from "../../../../session/job.ts";
import { pointsOf, responseOf } from "../../../../session/points.ts";
import { columnLabel } from "../../columns.ts";
import { type FitRun, fitOf } from "../../fitting.ts";
import { usePreview } from "../../preview.ts";
import { useDocument, useSelectedIndex } from "../../store.ts";
import { drawnStanding, residualTitle, useDrawnStale, useFinished } from "../shown.ts";
import { useLiveCurve } from "./live-curve.ts";
import { meansOf } from "./means.ts";
import { othersToDraw, type Scene, type Series } from "./scene.ts";

function hasColumns({ x, y, sigma }: Dataset, other: Pick<Series, "x" | "y" | "sigma">): boolean {
  const sameInputs = x.length === other.x.length && x.every((values, input) => values === other.x[input]);
  return sameInputs && y === other.y && sigma === other.sigma;
}

function seriesOf(
  document: CurveDocument,
  index: number,
  finished: FitRun["finished"],
  stale: boolean,
): Series {
  const { id, name, table, exclude, excludeRanges } = document.datasets[index];
  const { x, y, sigma, sigmaX, response } = pointsOf(document, document.datasets[index]);
  const columns = { x, y, sigma };
  const isSample = document.tables[table].sampleOf !== undefined;
  const points = {
    index,
    name,
    exclude,
    excludeRanges,
    ...columns,
    sigmaX,
    response: response && usesResponse(document, document.datasets[index]) ? response : undefined,
    isSample,
    fit: null,
  };
  const series = { ...points, means: meansOf(points, document.view.means, document.options.level ?? 0.95) };
  const fit = fitOf(finished, id);
  if (!fit?.result?.plots || !hasColumns(fit.dataset, columns)) return series;
  const { plots, level, inversions = [] } = fit.result;
  const own = inversions.filter(({ dataset }) => dataset === fit.index);
  return {
    ...series,
    fit: { plot: plots[fit.index], level, standing: drawnStanding(stale, fit), inversions: own },
  };
}

/** Datasets with headings of their own share an axis that is named for none of them. */
function yTitleOf(document: CurveDocument, drawn: readonly number[]): string {
  const [first, ...rest] = drawn.map((index) => responseOf(document, document.datasets[index]));
  return columnLabel({
    name: rest.every(({ name }) => name === first.name) ? first.name : "Response",
    unit: rest.every(({ unit }) => unit === first.unit) ? first.unit : undefined,
  });
}

/** The zoom is reset when `resets` changes, or what the axes mean. */
export function useScene(resets: number): Scene {
  const document = useDocument();
  const index = useSelectedIndex();
  const finished = useFinished();
  const preview = usePreview();
  const stale = useDrawnStale() || preview !== null;
  const fitting = useLiveCurve(index);
  const { datasets, tables } = document;
  // Datasets are drawn together, so selecting another keeps the zoom.
  const columns = datasets
    .slice(0, 100)
    .map(({ table, x, y }) => `${table} ${x} ${y}`)
    .join();
  // biome-ignore lint/correctness/useExhaustiveDependencies: each change gets a new token
  const revision = useMemo(() => String(performance.now()), [tables, columns, document.normalise, resets]);

  return useMemo(() => {
    const choice = document.datasets[index];
    const table = document.tables[choice.table];
    const series = (at: number): Series => seriesOf(document, at, finished, stale);
    const count = document.datasets.length;
    const dragged = preview?.get(choice.id)?.curve;
    const others = othersToDraw(count, index).filter(
      (at) => document.datasets[at].x.length === choice.x.length,
    );
    return {
      selected: series(index),
      others: others.map(series),
      datasetCount: count,
      titles: {
        x: columnLabel(table.columns[choice.x[0]]),
        y: yTitleOf(document, [index, ...others]),
        residual: residualTitle(datasetOf(document, choice), document.options.noise),
      },
      view: document.view,
      range: document.analysis.range,
      live: dragged ? { name: "Preview", curve: dragged } : fitting && { name: "Fitting…", curve: fitting },
      revision,
    };
  }, [document, index, finished, stale, preview, fitting, revision]);
}
