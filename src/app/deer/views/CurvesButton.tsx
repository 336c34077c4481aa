import type { ReactElement } from "react";
import { deerCurvesCsv } from "../../../formats/deer/curves-csv.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { zipOf } from "../../files/archive.ts";
import { download } from "../../files/download.ts";
import { messageOf } from "../../notices/Message.tsx";
import { notify } from "../../notices/store.ts";
import { type Outcome, statesOf } from "./outcome.ts";

export function stemFor({ traces }: Outcome): string {
  return (traces.length === 1 && traces[0].name) || "deer";
}

export function curvesZip(result: Outcome): Promise<Blob> {
  const modulated = statesOf(result).length > 0;
  return zipOf(deerCurvesCsv(result).filter(({ name }) => modulated || name.startsWith("trace")));
}

async function save(result: Outcome): Promise<void> {
  download(`${stemFor(result)}-curves.zip`, await curvesZip(result));
}

function reportFailure(error: unknown): void {
  notify("download", { tone: "error", text: `The curves could not be saved: ${messageOf(error)}` });
}

export function CurvesButton({ result }: { readonly result?: Outcome }): ReactElement {
  const isSound = result?.status === "converged";
  return (
    <QuietButton
      disabled={!isSound}
      title={
        isSound
          ? "Download every curve: CSV files in one ZIP"
          : "This needs a result that is current and has converged"
      }
      onClick={() => isSound && save(result).catch(reportFailure)}
    >
      CSV
    </QuietButton>
  );
}
