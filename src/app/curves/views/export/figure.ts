import type { Palette } from "../../../plot/palette.ts";
import type { Figure } from "../../../plot/style.ts";
import { namedOnce } from "../../../plot/traces.ts";
import { selectedTraces } from "../fit/data-traces.ts";
import { framedFigure } from "../fit/figure.ts";
import { modelTraces } from "../fit/model-traces.ts";
import { MOST_NAMED, type Scene } from "../fit/scene.ts";

/** For paper there is no selection: either one dataset by itself, or all of them drawn alike. */
export function publishedFigure(scene: Scene, palette: Palette, together: boolean): Figure {
  const { selected, others } = scene;
  const scenes: Scene[] =
    together && others.length > 0
      ? [selected, ...others]
          .sort((one, other) => one.index - other.index)
          .map((series) => ({ ...scene, live: null, selected: series }))
      : [{ ...scene, live: null, selected: { ...selected, index: 0 }, datasetCount: 1 }];
  const points = scenes.flatMap((one) => {
    const [data, ...rest] = selectedTraces(one, palette);
    return [{ ...data, showlegend: scenes.length <= MOST_NAMED }, ...rest];
  });
  // Each of several curves has the colour of its points, so one entry could not stand for them all.
  const models = scenes
    .flatMap((one) => modelTraces(one, palette))
    .map((trace) => (scenes.length > 1 && trace.name === "Fit" ? { ...trace, showlegend: false } : trace));
  return framedFigure(scene, palette, namedOnce(points), namedOnce(models));
}
