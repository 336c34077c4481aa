import type { ReactElement } from "react";
import { formatNumber, roundEnd, roundToError, toPlaces } from "../../formats/rounding.ts";
import { Quantity } from "./Quantity.tsx";

export function Missing(): ReactElement {
  return <span className="hint">–</span>;
}

interface ValueProps {
  readonly value: number | null | undefined;
  readonly digits?: number;
  /** Decimal places instead of significant digits, for numbers whose differences matter, whatever their size. */
  readonly places?: number;
}

export function Value({ value, digits = 4, places }: ValueProps): ReactElement {
  if (value === null || value === undefined) return <Missing />;
  const rounded = places === undefined ? formatNumber(value, digits) : toPlaces(value, places);
  return <Quantity value={value} rounded={rounded} />;
}

export function ValueWithError({
  value,
  stderr,
}: {
  readonly value: number;
  readonly stderr: number | null;
}): ReactElement {
  const rounded = roundToError(value, stderr);
  return (
    <>
      <Quantity value={value} rounded={rounded.value} />
      {stderr !== null && (
        <span className="hint">
          {" ± "}
          <Quantity value={stderr} rounded={rounded.error ?? undefined} />
        </span>
      )}
    </>
  );
}

interface IntervalProps {
  /** Null is a side without a limit. */
  readonly ends: readonly [number | null, number | null] | null | undefined;
  readonly stderr: number | null;
  readonly logScale?: boolean;
}

export function IntervalValue({ ends, ...scale }: IntervalProps): ReactElement {
  if (!ends) return <Missing />;
  const end = (value: number | null): ReactElement =>
    value === null ? (
      <span className="hint">no limit</span>
    ) : (
      <Quantity value={value} rounded={roundEnd(value, scale)} />
    );
  return (
    <>
      {end(ends[0])} <span className="hint">to</span> {end(ends[1])}
    </>
  );
}
