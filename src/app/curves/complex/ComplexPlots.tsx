import "./complex.css";
import { type ReactElement, useMemo } from "react";
import { ExportDialog } from "../../export/ExportDialog.tsx";
import { Opener } from "../../export/Opener.tsx";
import { PAPER } from "../../export/paper.ts";
import { stemOf } from "../../files/download.ts";
import { Plot } from "../../plot/Plot.tsx";
import { usePalette } from "../../plot/use-palette.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { useSoundRun } from "../views/export/run.ts";
import { Section } from "../views/Section.tsx";
import { type ComplexScene, complexFigure, VIEWS } from "./figures.ts";
import { useComplexScene } from "./use-complex-scene.ts";

const MEANINGS = {
  Nyquist:
    "The imaginary part against the real one, on equal scales. Each relaxation or resonance is an arc.",
  "Bode magnitude": "The modulus against frequency.",
  "Bode phase": "The angle against frequency. That of an impedance is negative where it is capacitive.",
};

function Saving({
  scene,
  onClose,
}: {
  readonly scene: ComplexScene;
  readonly onClose: () => void;
}): ReactElement {
  const { table } = useSelectedDataset();
  const stem = stemOf(useDocument(({ tables }) => tables[table].name));
  const figures = useMemo(
    () => VIEWS.map((name) => ({ name, figure: complexFigure(name, scene, PAPER, false) })),
    [scene],
  );
  return <ExportDialog stem={stem} figures={figures} outputs={[]} onClose={onClose} />;
}

export function ComplexPlots(): ReactElement {
  const scene = useComplexScene();
  const palette = usePalette();
  const sound = useSoundRun();
  const figures = useMemo(
    () => VIEWS.map((view) => complexFigure(view, scene, palette, true)),
    [scene, palette],
  );
  const saving = (
    <Opener label="Save plots…" title="Save the Nyquist and Bode plots" sound={sound}>
      {(_, close) => <Saving scene={scene} onClose={close} />}
    </Opener>
  );
  return (
    <div className="diagnostics complex-plots">
      {VIEWS.map((view, at) => (
        <Section key={view} title={view} meaning={MEANINGS[view]} actions={at === 0 && saving}>
          <Plot label={`${view} plot`} figure={figures[at]} />
        </Section>
      ))}
    </div>
  );
}
