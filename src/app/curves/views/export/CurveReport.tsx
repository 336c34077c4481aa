import type { ReactElement } from "react";
import { groupWarnings, subjectOf } from "../../../../base/warnings.ts";
import { differenceMethod, differenceSentence } from "../../../../curves/report/difference-text.ts";
import { titleOf, withCompanions } from "../../../../curves/report/naming.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";
import { overallVerdict, refusalVerdict } from "../../../../curves/verdict/overall.ts";
import { remarkOn } from "../../../../formats/export/parameters.ts";
import { formatNumber, roundEnd, roundToError, toPlaces } from "../../../../formats/rounding.ts";
import { normalisationMethod } from "../../../../session/normalisations.ts";
import { DEFAULT_FORMAT, paperFigure } from "../../../export/paper.ts";
import { Facts, ReportSection, ReportTable, Warnings } from "../../../report/parts.tsx";
import { PRODUCT } from "../../../report/product.ts";
import { ReportPreview } from "../../../report/ReportPreview.tsx";
import { StaticFigure } from "../../../report/StaticFigure.tsx";
import { percent } from "../../../results/percent.ts";
import { pairRows } from "../../parameters/DifferenceNote.tsx";
import { useAnswer } from "../../parameters/difference.ts";
import { PeakReport } from "../../peaks/PeakReport.tsx";
import { peakListsOf } from "../../peaks/rows.ts";
import { UnknownsReport } from "../../plate/UnknownsReport.tsx";
import { useDocument } from "../../store.ts";
import { columnTitle, estimateOf, parameterNames, type Row, rowsOf } from "../each/rows.ts";
import { useScene } from "../fit/use-scene.ts";
import { dataFacts, settingsFacts, statisticsFacts } from "./facts.ts";
import { usePublishedFigure } from "./figure.ts";
import { methodsParagraph } from "./methods.ts";
import { answersOf, type Run } from "./run.ts";

const HEADLINES = { good: "Good.", doubtful: "Doubtful.", failed: "Failed." };

const MEANS = {
  sd: "Points are means ± standard deviations",
  sem: "Points are means ± standard errors",
  ci: "Points are means with their confidence intervals",
};

type Ends = readonly [number | null, number | null] | null | undefined;

function withError(value: number, stderr: number | null): string {
  const rounded = roundToError(value, stderr);
  return rounded.error === null ? rounded.value : `${rounded.value} ± ${rounded.error}`;
}

function valueText(estimate: Estimate | undefined): string {
  if (estimate === undefined) return "–";
  const remark = remarkOn(estimate);
  return `${withError(estimate.value, estimate.stderr)}${remark && ` (${remark})`}`;
}

function intervalText(ends: Ends, scale: Pick<Estimate, "stderr" | "logScale">): string {
  return ends?.map((end) => (end === null ? "no limit" : roundEnd(end, scale))).join(" to ") ?? "–";
}

function OneFit({ result }: { readonly result: CurveResult }): ReactElement {
  const estimates = withCompanions(result.parameters);
  const others = (["profile", "bootstrap", "posterior"] as const).filter((kind) =>
    estimates.some(([, one]) => one[kind]),
  );
  const rows = estimates.map(([name, estimate]) => [
    `${titleOf(name, estimate)}${estimate.unit ? `, ${estimate.unit}` : ""}`,
    valueText(estimate),
    ...[estimate.ci, ...others.map((kind) => estimate[kind]?.ci)].map((ends) => intervalText(ends, estimate)),
  ]);
  const readings = (result.inversions ?? []).map(({ dataset, y, x, stderr, ci }) => [
    `x at y = ${formatNumber(y)}${result.datasets.length > 1 ? ` (${result.datasets[dataset].name})` : ""}`,
    x === null ? "not reached" : withError(x, stderr),
    intervalText(ci, { stderr }),
  ]);
  const intervals = ["interval", ...others].map((kind) => `${percent(result.level)} ${kind}`);
  return (
    <div className="report-columns">
      <ReportSection title="Parameters">
        <ReportTable
          header={["Name", "Value ± standard error", ...intervals]}
          rows={[...rows, ...readings]}
        />
      </ReportSection>
      <Facts title="Statistics" facts={statisticsFacts(result)} />
    </div>
  );
}

