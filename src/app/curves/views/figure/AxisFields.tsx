import type { ReactElement } from "react";
import { type AxisStyle, LEGEND_PLACES } from "../../../../session/figure-style.ts";
import { Field } from "../../../controls/layout.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { SelectField } from "../../../controls/Select.tsx";
import { Toggle } from "../../../controls/Toggle.tsx";
import { LabelField, MarkupHint } from "../../../plot/LabelField.tsx";
import { useDocument } from "../../store.ts";
import type { Scene } from "../fit/scene.ts";
import { placeOptions } from "./NoteFields.tsx";
import { changed, updateLabels, updateStyle, useStyle } from "./store.ts";

function OneAxis({ along, scene }: { readonly along: "x" | "y"; readonly scene: Scene }): ReactElement {
  const typed = useStyle()[along] ?? {};
  const label = useDocument(({ view }) => view.labels?.[along]);
  const logarithmic = along === "x" ? scene.view.logX : scene.view.logY;
  const field = (key: keyof AxisStyle, name: string): ReactElement => (
    <NumberField
      label={name}
      placeholder="auto"
      value={typed[key] ?? null}
      onChange={(value) => updateStyle({ [along]: changed(typed, { [key]: value ?? undefined }) })}
    />
  );
  return (
    <fieldset aria-label={`${along} axis`}>
      <div data-part={`${along} label`}>
        <LabelField
          label={`${along} label`}
          placeholder={scene.titles[along]}
          value={label}
          onChange={(text) => updateLabels({ [along]: text })}
        />
      </div>
      <div data-part={`${along} axis`}>
        <Field title="From">
          {field("from", `${along} from`)} to {field("to", `${along} to`)} by
          {field("step", logarithmic ? `Decades between ${along} ticks` : `Step between ${along} ticks`)}
        </Field>
      </div>
      {logarithmic && typed.step !== undefined && (
        <p className="hint">On a log axis the step is in whole decades.</p>
      )}
      {logarithmic && [typed.from, typed.to].some((end) => end !== undefined && end <= 0) && (
        <p className="hint">On a log axis only a limit above 0 applies.</p>
      )}
    </fieldset>
  );
}

export function AxisFields({ scene }: { readonly scene: Scene }): ReactElement {
  const style = useStyle();
  const title = useDocument(({ view }) => view.labels?.title);
  const toggle = (
    key: "grid" | "frame" | "ticksInside" | "residuals",
    label: string,
    standard: boolean,
  ): ReactElement => (
    <Toggle label={label} checked={style[key] ?? standard} onChange={(on) => updateStyle({ [key]: on })} />
  );
  const places = [...placeOptions(LEGEND_PLACES, style.legendPlace), { value: null, label: "None" }];
  return (
    <>
      <div data-part="title">
        <LabelField
          label="Title"
          placeholder="None"
          value={title}
          onChange={(text) => updateLabels({ title: text })}
        />
      </div>
      <OneAxis along="x" scene={scene} />
      <OneAxis along="y" scene={scene} />
      <MarkupHint />
      <div data-part="legend">
        <SelectField
          label="Place of the legend"
          title="Legend"
          options={places}
          value={style.legend === false ? null : (style.legendPlace ?? "above")}
          onChange={(place) =>
            updateStyle(place === null ? { legend: false } : { legend: true, legendPlace: place })
          }
        />
      </div>
      <div className="figure-row">
        {toggle("residuals", "Residuals", true)}
        {toggle("frame", "Frame", true)}
        {toggle("grid", "Grid", false)}
        {toggle("ticksInside", "Ticks inside", false)}
      </div>
    </>
  );
}
