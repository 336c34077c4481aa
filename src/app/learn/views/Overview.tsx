import { type ReactElement, useMemo } from "react";
import { Plot } from "../../plot/Plot.tsx";
import type { Figure } from "../../plot/style.ts";
import { usePalette } from "../../plot/use-palette.ts";
import { type Standing, StandingBadge } from "../../results/ResultTable.tsx";
import { useLearnDocument } from "../store.ts";
import { useShown, useTraining } from "../training.ts";
import { dataFigure } from "./data-figure.ts";
import { ExportFigures } from "./ExportFigures.tsx";
import { agreementFigure, lossFigure, rocFigure } from "./figures.ts";
import { Scores } from "./Scores.tsx";
import { TITLES } from "./titles.ts";

interface Props {
  readonly title: string;
  readonly note?: string;
  readonly figure: Figure;
  readonly standing: Standing;
}

function Chart({ title, note, figure, standing }: Props): ReactElement {
  return (
    <div className="learn-chart" data-standing={standing}>
      <header>
        <h3>{title}</h3>
        <span className="hint">{note}</span>
        <StandingBadge standing={standing} />
        <ExportFigures first={title} />
      </header>
      <Plot label={title} figure={figure} />
    </div>
  );
}

function LossChart(): ReactElement | null {
  const palette = usePalette();
  const { outcome, standing } = useShown();
  const live = useTraining((training) => training.live?.history);
  const history = live ?? outcome?.result.history;
  const figure = useMemo(() => history && lossFigure(history, palette), [history, palette]);
  return figure ? <Chart title={TITLES.loss} figure={figure} standing={live ? "final" : standing} /> : null;
}

/** The model over its data, unless the columns have changed since: then just the data that are chosen now. */
function DataChart(): ReactElement | null {
  const palette = usePalette();
  const { outcome, standing } = useShown();
  const keyOf = (of: { features: readonly number[]; target: number; task: string }): string =>
    `${of.features};${of.target};${of.task}`;
  const shown = useLearnDocument((now) =>
    outcome && keyOf(outcome.document) === keyOf(now) ? outcome.document : now,
  );
  const own = shown === outcome?.document ? outcome : null;
  const figure = useMemo(() => dataFigure(shown, own, palette), [shown, own, palette]);
  if (own === null) {
    const note = shown.features.length > 2 ? "The first two features" : undefined;
    return <Chart title="Data" note={note} figure={figure} standing="final" />;
  }
  if (own.surface === null) return null;
  const note = own.result.validation && own.heldOut === null ? "Open circles are held out" : undefined;
  return <Chart title={TITLES.model(own)} note={note} figure={figure} standing={standing} />;
}

export function Overview(): ReactElement {
  const palette = usePalette();
  const { outcome, standing } = useShown();
  const classes = outcome?.result.trained.classes;
  const figure = useMemo(
    () => outcome && (classes ? rocFigure : agreementFigure)(outcome, palette),
    [outcome, classes, palette],
  );
  return (
    <div className="learn-overview">
      <div className="learn-charts">
        <DataChart />
        <LossChart />
        {outcome && figure && (
          <Chart
            title={TITLES.quality(outcome)}
            note={classes && `Positive is ${classes[1]}`}
            figure={figure}
            standing={standing}
          />
        )}
      </div>
      {outcome && <Scores result={outcome.result} standing={standing} />}
    </div>
  );
}
