import type { ReactElement } from "react";
import { titleOf } from "../../../../curves/report/naming.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";
import { Head } from "../../../results/Head.tsx";
import { percent } from "../../../results/percent.ts";
import { ResultTable, type Standing } from "../../../results/ResultTable.tsx";
import { IntervalValue } from "../../../results/values.tsx";
import { Section } from "../Section.tsx";

export type Estimates = readonly (readonly [string, Estimate])[];

interface Props {
  readonly result: CurveResult;
  readonly estimates: Estimates;
  readonly standing: Standing;
}

export function Intervals({
  result: { level, errors, posterior: sampled },
  estimates,
  standing,
}: Props): ReactElement {
  const showsBootstrap = !sampled || estimates.some(([, { bootstrap }]) => bootstrap);
  return (
    <Section
      title={`${percent(level)} intervals`}
      meaning="The covariance interval treats the model as linear near the fit. Where the kinds disagree it is not: prefer the profile or the bootstrap."
    >
      <ResultTable label="Intervals" standing={standing}>
        <Head
          titles={[
            "Parameter",
            "Covariance",
            "Profile",
            ...(showsBootstrap ? ["Bootstrap"] : []),
            ...(sampled ? ["Posterior"] : []),
          ]}
        />
        <tbody>
          {estimates.map(([name, { stderr, ci, profile, bootstrap, posterior, logScale }], at) => (
            <tr key={name}>
              <th scope="row">
                {titleOf(...estimates[at])}
                {estimates[at][1].unit && <span className="hint"> {estimates[at][1].unit}</span>}
              </th>
              <td className="result">
                {errors.method === "bootstrap" || (profile && String(ci) === String(profile.ci)) ? (
                  <span className="hint">not reliable</span>
                ) : (
                  <IntervalValue ends={ci} stderr={stderr} logScale={logScale} />
                )}
              </td>
              <td className="result">
                <IntervalValue ends={profile?.ci} stderr={stderr} />
              </td>
              {showsBootstrap && (
                <td className="result">
                  <IntervalValue ends={bootstrap?.ci} stderr={bootstrap?.stderr ?? null} />
                </td>
              )}
              {sampled && (
                <td className="result">
                  <IntervalValue ends={posterior?.ci} stderr={posterior?.sd ?? null} />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </ResultTable>
    </Section>
  );
}
