import type { ReactElement } from "react";
import type { Estimate } from "../../curves/result.ts";
import { roundEnd, roundToError } from "../../formats/rounding.ts";
import { Quantity } from "../results/Quantity.tsx";
import type { Cell, ParameterRow } from "./model.ts";

export function RowName({
  row: { name, label = name, meaning, unit, kind },
}: {
  readonly row: ParameterRow;
}): ReactElement {
  const fallback = { model: undefined, extra: "A new parameter, from a tie", derived: "A derived quantity" }[
    kind
  ];
  return (
    <span
      className="parameter-name"
      data-kind={kind}
      title={label === name || kind === "derived" ? (meaning ?? fallback) : `${meaning}: ${name} in formulas`}
    >
      <data value={name}>{label}</data>
      {unit && <span className="parameter-unit hint"> {unit}</span>}
    </span>
  );
}

export function Value({
  estimate,
  dragged,
}: {
  readonly estimate: Estimate | undefined;
  readonly dragged: number | null;
}): ReactElement {
  if (dragged !== null) return <span className="parameter-dragged">{dragged}</span>;
  if (estimate === undefined) return <span className="hint">–</span>;
  return <Quantity value={estimate.value} rounded={roundToError(estimate.value, estimate.stderr).value} />;
}

function whyNoError({ role, atBound }: Estimate): string {
  if (role === "fixed") return "fixed";
  return atBound ? `at ${atBound} bound` : "no error estimate";
}

export function StandardError({
  estimate,
}: {
  readonly estimate: Estimate | undefined;
}): ReactElement | null {
  if (estimate === undefined) return null;
  const { value, stderr } = estimate;
  if (stderr === null) return <span className="hint">{whyNoError(estimate)}</span>;
  return (
    <>
      ± <Quantity value={stderr} rounded={roundToError(value, stderr).error ?? undefined} />
    </>
  );
}

/** The interval from the standard error, and beneath it any from a profile or the bootstrap. */
export function Intervals({ estimate }: { readonly estimate: Estimate | undefined }): ReactElement | null {
  if (estimate === undefined) return null;
  const { ci, profile, bootstrap, posterior } = estimate;
  const end = (value: number | null): ReactElement =>
    value === null ? (
      <span className="hint">no limit</span>
    ) : (
      <Quantity value={value} rounded={roundEnd(value, estimate)} />
    );
  const isRepeated = [profile, bootstrap].some((other) => String(ci) === String(other?.ci));
  const lines = [
    ["", isRepeated ? null : ci],
    ["profile", profile?.ci],
    ["bootstrap", bootstrap?.ci],
    ["posterior", posterior?.ci],
  ] as const;
  return (
    <>
      {lines.map(
        ([method, interval]) =>
          interval && (
            <span key={method} className="parameter-range">
              {end(interval[0])} to {end(interval[1])}
              {method && <span className="hint"> {method}</span>}
            </span>
          ),
      )}
    </>
  );
}

const GROUP_COLOURS = 4;

/** A tie or a link, in a word. */
export function Relation({
  cell: { settings },
  groups,
}: {
  readonly cell: Cell;
  readonly groups: readonly string[];
}): ReactElement | null {
  if (settings === null) return null;
  const { link, tie } = settings;
  return (
    <>
      {link !== null && (
        <span
          className="parameter-tag"
          data-group={groups.indexOf(link) % GROUP_COLOURS}
          title={`Linked in the group ${link}`}
        >
          {link}
        </span>
      )}
      {tie !== null && (
        <span className="parameter-tag" title={`Tied: ${tie}`}>
          = {tie}
        </span>
      )}
    </>
  );
}
