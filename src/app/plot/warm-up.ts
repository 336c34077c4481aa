import { nextTask } from "../../base/control.ts";
import { palettes } from "./palette.ts";
import { axis, baseLayout, type Figure, rule } from "./style.ts";

const { light } = palettes;
const AXES = { ...baseLayout(light), xaxis: axis(light, "x"), yaxis: axis(light, "y") };
/** Each runs a further part of plotly. */
const FIGURES: readonly Figure[] = [
  { data: [], layout: { xaxis: { visible: false }, yaxis: { visible: false } } },
  { data: [], layout: AXES },
  {
    data: [{ mode: "markers", x: [0, 1], y: [0, 1] }],
    layout: { ...AXES, shapes: [rule(light.axis, "x", 0)] },
  },
];

let isWarm = false;

/**
 * Draws small plots unseen, each in a task of its own. Plotly's first drawing also compiles its code, and together with
 * a large table's points that would hold the page up.
 */
export async function warmUpPlotly(): Promise<void> {
  if (isWarm) return;
  isWarm = true;
  const { draw, release } = await import("./plotly.ts");
  const stage = document.createElement("div");
  Object.assign(stage.style, {
    position: "fixed",
    top: "0",
    width: "300px",
    height: "200px",
    visibility: "hidden",
  });
  for (const figure of FIGURES) {
    await nextTask();
    document.body.append(stage);
    await draw(stage, figure).finally(() => {
      release(stage);
      stage.remove();
    });
  }
}
