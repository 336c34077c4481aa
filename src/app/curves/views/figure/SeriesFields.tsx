import type { ReactElement } from "react";
import { type FigureStyle, LINES, type SeriesStyle, SYMBOLS } from "../../../../session/figure-style.ts";
import { Field } from "../../../controls/layout.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { Select, SelectField } from "../../../controls/Select.tsx";
import { Toggle } from "../../../controls/Toggle.tsx";
import { LabelField } from "../../../plot/LabelField.tsx";
import { usePalette } from "../../../plot/use-palette.ts";
import { selectDataset, useDocument } from "../../store.ts";
import { MOST_NAMED, type Scene } from "../fit/scene.ts";
import { automaticOffset } from "./arrange.ts";
import { foregroundOf } from "./design.ts";
import { capitalised } from "./NoteFields.tsx";
import { updateLabels, updateSeries, updateStyle, useStyle } from "./store.ts";
import { coloursOf } from "./traces.ts";

const LINE_NAMES = { solid: "Solid", dash: "Dashed", dot: "Dotted", dashdot: "Dash and dot", none: "None" };
const SYMBOL_OPTIONS = SYMBOLS.map((value) => ({ value, label: capitalised(value.replace("-", " ")) }));
const LINE_OPTIONS = LINES.map((value) => ({ value, label: LINE_NAMES[value] }));
const LENGTHS = { size: [2, 3, 4, 5, 6, 8, 10, 12], width: [0.5, 1, 1.5, 2, 3, 4] };

/** Which datasets are drawn in full. */
export function DatasetsField({ scene: { datasetCount } }: { readonly scene: Scene }): ReactElement | null {
  const { datasets } = useStyle();
  if (datasetCount < 2) return null;
  const isFew = datasetCount <= MOST_NAMED;
  const options: { value: FigureStyle["datasets"]; label: string }[] = [
    { value: undefined, label: isFew ? "All datasets" : "The selected one, over the rest" },
    ...(isFew ? [] : [{ value: "alike" as const, label: "All datasets alike" }]),
    { value: "selected", label: "The selected one alone" },
  ];
  return (
    <SelectField
      label="Datasets to draw"
      title="Draw"
      options={options}
      value={isFew && datasets === "alike" ? undefined : datasets}
      onChange={(next) => updateStyle({ datasets: next })}
    />
  );
}

function StackFields({ scene }: { readonly scene: Scene }): ReactElement {
  const style = useStyle();
  const { logY } = scene.view;
  return (
    <Field title="">
      <Toggle label="Stack" checked={style.stack ?? false} onChange={(stack) => updateStyle({ stack })} />
      {style.stack && (
        <>
          by
          <NumberField
            label="Offset between datasets"
            placeholder={String(automaticOffset(foregroundOf(scene, style), logY))}
            value={style.offset ?? null}
            onChange={(offset) => updateStyle({ offset: offset ?? undefined })}
          />
          {logY && "decades"}
        </>
      )}
    </Field>
  );
}

export function SeriesFields({ scene }: { readonly scene: Scene }): ReactElement {
  const { index, name } = scene.selected;
  const { datasets, view } = useDocument();
  const look = useStyle().series?.[index] ?? {};
  const colours = coloursOf(scene, look, usePalette());
  const typed = view.labels?.datasets ?? {};
  const update = (change: SeriesStyle): void => updateSeries(index, change);
  const colour = (key: "colour" | "lineColour", label: string, value: string): ReactElement => (
    <input
      type="color"
      aria-label={label}
      value={value}
      onChange={({ target }) => update({ [key]: target.value })}
    />
  );
  const length = (key: keyof typeof LENGTHS, label: string): ReactElement => (
    <Select
      label={label}
      options={[
        { value: undefined, label: "Auto" },
        ...LENGTHS[key].map((value) => ({ value, label: `${value} px` })),
      ]}
      value={look[key]}
      onChange={(value) => update({ [key]: value })}
    />
  );
  const listed = foregroundOf(scene, { datasets: "alike" });
  return (
    <>
      {datasets.length > 1 && (
        <SelectField
          label="Dataset to style"
          title="Dataset"
          options={listed.map((series) => ({
            value: series.index,
            label: `${series.index + 1}. ${series.name}`,
          }))}
          value={index}
          onChange={(at) => selectDataset(datasets[at].id)}
        />
      )}
      <div data-part="series">
        <Field title="Points">
          {colour("colour", "Colour of the points", colours.points)}
          <Select
            label="Symbol"
            options={SYMBOL_OPTIONS}
            value={look.symbol ?? SYMBOLS[index % SYMBOLS.length]}
            onChange={(symbol) => update({ symbol })}
          />
          {length("size", "Size of the symbols")}
        </Field>
      </div>
      <Field title="">
        <Toggle label="Open symbols" checked={look.open ?? false} onChange={(open) => update({ open })} />
      </Field>
      <Field title="Curve">
        {colour("lineColour", "Colour of the curve", colours.curve)}
        <Select
          label="Line"
          options={LINE_OPTIONS}
          value={look.line ?? "solid"}
          onChange={(line) => update({ line })}
        />
        {length("width", "Width of the line")}
      </Field>
      <LabelField
        label="Name in the legend"
        title="Name"
        placeholder={datasets.length > 1 ? name : "Data"}
        value={Object.hasOwn(typed, name) ? typed[name] : ""}
        onChange={(text) => updateLabels({ datasets: { ...typed, [name]: text } })}
      />
      {datasets.length > 1 && (
        <fieldset aria-label="All datasets">
          <DatasetsField scene={scene} />
          <StackFields scene={scene} />
        </fieldset>
      )}
    </>
  );
}
