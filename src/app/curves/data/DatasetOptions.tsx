import { type ReactElement, type ReactNode, useState } from "react";
import { counted } from "../../../base/words.ts";
import { formatNumber } from "../../../formats/rounding.ts";
import type { DatasetChoice, OpenRange } from "../../../session/document.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Field } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { restorePoints, toggleRange, updateDataset } from "../store.ts";

const WEIGHTINGS = [
  { value: "none", label: "Equal" },
  { value: "1/y", label: "1/y" },
  { value: "1/y2", label: "1/y²" },
] as const;

/** What is set, for the heading of the folded options: nothing that changes a fit may be out of sight. */
export function summaryOf({ sigma, weighting, weight, exclude, excludeRanges }: DatasetChoice): string {
  const parts = [
    sigma === null &&
      weighting !== "none" &&
      (WEIGHTINGS.find(({ value }) => value === weighting)?.label ?? weighting),
    weight !== null && `×${formatNumber(weight)}`,
    exclude.length > 0 && counted(exclude.length, "point", "points"),
    excludeRanges.length > 0 && counted(excludeRanges.length, "range", "ranges"),
  ].filter(Boolean);
  return parts.length === 0 ? "" : `: ${parts.join(", ")}`;
}

function describeRange([from, to]: OpenRange): string {
  if (from === null) return `x ≤ ${formatNumber(to ?? Infinity)}`;
  return to === null ? `x ≥ ${formatNumber(from)}` : `${formatNumber(from)} ≤ x ≤ ${formatNumber(to)}`;
}

function Exclusions({
  dataset: { id, exclude, excludeRanges },
}: {
  readonly dataset: DatasetChoice;
}): ReactElement {
  const [[from, to], setRange] = useState<OpenRange>([null, null]);
  function submit(): void {
    const range: OpenRange = from !== null && to !== null && from > to ? [to, from] : [from, to];
    if (!excludeRanges.some((other) => String(other) === String(range))) toggleRange(id, range);
    setRange([null, null]);
  }
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Field title="Exclude x">
          <NumberField
            label="Exclude from"
            placeholder="from"
            value={from}
            onChange={(next) => setRange([next, to])}
          />
          <NumberField
            label="Exclude to"
            placeholder="to"
            value={to}
            onChange={(next) => setRange([from, next])}
          />
          <QuietButton type="submit" aria-label="Exclude this range" disabled={from === null && to === null}>
            Add
          </QuietButton>
        </Field>
      </form>
      {excludeRanges.length + exclude.length > 0 && (
        <div className="exclusions">
          {excludeRanges.map((range) => (
            <span key={String(range)}>
              {describeRange(range)}
              <RemoveButton
                what={`the exclusion of ${describeRange(range)}`}
                onClick={() => toggleRange(id, range)}
              />
            </span>
          ))}
          {exclude.length > 0 && (
            <span>
              {counted(exclude.length, "point", "points")}
              <RemoveButton
                what="the exclusion of single points"
                onClick={() => updateDataset(id, { exclude: [] })}
              />
            </span>
          )}
          <QuietButton onClick={() => restorePoints(id)}>Restore all</QuietButton>
        </div>
      )}
    </>
  );
}

export function DatasetOptions({
  dataset,
  children,
}: {
  readonly dataset: DatasetChoice;
  readonly children: ReactNode;
}): ReactElement {
  const { id, sigma, weighting, weight } = dataset;
  return (
    <>
      {children}
      {sigma === null && (
        <Field title="Weights">
          <Segmented
            label="Weights"
            options={WEIGHTINGS}
            value={weighting}
            onChange={(next) => updateDataset(id, { weighting: next })}
          />
        </Field>
      )}
      {(children || weight !== null) && (
        <Field title="Factor">
          <NumberField
            label="Weight of this dataset"
            placeholder="weight of this dataset: 1"
            value={weight}
            onChange={(next) => updateDataset(id, { weight: next })}
          />
        </Field>
      )}
      <Exclusions dataset={dataset} />
    </>
  );
}
