import "./toolbar.css";
import { type ReactElement, useEffect, useId, useRef, useState } from "react";
import { QuietButton } from "../../../controls/buttons.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { Toggle } from "../../../controls/Toggle.tsx";
import { updateAnalysis, updateView } from "../../store.ts";
import { endsOf, type Scene } from "./scene.ts";
import { isUsable, type Tool } from "./tools.ts";

interface Props {
  readonly scene: Scene;
  readonly tool: Tool;
  readonly onTool: (tool: Tool) => void;
  readonly onResetZoom: () => void;
}

/** The icons are paths in a 16 × 16 box. */
const TOOLS: readonly { tool: Tool; label: string; icon: string }[] = [
  { tool: "zoom", label: "Zoom", icon: "M11 7A4 4 0 1 1 3 7 4 4 0 0 1 11 7M10 10l4 4" },
  { tool: "point", label: "Exclude points", icon: "M2 2l5 5M7 2 2 7M8.5 8.5l6 2-2.8 1.2-1.2 2.8z" },
  { tool: "range", label: "Exclude a range", icon: "M2 2v12M14 2v12M6 6l4 4M10 6l-4 4" },
  {
    tool: "lasso",
    label: "Exclude by lasso",
    icon: "M5 10C0 8 2 2.5 8 2.5s8 6 2 7.5c-2 .5-4 .5-5 0 2 2 0 4-2 4",
  },
  { tool: "peak", label: "Place peaks", icon: "M1 13c5 0 4-10 6-10s1 10 8 10M13 2v4M11 4h4" },
];

function Icon({ path }: { readonly path: string }): ReactElement {
  return (
    <svg viewBox="0 0 16 16" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}

/** A blank end stays at the end of the data. */
function CurveRange({ scene: { range, selected } }: Pick<Props, "scene">): ReactElement {
  const [typed, setTyped] = useState<readonly (number | null)[]>(range ?? [null, null]);
  function change(ends: readonly (number | null)[]): void {
    setTyped(ends);
    const [least, greatest] = endsOf(selected.x[0]);
    const [low, high] = [ends[0] ?? least, ends[1] ?? greatest];
    updateAnalysis({ range: ends.some((end) => end !== null) && low < high ? [low, high] : null });
  }
  return (
    <div className="view-controls">
      Draw from
      <NumberField
        label="Draw the curve from"
        placeholder="data"
        value={typed[0]}
        onChange={(end) => change(typed.with(0, end))}
      />
      to
      <NumberField
        label="Draw the curve to"
        placeholder="data"
        value={typed[1]}
        onChange={(end) => change(typed.with(1, end))}
      />
    </div>
  );
}

export function Toolbar({ scene, tool, onTool, onResetZoom }: Props): ReactElement {
  const name = useId();
  const [open, setOpen] = useState(false);
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("keydown", ({ key }) => key === "Escape" && setOpen(false), { signal });
    addEventListener("pointerdown", ({ target }) => bar.current?.contains(target as Node) || setOpen(false), {
      signal,
    });
    return () => listening.abort();
  }, []);
  const toggle = (key: keyof Scene["view"], label: string): ReactElement => (
    <Toggle label={label} checked={scene.view[key]} onChange={(on) => updateView({ [key]: on })} />
  );
  return (
    <div className="plot-toolbar" ref={bar}>
      <fieldset aria-label="Plot tool">
        {TOOLS.map((entry) => (
          <label key={entry.tool} className="plot-tool" title={entry.label}>
            <input
              type="radio"
              name={name}
              aria-label={entry.label}
              checked={entry.tool === tool}
              disabled={!isUsable(entry.tool, scene.selected)}
              onChange={() => onTool(entry.tool)}
            />
            <Icon path={entry.icon} />
          </label>
        ))}
      </fieldset>
      <button
        type="button"
        className="plot-tool"
        aria-label="Reset the zoom"
        title="Reset the zoom"
        onClick={onResetZoom}
      >
        <Icon path="M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4" />
      </button>
      {toggle("logX", "Log x")}
      {toggle("logY", "Log y")}
      <QuietButton aria-expanded={open} onClick={() => setOpen(!open)}>
        Bands and range
      </QuietButton>
      {open && (
        <div className="floating plot-options">
          {toggle("confidence", "Confidence band")}
          {toggle("prediction", "Prediction band")}
          {toggle("components", "Show components")}
          <CurveRange key={scene.revision} scene={scene} />
        </div>
      )}
    </div>
  );
}
