import type { ReactElement } from "react";
import { Disclosure, Field } from "../../controls/layout.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { TextField } from "../../controls/TextField.tsx";
import { updateModel, useModelSettings } from "../store.ts";
import { ListField } from "./fields.tsx";
import { ModelNumber, ModelToggle } from "./settings.tsx";

const SPINS = [2, 3, 4, 5, 6, 7, 8].map((value) => ({ value, label: String(value) }));

/** A list of the wrong length goes to the engine as it is, which says what is wrong with it. */
function setG(values: readonly number[]): void {
  updateModel({ g: values.length > 1 ? (values as [number, number]) : values[0] });
}

export function KernelOptions(): ReactElement {
  const { g = [], orisel = "" } = useModelSettings();
  return (
    <Disclosure title="g values, bandwidth and orientations">
      <ListField
        title="g values"
        placeholder="2.0023, 2.0023"
        rows={[[g].flat()]}
        onChange={(rows) => setG(rows.flat())}
      />
      <ModelNumber
        name="excbandwidth"
        title="Bandwidth"
        label="Excitation bandwidth"
        unit="MHz"
        placeholder="unlimited"
      />
      <Field title="Orientations">
        <TextField
          code
          label="Orientation selection"
          placeholder="1 + cos(theta)^2"
          value={orisel}
          onCommit={(text) => updateModel({ orisel: text || undefined })}
        />
      </Field>
      <ModelNumber name="gridsize" title="Grid size" placeholder="1000" />
      <ModelToggle name="interpolate" label="Interpolate the kernel from a table" onByDefault />
      <ModelToggle name="antialias" label="Fade oscillations too fast for the grid" />
    </Disclosure>
  );
}

function setSpins(spins: number): void {
  const pair = { spins: undefined, samespins: undefined, minamp: undefined };
  updateModel({ triangles: undefined, ...(spins === 2 ? pair : { spins, distribution: undefined }) });
}

export function SpinOptions(): ReactElement {
  const { spins = 2, triangles = [] } = useModelSettings();
  return (
    <Disclosure title={spins > 2 ? `${spins} spins` : "More than two spins"}>
      <SelectField label="Spins" options={SPINS} value={spins} onChange={setSpins} />
      {spins > 2 && (
        <>
          <ListField
            title="Triangles"
            placeholder="all, or 1, 2, 4; 1, 3, 5"
            rows={triangles}
            onChange={(rows) =>
              updateModel({ triangles: rows.length > 0 ? (rows as [number, number, number][]) : undefined })
            }
          />
          <ModelNumber name="minamp" title="Least amplitude" placeholder="0.001" />
          <ModelToggle name="samespins" label="All pairs have the same amplitudes" onByDefault />
        </>
      )}
    </Disclosure>
  );
}
