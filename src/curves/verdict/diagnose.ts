import { listed } from "../../base/words.ts";
import { describeStop } from "../../solve/stopping.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import type { CurveStatistics, Estimate } from "../result.ts";
import { suspectNames } from "../suspect-names.ts";
import { checkBounds, checkLinearity, checkRank } from "./determination.ts";
import { checkNoise } from "./noise.ts";
import { checkSignificance, weakFeatures } from "./significance.ts";
import type { Finding } from "./verdict.ts";

/** Runs every check of a fit. */
export async function diagnose(
  assessment: Assessment,
  estimates: Readonly<Record<string, Estimate>>,
  statistics: CurveStatistics,
  signal?: AbortSignal,
): Promise<Finding[]> {
  const { problem, descent, converged, hasErrors, runaways } = assessment;
  const findings: Finding[] = [];
  if (descent.gpu.refused)
    findings.push({ code: "backend", message: `${descent.gpu.reason} The fit ran on the CPU.` });
  findings.push(...suspectNames(givenProblem(assessment)));
  if (!converged) {
    const heading = runaways ? ` Heading for infinity: ${listed(runaways)}.` : "";
    const message = `${describeStop(descent.stop)}${heading} The values are not a fit, and have no errors.`;
    return [...findings, { code: "not-converged", message }];
  }
  findings.push(...checkBounds(assessment), ...checkRank(assessment), ...checkNoise(assessment, statistics));
  if (hasErrors) {
    const weak = weakFeatures(assessment);
    const insignificance = await checkSignificance(assessment, weak, signal);
    findings.push(
      ...(insignificance ? [insignificance] : []),
      ...(await checkLinearity(assessment, estimates, weak)),
    );
  }
  const computed = assessment.noise?.model.computed ?? problem.computed;
  const undefinedNames = [...computed.keys()]
    .filter(({ builtIn }) => builtIn === undefined)
    .map(({ name }) => name)
    .filter((name) => !Number.isFinite(estimates[name].value));
  if (undefinedNames.length > 0)
    findings.push({
      code: "not-finite",
      message: `The formula of ${listed(undefinedNames)} is not finite at the fitted values.`,
    });
  return findings;
}
