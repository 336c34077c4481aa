import type { ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import type { Distances } from "../../../deer/job.ts";
import { DEFAULT_GRID, gridOf, LEAST_DISTANCES, spacingOf } from "../../../deer/model/grid.ts";
import { Field } from "../../controls/layout.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { notify } from "../../notices/store.ts";
import { updateModel, useModelSettings } from "../store.ts";
import { FullRow, ListField } from "./fields.tsx";

type Spacing = ReturnType<typeof spacingOf>;

const SPACINGS: readonly { value: Spacing; label: string }[] = [
  { value: "even", label: "Even" },
  { value: "log", label: "Logarithmic" },
  { value: "list", label: "Listed" },
];

/** The same range and about as many points, or the default ones in place of distances that make no grid. */
function respaced(distances: Distances, spacing: Spacing): Distances {
  try {
    const { r, step } = gridOf(distances);
    if (spacing === "list") return Array.from(r, (distance) => Number(distance.toPrecision(6)));
    const ends = [r[0], r[r.length - 1]] as const;
    return spacing === "log" ? [...ends, r.length, "log"] : [...ends, Number(step.toPrecision(8))];
  } catch (error) {
    if (error instanceof InputError) return respaced(DEFAULT_GRID, spacing);
    throw error;
  }
}

function setList(r: readonly number[]): void {
  const text = `The distances are unchanged: list at least ${LEAST_DISTANCES}.`;
  if (r.length >= LEAST_DISTANCES) updateModel({ r });
  else notify("number", { tone: "error", text });
}

function RangeField({ r, isEven }: { readonly r: Distances; readonly isEven: boolean }): ReactElement {
  return (
    <Field title="Distances">
      <FullRow<readonly [number, number, number]>
        labels={["Shortest distance", "Longest distance", isEven ? "Distance step" : "Number of distances"]}
        values={[r[0], r[1], r[2]]}
        onChange={(next) => updateModel({ r: isEven ? next : [...next, "log"] })}
      />
      <span
        className="field-unit"
        title={isEven ? "First, last and step" : "First, last and number of points"}
      >
        {isEven ? "nm" : "points"}
      </span>
    </Field>
  );
}

export function DistanceFields(): ReactElement {
  const { r = DEFAULT_GRID } = useModelSettings();
  const spacing = spacingOf(r);
  return (
    <>
      {spacing === "list" ? (
        <ListField
          title="Distances"
          placeholder="2, 2.2, 2.5, 3, 4"
          rows={[Array.from(r as ArrayLike<number>)]}
          onChange={(rows) => setList(rows.flat())}
        />
      ) : (
        <RangeField r={r} isEven={spacing === "even"} />
      )}
      <SelectField
        title="Spacing"
        label="Spacing of the distances"
        options={SPACINGS}
        value={spacing}
        onChange={(next) => updateModel({ r: respaced(r, next) })}
      />
    </>
  );
}
