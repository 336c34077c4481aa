import { type ReactElement, useState } from "react";
import { Field } from "../controls/layout.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { Select, SelectField } from "../controls/Select.tsx";
import { Toggle } from "../controls/Toggle.tsx";
import { unescapeLabel } from "../plot/escape.ts";
import { LabelField, MarkupHint } from "../plot/LabelField.tsx";
import type { Figure } from "../plot/style.ts";
import { DEFAULT_FORMAT, type Format, hasResiduals, type Look } from "./paper.ts";

interface Props {
  readonly figure: Figure;
  readonly look: Look;
  readonly format: Format;
  readonly onLook: (change: Look) => void;
  readonly onFormat: (change: Partial<Format>) => void;
}

const SIZES = [
  { label: "One column", value: { width: DEFAULT_FORMAT.width, height: DEFAULT_FORMAT.height } },
  { label: "One and a half columns", value: { width: 120, height: 90 } },
  { label: "Two columns", value: { width: 175, height: 115 } },
];
const TEXT_SIZES = [6, 7, 8, 9, 10, 12, 14].map((value) => ({ value, label: `${value} pt` }));
const RESOLUTIONS = [150, 300, 600, 1200].map((value) => ({ value, label: `${value} dpi` }));
/** In millimetres. */
const SHORTEST = 40;
const LONGEST = 300;

function SizeFields({ format, onFormat }: Pick<Props, "format" | "onFormat">): ReactElement {
  const [refused, setRefused] = useState(false);
  const preset = SIZES.find(({ value }) => value.width === format.width && value.height === format.height);
  function resize(side: "width" | "height", length: number | null): void {
    const allowed = length !== null && length >= SHORTEST && length <= LONGEST;
    setRefused(!allowed);
    if (allowed) onFormat({ [side]: length });
  }
  return (
    <>
      <SelectField
        label="Size"
        options={preset ? SIZES : [...SIZES, { label: "Custom", value: null }]}
        value={preset?.value ?? null}
        onChange={(size) => size && onFormat(size)}
      />
      <Field title="">
        <NumberField label="Width in mm" value={format.width} onChange={(mm) => resize("width", mm)} />×
        <NumberField label="Height in mm" value={format.height} onChange={(mm) => resize("height", mm)} />
        mm
      </Field>
      {refused && <p className="hint">{`Each side is from ${SHORTEST} to ${LONGEST} mm.`}</p>}
    </>
  );
}

export function FigureFields({ figure, look, format, onLook, onFormat }: Props): ReactElement {
  const { xaxis, yaxis } = figure.layout;
  const label = (key: "title" | "x" | "y", title: string, standard = ""): ReactElement => (
    <LabelField
      label={title}
      placeholder={unescapeLabel(standard)}
      value={look.labels?.[key]}
      onChange={(text) => onLook({ labels: { ...look.labels, [key]: text } })}
    />
  );
  return (
    <>
      {label("title", "Title", "None")}
      {label("x", "x label", xaxis?.title?.text)}
      {label("y", "y label", yaxis?.title?.text)}
      <MarkupHint />
      <SizeFields format={format} onFormat={onFormat} />
      <Field title="Text">
        <Select
          label="Text size"
          options={TEXT_SIZES}
          value={format.textSize}
          onChange={(textSize) => onFormat({ textSize })}
        />
        PNG
        <Select
          label="Resolution"
          options={RESOLUTIONS}
          value={format.dpi}
          onChange={(dpi) => onFormat({ dpi })}
        />
      </Field>
      <div className="export-row">
        <Toggle
          label="Log x"
          checked={look.logX ?? xaxis?.type === "log"}
          onChange={(logX) => onLook({ logX })}
        />
        <Toggle
          label="Log y"
          checked={look.logY ?? yaxis?.type === "log"}
          onChange={(logY) => onLook({ logY })}
        />
        <Toggle label="Legend" checked={format.legend} onChange={(legend) => onFormat({ legend })} />
        {(hasResiduals(figure) || !format.residuals) && (
          <Toggle
            label="Residuals"
            checked={format.residuals}
            onChange={(residuals) => onFormat({ residuals })}
          />
        )}
      </div>
    </>
  );
}
