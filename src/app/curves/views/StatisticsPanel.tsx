import "./statistics.css";
import type { ReactElement } from "react";
import { fTestText, pText } from "../../../curves/report/difference-text.ts";
import type { CurveStatistics } from "../../../curves/result.ts";
import type { FTest } from "../../../inference/criteria.ts";
import { Panel } from "../../controls/layout.tsx";
import { Explained } from "../../results/Explained.tsx";
import { Quantity } from "../../results/Quantity.tsx";
import { ResultTable } from "../../results/ResultTable.tsx";
import { Value } from "../../results/values.tsx";
import { useResult } from "../fitting.ts";

interface Row {
  readonly key: keyof CurveStatistics;
  readonly label: string;
  readonly meaning: string;
  /** Decimal places; without them, significant digits. */
  readonly places?: number;
}

export const STATISTICS: readonly Row[] = [
  {
    key: "chiSquare",
    label: "χ²",
    meaning:
      "Chi-square: the sum of squared residuals, each divided by its sigma or the fitted noise, or weighted. Without sigmas or weights it is the plain sum of squares.",
  },
  {
    key: "reducedChiSquare",
    label: "χ²/dof",
    meaning:
      "Reduced chi-square. With true sigmas it is near 1 for a good fit. Without sigmas it estimates the variance of the noise.",
  },
  {
    key: "dof",
    label: "dof",
    places: 0,
    meaning: "Degrees of freedom: the points fitted, less the free parameters.",
  },
  {
    key: "rSquared",
    label: "R²",
    places: 5,
    meaning:
      "The share of the variance in y that the model explains. A wrong model can come near 1 too: look at the residuals.",
  },
  {
    key: "rmsd",
    label: "RMSD",
    meaning: "The root mean square of the unweighted residuals, in the unit of y.",
  },
  {
    key: "aic",
    label: "AIC",
    places: 1,
    meaning:
      "Akaike's criterion weighs the fit against the number of parameters. Lower is better; only differences on the same data mean anything.",
  },
  {
    key: "aicc",
    label: "AICc",
    places: 1,
    meaning:
      "AIC, corrected for few points. Of two fits to the same data, one that is lower by 10 is clearly better, and by 2 hardly.",
  },
  {
    key: "bic",
    label: "BIC",
    places: 1,
    meaning:
      "The Bayesian criterion. It is read like AIC, but charges more for each parameter when there are many points.",
  },
];

function lackOfFitMeaning(test: FTest): string {
  const finding =
    test.pValue < 0.05
      ? "The curve misses the means by more than the replicates scatter: the model may be wrong, or the replicates not independent."
      : "The curve misses the means by no more than the scatter of the replicates explains.";
  return `${fTestText(test)}. ${finding}`;
}

export function StatisticsPanel(): ReactElement {
  const { result, standing } = useResult();
  return (
    <Panel title="Statistics" className="statistics">
      <ResultTable label="Statistics" standing={standing}>
        <tbody>
          {STATISTICS.map(({ key, label, meaning, places }) => (
            <tr key={key}>
              <th scope="row">
                <Explained term={label} meaning={meaning} />
              </th>
              <td className="result">
                <Value value={result?.statistics[key]} places={places} />
              </td>
            </tr>
          ))}
          {result?.lackOfFit && (
            <tr>
              <th scope="row">
                <Explained term="Lack of fit" meaning={lackOfFitMeaning(result.lackOfFit)} />
              </th>
              <td className="result">
                p <Quantity value={result.lackOfFit.pValue} rounded={pText(result.lackOfFit.pValue)} />
              </td>
            </tr>
          )}
        </tbody>
      </ResultTable>
    </Panel>
  );
}
