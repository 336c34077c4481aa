import "./plate.css";
import type { ReactElement } from "react";
import { brief } from "../../../base/words.ts";
import { csvText } from "../../../formats/export/cells.ts";
import {
  type Concentration,
  concentrationRows,
  concentrationsOf,
  limitText,
} from "../../../session/plate/concentrations.ts";
import { plateOfStandards, unknownsFor } from "../../../session/plate/unknowns.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { downloadCsv, stemOf } from "../../files/download.ts";
import { Message } from "../../notices/Message.tsx";
import { Head } from "../../results/Head.tsx";
import { ResultTable } from "../../results/ResultTable.tsx";
import { IntervalValue, Value, ValueWithError } from "../../results/values.tsx";
import { fitOf, fitRunner, useResult } from "../fitting.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { Section } from "../views/Section.tsx";

const MEANING =
  "Each sample's mean response, read off the curve and multiplied by its dilution factor. The interval counts the uncertainty of the curve and the scatter of the replicates. Nothing is read beyond the standards.";

function Row({ sample }: { readonly sample: Concentration }): ReactElement {
  const { name, wells, dilution, x, stderr, ci, cv, flags } = sample;
  return (
    <tr>
      <th scope="row" title={wells.join(", ")}>
        {name}
      </th>
      <td>{brief(dilution)}</td>
      <td className="result">
        {x === null ? limitText(sample) : <ValueWithError value={x} stderr={stderr} />}
      </td>
      <td className="result">
        {x !== null && <IntervalValue ends={ci} stderr={stderr} />}
        {flags.length > 0 && <span className="unknown-flags">{flags.join(", ")}</span>}
      </td>
      <td>
        <Value value={cv} places={1} />
      </td>
    </tr>
  );
}

export function Unknowns(): ReactElement | null {
  const document = useDocument();
  const choice = useSelectedDataset();
  const { standing } = useResult();
  const fit = fitOf(
    fitRunner.useRun((run) => run.finished),
    choice.id,
  );
  const plate = plateOfStandards(document, choice);
  if (plate === undefined) return null;
  const asked = unknownsFor(document, choice);
  if (asked === undefined) {
    const text =
      "Unknowns are read only off the columns that the plate map made. Undo the change of columns or the normalising, and mark blanks and controls in the map.";
    return <Message tone="warning" text={text} />;
  }
  const result = fit?.result;
  if (standing === "not-converged") {
    const text =
      "The standard curve did not converge. If the standards do not level off, fix the upper plateau or choose a simpler model, such as a line.";
    return <Message tone="warning" text={text} />;
  }
  // A result for an earlier map would put its numbers beside the wrong names.
  const isOfThisMap = JSON.stringify(fit?.dataset.unknowns) === JSON.stringify(asked);
  if (result?.unknowns === undefined || !isOfThisMap)
    return <p className="hint">Unknowns are read once the standard curve is fitted.</p>;

  const concentrations = concentrationsOf(document, choice, result, fit?.index ?? 0);
  const { unit } = plate.map;
  const { level, verdict } = result;
  const save = (): void =>
    downloadCsv(`${stemOf(plate.name)}-unknowns.csv`, csvText(concentrationRows(concentrations, result)));
  return (
    <Section
      title="Concentrations"
      meaning={MEANING}
      actions={
        <QuietButton disabled={standing !== "final"} onClick={save}>
          Save as CSV
        </QuietButton>
      }
    >
      {verdict.code !== "good" && (
        <Message
          tone="warning"
          text="The curve is in doubt, and so is what is read off it. See the message under the plot."
        />
      )}
      <ResultTable label="Unknowns" className="unknowns" standing={standing}>
        <Head
          titles={["Sample", "Dilution", unit ?? "Concentration", `${brief(100 * level)}% interval`, "CV %"]}
        />
        <tbody>
          {concentrations.map((sample) => (
            <Row key={sample.wells[0]} sample={sample} />
          ))}
        </tbody>
      </ResultTable>
    </Section>
  );
}
