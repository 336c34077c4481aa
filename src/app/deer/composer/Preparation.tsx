import type { ReactElement } from "react";
import type { TimeRange, TraceSettings } from "../../../deer/job.ts";
import { formatNumber } from "../../../formats/rounding.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Disclosure, Field } from "../../controls/layout.tsx";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { type Option, SelectField } from "../../controls/Select.tsx";
import { BACKGROUND_OPTIONS, GhostField, TimeUnitField } from "../fields.tsx";
import { useDeerDocument, useMember } from "../store.ts";
import { ListField, ModelField, NumberRow } from "./fields.tsx";
import { useBarePreview } from "./running.ts";

const PHASES: readonly Option<TraceSettings["phase"]>[] = [
  { value: "auto", label: "Least imaginary part" },
  { value: "offset", label: "With an imaginary offset" },
  { value: "none", label: "As recorded" },
];
const ENDS = ["start", "end"];

function Masks({
  mask,
  last,
  onChange,
}: {
  readonly mask: readonly TimeRange[];
  readonly last: number;
  readonly onChange: (mask: readonly TimeRange[]) => void;
}): ReactElement {
  return (
    <>
      {mask.map((range, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a mask is known by its number
        <Field key={at} title={`Mask ${at + 1}, µs`}>
          <NumberRow
            labels={[`Mask ${at + 1} from`, `Mask ${at + 1} to`]}
            placeholders={ENDS}
            values={range}
            onChange={(next) => onChange(mask.with(at, next))}
          />
          <RemoveButton what={`mask ${at + 1}`} onClick={() => onChange(mask.toSpliced(at, 1))} />
        </Field>
      ))}
      <p>
        <QuietButton onClick={() => onChange([...mask, [Number((0.95 * last).toFixed(2)), null]])}>
          + Mask a range
        </QuietButton>
      </p>
    </>
  );
}

/** How the selected trace is made ready for the fit. */
export function Preparation(): ReactElement {
  const { settings, position, update } = useMember();
  const several = useDeerDocument(({ composition }) => composition.members.length > 1);
  const prepared = useBarePreview(({ bare }) => bare?.traces[position]?.trace);
  const { phase = "auto", mask = [], exclude = [] } = settings;
  const angle = typeof phase === "number" ? phase : Number((prepared?.phase ?? 0).toFixed(2));
  const masked = prepared ? prepared.t.length - prepared.kept.length : 0;
  const notes = [masked > 0 && `${masked} masked`, settings.suppressGhosts && "ghosts suppressed"].filter(
    Boolean,
  );
  return (
    <>
      <TimeUnitField
        value={settings.timeUnit}
        used={prepared?.timeUnit}
        onChange={(timeUnit) => update({ timeUnit })}
      />
      <Disclosure title={`Phase, masks and noise${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`}>
        <SelectField
          label="Phase"
          options={[...PHASES, { value: angle, label: "A given angle" }]}
          value={phase}
          onChange={(next) => update({ phase: next })}
        />
        {typeof phase === "number" && (
          <NumberSetting
            title="Angle"
            unit="°"
            value={phase}
            onChange={(next) => next !== undefined && update({ phase: next })}
          />
        )}
        <Field title="Keep, µs">
          <NumberRow<TimeRange>
            labels={["Keep from", "Keep to"]}
            placeholders={ENDS}
            values={settings.truncate ?? [null, null]}
            onChange={(truncate) => update({ truncate })}
          />
        </Field>
        <Masks mask={mask} last={prepared?.t.at(-1) ?? 1} onChange={(next) => update({ mask: next })} />
        <ListField
          title="Masked points"
          placeholder="numbers, from 1"
          rows={[exclude.map((point) => point + 1)]}
          onChange={(rows) => update({ exclude: rows.flat().map((point) => point - 1) })}
        />
        <NumberSetting
          title="Noise"
          placeholder={prepared && `${formatNumber(prepared.noise, 2)} (estimated)`}
          value={settings.noise}
          onChange={(noise) => update({ noise })}
        />
        <GhostField
          value={settings.suppressGhosts}
          onChange={(suppressGhosts) => update({ suppressGhosts })}
        />
        {several && (
          <>
            <NumberSetting
              title="Weight"
              placeholder="1/noise"
              value={settings.weight}
              onChange={(weight) => update({ weight })}
            />
            <ModelField<string | undefined>
              title="Background"
              label="Own background"
              options={[{ value: undefined, label: "As the others" }, ...BACKGROUND_OPTIONS]}
              example="exp(-k*lam*t)"
              value={settings.background}
              onChange={(background) => update({ background })}
            />
          </>
        )}
      </Disclosure>
    </>
  );
}
