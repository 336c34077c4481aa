import { type ReactElement, useState } from "react";
import { PEAKS } from "../../../curves/catalogue/peaks.ts";
import { LEAST_KNOTS, MOST_KNOTS, readSpline, type Spline } from "../../../curves/catalogue/spline.ts";
import type { Range } from "../../../curves/job.ts";
import { modelOf } from "../../../session/document.ts";
import { componentsOf } from "../../../session/edit-model.ts";
import { isBaseline, withBaseline } from "../../../session/edit-peaks.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { Select } from "../../controls/Select.tsx";
import { edit, selectedIndex, useDocument, useSelectedDataset } from "../store.ts";
import { placePeak, usePeakShape } from "./actions.ts";

const SHAPES = [
  { value: "", label: "Any shape" },
  ...PEAKS.map(({ name, title }) => ({ value: name, label: title })),
];
const BASELINES = [
  { value: "", label: "No baseline" },
  { value: "constant", label: "Flat baseline" },
  { value: "line", label: "Sloping baseline" },
  { value: "spline", label: "Smooth baseline" },
];
const FIRST_KNOTS = 5;

function setBaseline(baseline: string | Spline | null): void {
  edit((document) => withBaseline(document, selectedIndex(), baseline));
}

function BaselineFields({ fitted: [from, to] }: { readonly fitted: Range }): ReactElement {
  const present = componentsOf(modelOf(useDocument(), useSelectedDataset())).find(isBaseline)?.trim() ?? "";
  const spline = readSpline(present);
  const kind = spline ? "spline" : present;
  const isListed = BASELINES.some(({ value }) => value === kind);
  const setKnots = (knots: number): void => setBaseline({ from, to, ...spline, knots });
  return (
    <>
      <Select
        label="Baseline"
        options={isListed ? BASELINES : [...BASELINES, { value: kind, label: `Baseline: ${kind}` }]}
        value={kind}
        onChange={(next) => (next === "spline" ? setKnots(FIRST_KNOTS) : setBaseline(next || null))}
      />
      {spline && (
        <Select
          label="Knots of the baseline"
          options={Array.from({ length: MOST_KNOTS - LEAST_KNOTS + 1 }, (_, at) => ({
            value: String(LEAST_KNOTS + at),
            label: `${LEAST_KNOTS + at} knots`,
          }))}
          value={String(spline.knots)}
          onChange={(knots) => setKnots(Number(knots))}
        />
      )}
    </>
  );
}

/** `fitted` is the range of the rows that are fitted. */
export function PeakTools({ fitted }: { readonly fitted: Range }): ReactElement {
  const shape = usePeakShape();
  const [x, setX] = useState<number | null>(null);
  return (
    <>
      <Select
        label="Peak shape"
        options={SHAPES}
        value={shape}
        onChange={(name) => usePeakShape.setState(name, true)}
      />
      Click each peak, or type
      <NumberField label="Peak position" placeholder="x" value={x} onChange={setX} />
      <QuietButton disabled={x === null} onClick={() => x !== null && placePeak(x)}>
        Place
      </QuietButton>
      {fitted[0] < fitted[1] && <BaselineFields fitted={fitted} />}
    </>
  );
}
