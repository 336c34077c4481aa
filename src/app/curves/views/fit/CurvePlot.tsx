import "../figure/figure.css";
import { type ReactElement, useMemo, useRef, useState } from "react";
import { QuietButton } from "../../../controls/buttons.tsx";
import { Plot } from "../../../plot/Plot.tsx";
import type { Move, Part } from "../../../plot/parts.ts";
import { usePalette } from "../../../plot/use-palette.ts";
import { selectDataset, useDocument, useSelectedDataset } from "../../store.ts";
import { arrange } from "../figure/arrange.ts";
import { viewportOf } from "../figure/axes.ts";
import { FigurePanel, type Target } from "../figure/FigurePanel.tsx";
import { LimitsHint } from "../figure/LimitsHint.tsx";
import { setZoom, updateNote, updateStyle, useZoom } from "../figure/store.ts";
import { useDesign } from "../figure/use-design.ts";
import { curveFigure, isCrowded } from "./figure.ts";
import { Toolbar } from "./Toolbar.tsx";
import { ToolHelp } from "./ToolHelp.tsx";
import { gestureOf, isUsable, type Tool } from "./tools.ts";
import { useScene } from "./use-scene.ts";

function place({ part, to }: Move): void {
  if (part.kind === "note") updateNote(part.index, { place: to });
  else updateStyle({ legendPlace: to });
}

export function CurvePlot(): ReactElement {
  const { id, name } = useSelectedDataset();
  const [resets, setResets] = useState(0);
  const [chosen, setChosen] = useState<Tool>("zoom");
  const [target, setTarget] = useState<Target | null>(null);
  const opener = useRef<HTMLButtonElement>(null);
  const scene = useScene(resets);
  const design = useDesign(scene);
  const palette = usePalette();
  const tool = isUsable(chosen, scene.selected) ? chosen : "zoom";
  const zoomed = useZoom().zoom;
  // A plot that has all of its points already, and plotly's own ticks, need not be drawn again.
  const zoom =
    isCrowded(scene) || scene.view.logX || scene.view.logY || design.style.notes?.length ? zoomed : undefined;
  const figure = useMemo(() => {
    // A mean cannot be excluded, so these tools show the points behind it.
    const selected =
      tool === "point" || tool === "lasso" ? { ...scene.selected, means: undefined } : scene.selected;
    return curveFigure({ ...scene, selected }, palette, { ...design, zoom, isFocused: tool !== "zoom" });
  }, [scene, design, zoom, tool, palette]);
  const arranged = useMemo(() => arrange(scene, design.style), [scene, design]);

  const visible = useMemo(() => {
    const x = viewportOf(arranged, { ...design, zoom: zoomed })?.x;
    return x?.some((end) => Math.abs(end) < Number.MAX_VALUE) ? x : undefined;
  }, [arranged, design, zoomed]);

  const edit = (part: Part): void =>
    setTarget({ part: part.kind === "note" ? `note ${part.index}` : part.kind });
  function pick(index: number): void {
    if (index === scene.selected.index || target !== null) setTarget({ part: "series" });
    selectDataset(useDocument.getState().datasets[index].id);
  }
  function close(): void {
    setTarget(null);
    opener.current?.focus();
  }

  return (
    <>
      <Toolbar scene={scene} tool={tool} onTool={setChosen} onResetZoom={() => setResets(resets + 1)}>
        <QuietButton
          ref={opener}
          title="Labels, limits, colours, bands, the equation and notes. Or click any part of the plot."
          aria-expanded={target !== null}
          onClick={() => setTarget(target === null ? { part: "title" } : null)}
        >
          Figure
        </QuietButton>
      </Toolbar>
      <div className="views-fit">
        <div className="figure-stage">
          <Plot
            label={`Plot of ${name}`}
            figure={figure}
            gesture={gestureOf(tool, id, arranged.scene.selected)}
            editing={{ onPart: edit, onMove: place }}
            onViewport={setZoom}
            onPick={pick}
          />
          {target !== null && <FigurePanel scene={scene} target={target} onClose={close} />}
        </div>
        <ToolHelp tool={tool} id={id} scene={scene} visible={visible} />
        <LimitsHint arranged={arranged} style={design.style} />
      </div>
    </>
  );
}
