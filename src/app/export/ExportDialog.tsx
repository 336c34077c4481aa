import "./export.css";
import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { create } from "zustand";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { SelectField } from "../controls/Select.tsx";
import { Message, messageOf } from "../notices/Message.tsx";
import type { Figure } from "../plot/style.ts";
import { FigureFields } from "./FigureFields.tsx";
import { fileOutput, type Output } from "./outputs.ts";
import { Preview } from "./Preview.tsx";
import { DEFAULT_FORMAT, type Format, type Look, paperFigure } from "./paper.ts";
import { pngOf } from "./png.ts";
import { svgOf } from "./svg.ts";

export interface NamedFigure {
  readonly name: string;
  /** Drawn with the palette `PAPER`. */
  readonly figure: Figure;
}

interface Props {
  /** Starts the name of each file. */
  readonly stem: string;
  readonly figures: readonly NamedFigure[];
  /** The name of the figure to show first. */
  readonly first?: string;
  /** For choices that are kept in a document. Otherwise the look lasts while the dialog is open. */
  readonly kept?: {
    readonly look: Look;
    readonly format: Format;
    readonly onLook: (change: Look) => void;
    readonly onFormat: (change: Partial<Format>) => void;
  };
  readonly outputs: readonly Output[];
  readonly onClose: () => void;
  /** More options for the figure. */
  readonly children?: ReactNode;
}

/** Figures of one paper should match, so the dialogs that keep no format share this one. */
const useFormat = create<Format>(() => DEFAULT_FORMAT);

export function ExportDialog({
  stem,
  figures,
  first,
  kept,
  outputs,
  onClose,
  children,
}: Props): ReactElement {
  const [chosen, setChosen] = useState(first);
  const [looks, setLooks] = useState<Readonly<Record<string, Look>>>({});
  const [outcome, setOutcome] = useState<{ text?: string; error?: string }>({});
  const shared = useFormat();
  const format = kept?.format ?? shared;
  const { name, figure } = figures.find((other) => other.name === chosen) ?? figures[0];
  const look: Look | undefined = kept?.look ?? looks[name];
  const onLook = (change: Look): void => setLooks({ ...looks, [name]: { ...look, ...change } });
  const paper = useMemo(() => paperFigure(figure, look ?? {}, format), [figure, look, format]);
  const file = `${stem}-${name.toLowerCase().replaceAll(" ", "-")}`;

  function start({ label, run }: Output): void {
    setOutcome({ text: "Working…" });
    run().then(
      (text) => setOutcome({ text }),
      (error: unknown) => setOutcome({ error: `“${label}” failed. ${messageOf(error)}` }),
    );
  }
  const button = (output: Output, primary?: true): ReactElement => (
    <Button key={output.label} data-primary={primary} onClick={() => start(output)}>
      {output.label}
    </Button>
  );

  return (
    <Dialog title="Export" className="export" onClose={onClose}>
      <div className="export-body">
        <Preview figure={paper} format={format} />
        <div className="export-fields">
          {figures.length > 1 && (
            <SelectField
              label="Figure"
              options={figures.map((other) => ({ value: other.name, label: other.name }))}
              value={name}
              onChange={setChosen}
            />
          )}
          <FigureFields
            figure={figure}
            look={look ?? {}}
            format={format}
            onLook={kept?.onLook ?? onLook}
            onFormat={kept?.onFormat ?? useFormat.setState}
          />
          {children}
          <div className="export-row export-save">
            {button(
              fileOutput("Save PDF", `${file}.pdf`, async () =>
                (await import("./pdf.ts")).pdfOf(paper, format),
              ),
              true,
            )}
            {button(
              fileOutput("Save SVG", `${file}.svg`, () => svgOf(paper, format)),
              true,
            )}
            {button(
              fileOutput("Save PNG", `${file}.png`, async () => pngOf(await svgOf(paper, format), format)),
              true,
            )}
          </div>
        </div>
        <section className="export-numbers" aria-label="Numbers">
          <div className="export-row">{outputs.map((output) => button(output))}</div>
          <p className="hint" aria-live="polite">
            {outcome.text}
          </p>
          {outcome.error && <Message tone="error" text={outcome.error} />}
        </section>
      </div>
    </Dialog>
  );
}
