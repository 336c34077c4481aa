import { type ReactElement, useEffect, useId, useRef, useState } from "react";
import { Tabs } from "../../../controls/Tabs.tsx";
import type { Scene } from "../fit/scene.ts";
import { AxisFields } from "./AxisFields.tsx";
import { BandFields } from "./BandFields.tsx";
import { NoteFields } from "./NoteFields.tsx";
import { SeriesFields } from "./SeriesFields.tsx";
import { StyleFields } from "./StyleFields.tsx";

const TABS = {
  Axes: AxisFields,
  Data: SeriesFields,
  Bands: BandFields,
  Notes: NoteFields,
  Styles: StyleFields,
};
type Tab = keyof typeof TABS;

/** The `data-part` of the fields to go to. Each click makes a new one. */
export interface Target {
  readonly part: string;
}

interface Props {
  readonly scene: Scene;
  readonly target: Target;
  readonly onClose: () => void;
}

const tabOf = ({ part }: Target): Tab =>
  part === "series" ? "Data" : part.startsWith("note") ? "Notes" : "Axes";

/** Beside the plot and not over it, so that each change is seen as it is made. */
export function FigurePanel({ scene, target, onClose }: Props): ReactElement {
  const id = useId();
  const panel = useRef<HTMLElement>(null);
  const [chosen, setChosen] = useState<{ tab: Tab; since: Target }>();
  const tab = chosen?.since === target ? chosen.tab : tabOf(target);
  const Fields = TABS[tab];
  useEffect(() => {
    panel.current
      ?.querySelector<HTMLElement>(`[data-part="${target.part}"] :is(input, select, textarea)`)
      ?.focus();
  }, [target]);
  return (
    <section
      ref={panel}
      className="figure-panel"
      aria-label="Figure settings"
      onKeyDown={({ key }) => key === "Escape" && onClose()}
    >
      <header>
        <Tabs
          label="Parts of the figure"
          panel={id}
          options={(Object.keys(TABS) as Tab[]).map((name) => ({ value: name, label: name }))}
          value={tab}
          onChange={(name) => setChosen({ tab: name, since: target })}
        />
        <button
          type="button"
          className="button-icon"
          aria-label="Close the figure settings"
          onClick={onClose}
        >
          ×
        </button>
      </header>
      <div id={id} role="tabpanel" aria-label={tab}>
        <Fields scene={scene} />
      </div>
    </section>
  );
}
