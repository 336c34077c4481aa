import { type ReactElement, useMemo } from "react";
import { replicateGroups } from "../../../formats/replicates.ts";
import { hasReplicates } from "../../../numerics/replicates.ts";
import type { CurveDocument, DatasetChoice, Normalisation, View } from "../../../session/document.ts";
import { describeNormalisation, normalisationsFor } from "../../../session/normalisations.ts";
import { measuredPoints } from "../../../session/points.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Field } from "../../controls/layout.tsx";
import { type Option, Select } from "../../controls/Select.tsx";
import { percent } from "../../results/percent.ts";
import { showDialog } from "../Dialogs.tsx";
import { updateView, useDocument, useSelectedDataset } from "../store.ts";

function PointsField({ canGroup }: { readonly canGroup: boolean }): ReactElement {
  const means = useDocument(({ view }) => view.means);
  const level = useDocument(({ options }) => options.level ?? 0.95);
  const options: Option<View["means"]>[] = [
    { value: undefined, label: "Every point" },
    { value: "sd", label: "Mean ± SD" },
    { value: "sem", label: "Mean ± SEM" },
    { value: "ci", label: `Mean, ${percent(level)} interval` },
  ];
  return (
    <Field title="Draw">
      <Select
        label="Draw replicates as"
        options={options}
        value={means}
        onChange={(next) => updateView({ means: next })}
      />
      {canGroup && (
        <QuietButton title="Say which columns are replicates of what" onClick={() => showDialog("groups")}>
          Groups…
        </QuietButton>
      )}
    </Field>
  );
}

function NormaliseField({
  document,
  dataset,
}: {
  readonly document: CurveDocument;
  readonly dataset: DatasetChoice;
}): ReactElement {
  const { normalise } = document;
  const present = normalise && describeNormalisation(normalise);
  const offered = normalisationsFor(document, dataset).filter(
    (other) => describeNormalisation(other) !== present,
  );
  const options: Option<Normalisation | undefined | "other">[] = [
    { value: undefined, label: "As measured" },
    ...[...(normalise ? [normalise] : []), ...offered].map((value) => ({
      value,
      label: describeNormalisation(value),
    })),
    { value: "other", label: "Other blank or control…" },
  ];
  return (
    <Field title="Scale">
      <Select
        label="Normalise"
        options={options}
        value={normalise}
        onChange={(next) =>
          next === "other" ? showDialog("normalise") : useDocument.setState({ normalise: next })
        }
      />
    </Field>
  );
}

/** For data with replicates, blanks or controls. Other data can be normalised from the folded options. */
export function ReplicateFields({ folded = false }: { readonly folded?: boolean }): ReactElement | null {
  const document = useDocument();
  const dataset = useSelectedDataset();
  const table = document.tables[dataset.table];
  const points = measuredPoints(table, dataset);
  const repeats = useMemo(() => hasReplicates(points.x, points.y), [points]);
  if (table.sampleOf !== undefined) return null;
  const isWide = dataset.replicates !== undefined || replicateGroups(table).length > 0;
  const isProminent = repeats || isWide || document.normalise !== undefined;
  if (folded === isProminent) return null;
  return (
    <>
      {(repeats || isWide) && <PointsField canGroup={isWide} />}
      <NormaliseField document={document} dataset={dataset} />
    </>
  );
}
