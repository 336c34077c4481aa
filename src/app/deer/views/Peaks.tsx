import type { ReactElement } from "react";
import type { Peak } from "../../../deer/result.ts";
import { Head } from "../../results/Head.tsx";
import { ResultTable, type Standing } from "../../results/ResultTable.tsx";
import { EstimateValue } from "./EstimateValue.tsx";

const MEANINGS = {
  "Peak (nm)": "The mean distance of the part of P(r) between two valleys.",
  Width: "Its standard deviation, in nm.",
  Share: "Its part of the whole distribution. Peaks under 2% are not listed.",
  Survives:
    "Whether the peak is still there under every other plausible background, zero time, range and smoothing.",
};
const KEYS = ["position", "width", "share"] as const;

export function Peaks({
  peaks,
  standing,
}: {
  readonly peaks: readonly Peak[];
  readonly standing: Standing;
}): ReactElement {
  const isValidated = peaks.some(({ survives }) => survives !== undefined);
  const titles = Object.keys(MEANINGS).filter((title) => isValidated || title !== "Survives");
  return (
    <ResultTable label="Peaks" className="deer-peaks" standing={standing}>
      <Head titles={titles} meanings={MEANINGS} />
      <tbody>
        {peaks.map((peak) => (
          <tr key={peak.range[0]}>
            {KEYS.map((key) => (
              <td key={key} className="result">
                <EstimateValue estimate={peak[key]} />
              </td>
            ))}
            {isValidated && <td data-survives={peak.survives}>{peak.survives ? "Yes" : "No"}</td>}
          </tr>
        ))}
      </tbody>
    </ResultTable>
  );
}
