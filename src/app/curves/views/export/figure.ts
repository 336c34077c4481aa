import { useMemo } from "react";
import type { FigureStyle } from "../../../../session/figure-style.ts";
import { DEFAULT_FORMAT, type Format, PAPER } from "../../../export/paper.ts";
import type { Figure } from "../../../plot/style.ts";
import { zoomedAxis } from "../figure/axes.ts";
import type { Design } from "../figure/design.ts";
import { useZoom } from "../figure/store.ts";
import { useDesign } from "../figure/use-design.ts";
import { framedFigure } from "../fit/figure.ts";
import type { Scene } from "../fit/scene.ts";

/** The plot as it is on the screen, in the colours of paper. */
export function publishedFigure(scene: Scene, design: Design): Figure {
  const { data, layout } = framedFigure({ ...scene, live: null }, PAPER, design);
  const [xaxis, yaxis] = [zoomedAxis(layout.xaxis, design.zoom?.x), zoomedAxis(layout.yaxis, design.zoom?.y)];
  return { data, layout: { ...layout, xaxis, yaxis } };
}

export function usePublishedFigure(scene: Scene): Figure {
  const design = useDesign(scene);
  const { zoom } = useZoom();
  return useMemo(() => publishedFigure(scene, { ...design, zoom }), [scene, design, zoom]);
}

export function formatOf({ paper, legend = true, residuals = true }: FigureStyle): Format {
  return { ...DEFAULT_FORMAT, ...paper, legend, residuals };
}
