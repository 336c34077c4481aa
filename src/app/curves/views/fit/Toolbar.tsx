import "./toolbar.css";
import { type ReactElement, type ReactNode, useId } from "react";
import { Toggle } from "../../../controls/Toggle.tsx";
import { updateView } from "../../store.ts";
import type { Scene } from "./scene.ts";
import { isUsable, type Tool } from "./tools.ts";

interface Props {
  readonly scene: Scene;
  readonly tool: Tool;
  readonly onTool: (tool: Tool) => void;
  readonly onResetZoom: () => void;
  readonly children: ReactNode;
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

export function Toolbar({ scene, tool, onTool, onResetZoom, children }: Props): ReactElement {
  const name = useId();
  const toggle = (key: keyof Scene["view"], label: string): ReactElement => (
    <Toggle label={label} checked={scene.view[key]} onChange={(on) => updateView({ [key]: on })} />
  );
  return (
    <div className="plot-toolbar">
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
      {children}
    </div>
  );
}
