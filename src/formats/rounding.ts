/** Powers of ten outside this range are written with an exponent. */
const SMALLEST_PLAIN = -4;
const LARGEST_PLAIN = 5;
const DOUBLE_DIGITS = 17;

/** The power of ten of the leading digit, once `value` is rounded to `digits` significant digits. */
function leadingPower(value: number, digits: number): number {
  return Number(value.toExponential(digits - 1).split("e")[1]);
}

function isPlain(power: number): boolean {
  return power >= SMALLEST_PLAIN && power <= LARGEST_PLAIN;
}

/** At most `digits` significant digits, without trailing zeros: 2.5, 1.25e-7, 3e9. */
export function formatNumber(value: number, digits: number = 6): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  if (isPlain(Number(power))) return String(Number(`${mantissa}e${power}`));
  return `${mantissa.replace(/\.0*$|(\.\d*[1-9])0+$/, "$1")}e${Number(power)}`;
}

/** |value| / 10^place, rounded, as digits. It works on decimal text, since dividing would round a second time. */
function digitsDownTo(value: number, place: number): string {
  const count = leadingPower(value, DOUBLE_DIGITS) - place + 1;
  if (value === 0 || count < 0) return "0";
  if (count === 0) return Math.abs(value) >= Number(`5e${place - 1}`) ? "1" : "0";
  const [mantissa, power] = Math.abs(value)
    .toExponential(count - 1)
    .split("e");
  return mantissa.replace(".", "").padEnd(Number(power) - place + 1, "0");
}

/** `value` rounded to a multiple of 10^place, and written as a multiple of 10^power. */
function writeRounded(value: number, place: number, power: number): string {
  const digits = digitsDownTo(value, place);
  const decimals = power - place;
  const suffix = power === 0 ? "" : `e${power}`;
  const sign = value < 0 && digits !== "0" ? "-" : "";
  if (decimals <= 0) return digits === "0" ? "0" : sign + digits + "0".repeat(-decimals) + suffix;
  const padded = digits.padStart(decimals + 1, "0");
  return `${sign}${padded.slice(0, -decimals)}.${padded.slice(-decimals)}${suffix}`;
}

/**
 * The error to two significant digits and the value to the same place, with one exponent for both:
 * 2.514 and 0.039, or 2.514e-12 and 0.039e-12.
 */
export function roundToError(value: number, error: number | null): { value: string; error: string | null } {
  if (error === null || Number.isNaN(error)) return { value: formatNumber(value), error: null };
  if (error <= 0 || !Number.isFinite(error) || !Number.isFinite(value)) {
    return { value: formatNumber(value), error: formatNumber(error, 2) };
  }
  const place = leadingPower(error, 2) - 1;
  const leading = Math.max(value === 0 ? place : leadingPower(value, DOUBLE_DIGITS), place + 1);
  // The error lies below the digits that a double holds.
  if (leading - place >= 15) return { value: formatNumber(value, 15), error: formatNumber(error, 2) };
  const power = isPlain(leading) || (leading > 0 && place <= 0) ? 0 : leading;
  const errorText =
    leading - place > 6 && !isPlain(place + 1) ? error.toExponential(1).replace("+", "") : null;
  return { value: writeRounded(value, place, power), error: errorText ?? writeRounded(error, place, power) };
}

/** An end of an interval, to the place of the error. One on a logarithmic scale may lie far from that place. */
export function roundEnd(
  end: number,
  { stderr, logScale }: { stderr: number | null; logScale?: boolean },
): string {
  const isFar = logScale && stderr !== null && (end < stderr || end > 1000 * stderr);
  return isFar ? formatNumber(end, 3) : roundToError(end, stderr).value;
}

/** To so many decimal places, without the sign of a zero. Beyond a billion the places would only be clutter. */
export function toPlaces(value: number, places: number): string {
  if (!(Math.abs(value) < 1e9)) return formatNumber(value, 4);
  return (Number(value.toFixed(places)) || 0).toFixed(places);
}