function EachFit({ rows }: { readonly rows: readonly Row[] }): ReactElement {
  const names = parameterNames(rows);
  const cells = rows.map((row) => {
    if (row.result?.status !== "converged") return [row.name, row.verdict];
    const { rmsd, rSquared } = row.result.statistics;
    const values = names.map((name) => {
      const estimate = estimateOf(row, name);
      const interval = estimate?.logScale && estimate.ci ? ` (${intervalText(estimate.ci, estimate)})` : "";
      return valueText(estimate) + interval;
    });
    return [
      row.name,
      row.verdict,
      ...values,
      formatNumber(rmsd, 4),
      rSquared === null ? "–" : toPlaces(rSquared, 5),
    ];
  });
  return (
    <ReportSection title="Parameters ± standard errors">
      <ReportTable
        header={["Dataset", "Status", ...names.map((name) => columnTitle(rows, name)), "RMSD", "R²"]}
        rows={cells}
      />
    </ReportSection>
  );
}

export function CurveReport({
  run,
  onClose,
}: {
  readonly run: Run;
  readonly onClose: () => void;
}): ReactElement {
  const document = useDocument();
  const scene = useScene(0);
  const figure = usePublishedFigure(scene);
  const answer = useAnswer();
  const pairs = answer ? pairRows(answer) : [];
  const { mode, datasets } = run.job;
  const rows = rowsOf(
    run.result,
    datasets.map(({ name }) => name),
  );
  const warnings = groupWarnings(
    run.result.map((attempt, at) => ({
      name: rows[at].name,
      warnings: attempt.status === "error" ? [attempt.error] : attempt.warnings,
    })),
  ).map((warning) => (mode === "each" ? `${subjectOf(warning)}: ${warning.message}` : warning.message));
  const verdicts = run.result.map((attempt) =>
    attempt.status === "error" ? refusalVerdict(attempt.error) : attempt.verdict,
  );
  const verdict = mode === "each" ? overallVerdict(verdicts) : verdicts[0];
  const files = [...new Set(datasets.map(({ table }) => document.tables[table].name))];
  return (
    <ReportPreview
      title="Curve fit"
      subject={files.length > 3 ? `${files.length} files` : files.join(", ")}
      onClose={onClose}
    >
      <StaticFigure label="Data and fit" draw={() => paperFigure(figure, document.view, DEFAULT_FORMAT)} />
      {scene.others.length + 1 < datasets.length && (
        <p className="report-caption">{`${scene.others.length + 1} of the ${datasets.length} datasets are drawn.`}</p>
      )}
      <ReportSection title="Verdict">
        <p>
          <strong>{HEADLINES[verdict.code]}</strong> {verdict.message}
        </p>
      </ReportSection>
      <PeakReport lists={peakListsOf(document, run)} />
      {mode === "each" ? <EachFit rows={rows} /> : <OneFit result={answersOf(run)[0]} />}
      <UnknownsReport run={run} />
      {answer && (
        <ReportSection title="Between datasets">
          <p>{differenceSentence(answer.difference, answer.subject)}</p>
          {pairs.length > 2 && <ReportTable header={pairs[0]} rows={pairs.slice(1)} />}
        </ReportSection>
      )}
      <Warnings messages={warnings} />
      <Facts title="Data" facts={dataFacts(run, document)} />
      <Facts title="Model and settings" facts={settingsFacts(run)} />
      <ReportSection title="Methods">
        <p>
          {document.normalise && `${normalisationMethod(document.normalise)} `}
          {methodsParagraph(run, PRODUCT)}
          {document.view.means &&
            scene.selected.means &&
            ` ${MEANS[document.view.means]}; the single values were fitted.`}
          {answer && ` ${differenceMethod(answer.difference, answer.subject.label)}`}
        </p>
      </ReportSection>
    </ReportPreview>
  );
}
