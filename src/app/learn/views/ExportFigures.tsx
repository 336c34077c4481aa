import { type ReactElement, useMemo } from "react";
import { ExportDialog, type NamedFigure } from "../../export/ExportDialog.tsx";
import { Opener } from "../../export/Opener.tsx";
import { jsonOutput } from "../../export/outputs.ts";
import { PAPER } from "../../export/paper.ts";
import { stemOf } from "../../files/download.ts";
import type { Outcome } from "../outcome.ts";
import { useShown } from "../training.ts";
import { dataFigure } from "./data-figure.ts";
import { agreementFigure, lossFigure, rocFigure } from "./figures.ts";
import { TITLES } from "./titles.ts";

function figuresOf(outcome: Outcome): NamedFigure[] {
  const { document, result, surface } = outcome;
  return [
    ...(surface ? [{ name: TITLES.model(outcome), figure: dataFigure(document, outcome, PAPER) }] : []),
    { name: TITLES.loss, figure: lossFigure(result.history, PAPER) },
    {
      name: TITLES.quality(outcome),
      figure: (result.trained.classes ? rocFigure : agreementFigure)(outcome, PAPER),
    },
  ];
}

interface Props {
  readonly outcome: Outcome;
  readonly first: string;
  readonly onClose: () => void;
}

function LearnDialog({ outcome, ...rest }: Props): ReactElement {
  const figures = useMemo(() => figuresOf(outcome), [outcome]);
  const stem = stemOf(outcome.document.table?.name ?? "model");
  const outputs = [jsonOutput(stem, () => ({ ...outcome.result, state: undefined }))];
  return <ExportDialog stem={stem} figures={figures} outputs={outputs} {...rest} />;
}

/** `first` is the title of the chart that the button stands on. */
export function ExportFigures({ first }: Pick<Props, "first">): ReactElement {
  return (
    <div className="export-corner">
      <Opener label="Export" title="Save this figure" sound={useShown().sound}>
        {(outcome, close) => <LearnDialog outcome={outcome} first={first} onClose={close} />}
      </Opener>
    </div>
  );
}
