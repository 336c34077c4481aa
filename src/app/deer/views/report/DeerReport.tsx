import { Fragment, type ReactElement, useMemo } from "react";
import { formatNumber, roundToError } from "../../../../formats/rounding.ts";
import type { Estimate } from "../../../../inference/estimate.ts";
import { type Fact, Facts, ReportSection, Warnings } from "../../../report/parts.tsx";
import { PRODUCT } from "../../../report/product.ts";
import { ReportPreview } from "../../../report/ReportPreview.tsx";
import { StaticFigure } from "../../../report/StaticFigure.tsx";
import { percent } from "../../../results/percent.ts";
import { distributionFigure } from "../figures/distribution.ts";
import { traceFigure } from "../figures/trace.ts";
import { type Outcome, stateLetter, statesOf, traceName, variantsOf } from "../outcome.ts";
import { Swatch } from "../ReliabilityKey.tsx";
import { explainRange, RANGES } from "../reliability.ts";
import { resultScene } from "../scene.ts";
import { MOMENTS, statisticsOf } from "../statistics.ts";
import { methodsParagraph } from "./methods.ts";
import { type Fitted, settingsFacts } from "./settings.ts";

function estimateText({ value, stderr, ci, role, atBound }: Estimate, unit: string): string {
  const round = (number: number): string =>
    stderr ? roundToError(number, stderr).value : formatNumber(number, 4);
  return [
    round(value),
    stderr && `± ${roundToError(value, stderr).error}`,
    unit,
    ci && `(${round(ci[0])} to ${round(ci[1])})`,
    (role === "fixed" || role === "tied") && `(${role})`,
    atBound && `(at its ${atBound} bound)`,
  ]
    .filter(Boolean)
    .join(" ");
}

function resultFacts(result: Outcome): Fact[] {
  const states = statesOf(result);
  return states.flatMap(({ moments }, index) =>
    MOMENTS.map(
      ({ key, label }): Fact => [
        states.length > 1 ? `${label} ${stateLetter(index)}` : label,
        estimateText(moments[key], "nm"),
      ],
    ),
  );
}

function peakFacts({ peaks }: Outcome): Fact[] {
  return peaks.map(({ position, width, share, survives }, index) => {
    const survival = survives ? "survives" : "does not survive";
    const validation = survives === undefined ? "" : `; ${survival} every choice`;
    const sizes = `width ${estimateText({ ...width, ci: null }, "nm")}, share ${estimateText({ ...share, ci: null }, "")}`;
    return [`Peak ${index + 1}`, `${estimateText(position, "nm")}, ${sizes}${validation}`];
  });
}

/** A line for each topic, so that the report keeps to its page. */
function variantFacts(result: Outcome): Fact[] {
  const variants = variantsOf(result);
  return [...new Set(variants.map(({ topic }) => topic))].map((topic) => [
    topic,
    variants
      .filter((variant) => variant.topic === topic)
      .map(
        ({ choice, mean, width }) => `${choice}: mean ${mean.toFixed(2)} nm, width ${width.toFixed(2)} nm.`,
      )
      .join(" "),
  ]);
}

function qualityFacts(result: Outcome): Fact[] {
  return statisticsOf(result).map(({ label, text }) => [
    label.replace("Depth", "Modulation depth").replace("S/N", "Signal to noise"),
    text,
  ]);
}

function Figures({ result }: { readonly result: Outcome }): ReactElement {
  const scene = useMemo(() => resultScene(result, true), [result]);
  const hasStates = scene.states.length > 0;
  return (
    <>
      <div className="report-columns">
        <StaticFigure label="Trace" draw={(palette) => traceFigure(scene, palette)} />
        {hasStates && (
          <StaticFigure
            label="Distance distribution"
            draw={(palette) => distributionFigure(scene, palette)}
          />
        )}
      </div>
      <p className="report-caption">
        {result.errors.method !== "none" &&
          `Bands are pointwise, at 50% and 95%; numbers have their standard errors and ${percent(result.level)} intervals. `}
        {hasStates &&
          RANGES.map((range) => (
            <Fragment key={range.key}>
              <Swatch colour={range.colour} height={range.height} />
              {explainRange(range, result.reliability)}{" "}
            </Fragment>
          ))}
      </p>
    </>
  );
}

export function DeerReport({ onClose, ...fitted }: Fitted & { readonly onClose: () => void }): ReactElement {
  const { result } = fitted;
  const analysis = "verdict" in result ? result : undefined;
  const quality = qualityFacts(result);
  const ofTraces = quality.findIndex(([label]) => label === "α");
  const warnings = result.warnings
    .map(({ message }) => message)
    .filter((message) => message !== analysis?.verdict.message);
  return (
    <ReportPreview
      title={analysis?.experiment === "ridme" ? "RIDME analysis" : "DEER analysis"}
      subject={result.traces.map(traceName).join(", ")}
      onClose={onClose}
    >
      {result.status !== "converged" && (
        <p className="report-alert">
          The fit did not converge, so these numbers are not a result. {result.stop.message}
        </p>
      )}
      {analysis && analysis.verdict.code !== "failed" && (
        <p className={analysis.verdict.code === "good" ? undefined : "report-alert"}>
          {analysis.verdict.message}
        </p>
      )}
      <Figures result={result} />
      <div className="report-columns">
        <Facts title="Results" facts={[...resultFacts(result), ...quality.slice(0, ofTraces)]} />
        <Facts
          title="Parameters"
          facts={Object.entries(result.parameters).map(([name, estimate]) => [
            name,
            estimateText(estimate, estimate.unit),
          ])}
        />
        <Facts title="Fit" facts={quality.slice(ofTraces)} />
      </div>
      {statesOf(result).length === 1 && result.peaks.length > 0 && (
        <Facts title="Peaks" facts={peakFacts(result)} />
      )}
      {warnings.length > 0 && <Warnings messages={warnings} />}
      <Facts title="Settings" facts={settingsFacts(fitted)} />
      {analysis && (
        <Facts
          title="Automatic decisions"
          facts={analysis.decisions.map(({ topic, choice, reason }) => [topic, `${choice}. ${reason}`])}
        />
      )}
      {variantsOf(result).length > 0 && <Facts title="Validation" facts={variantFacts(result)} />}
      <ReportSection title="Methods">
        <p>{methodsParagraph(fitted, PRODUCT)}</p>
      </ReportSection>
    </ReportPreview>
  );
}
