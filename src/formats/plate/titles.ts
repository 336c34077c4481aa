/** What the lines above a grid say: its name, and when in a run it was read. */
import { parseClock } from "../text/times.ts";
import type { Grid } from "./grids.ts";

export interface Moment {
  readonly axis: "Time" | "Wavelength" | "Cycle";
  /** In seconds, nanometres or cycles. */
  readonly value: number;
}

const SECONDS: Readonly<Record<string, number>> = { h: 3600, m: 60, s: 1 };
const UNIT = "(h(?:ours?|rs?)?|min(?:utes?|s)?|s(?:ec(?:onds?|s)?)?)";
const NUMBER = "(\\d{1,9}(?:[.,]\\d{1,9})?)";
const AMOUNT = new RegExp(`(?<![\\w.,])${NUMBER} ?${UNIT}\\b`, "gi");
const UNIT_FIRST = new RegExp(`time ?[[(]${UNIT}[\\])]:? ?${NUMBER}`, "i");
const CLOCK = /(?<![\w:])\d{1,3}:\d\d:\d\d(?:[.,]\d+)?(?![\d:]| ?[ap]m)/i;
const DATE = /\d+[-/.]\d+[-/.]\d+/;
const SETTING =
  /integration|settle|delay|shak|lag|interval|duration|flash|meas(?:urement)? ?time|start|end time/i;
const CYCLE = /\bcycle(?: nr\.?| no\.?| number)?\W{0,3}(\d{1,6})/i;
const COUNTER =
  /\b(?:cycle|(?:plate|well)?repeat|kinetic read|time(?: ?point)?|t)(?: nr\.?| no\.?)?\b\W{0,3}\d*/gi;
const LONGEST_NAME = 60;

const toNumber = (text: string): number => Number(text.replace(",", "."));
const inSeconds = (amount: string, unit: string): number => toNumber(amount) * SECONDS[unit[0].toLowerCase()];

/** "Cycle 2 (0 h 6 min)", "Time [s] 30" or "0:05:00". */
function secondsIn(text: string): number | undefined {
  if (SETTING.test(text) || DATE.test(text)) return undefined;
  const stated = UNIT_FIRST.exec(text);
  if (stated !== null) return inSeconds(stated[2], stated[1]);
  const amounts = [...text.matchAll(AMOUNT)];
  if (amounts.length > 0) return amounts.reduce((sum, [, amount, unit]) => sum + inSeconds(amount, unit), 0);
  const clock = CLOCK.exec(text);
  // Beside a date, such a time is the time of day.
  return clock === null ? undefined : parseClock(clock[0], "h:mm");
}

export function momentOf({ lead, corner, above }: Grid): Moment | undefined {
  if (lead !== undefined) {
    const text = String(lead);
    const moment: Moment = text.includes(":")
      ? { axis: "Time", value: parseClock(text, "m:ss") }
      : { axis: "Wavelength", value: text === "" ? NaN : toNumber(text) };
    return Number.isNaN(moment.value) ? undefined : moment;
  }
  const near = [corner, ...above.slice(0, 4)];
  // Under or over a date, a time is the time of day.
  const isDated = above.some((text) => /^date\b/i.test(text));
  const seconds = near
    .filter((text) => !(isDated && /^time:? \d+:/i.test(text)))
    .map(secondsIn)
    .find((value) => value !== undefined && !Number.isNaN(value));
  if (seconds !== undefined) return { axis: "Time", value: seconds };
  const cycle = near.map((text) => CYCLE.exec(text)).find((match) => match !== null);
  return cycle ? { axis: "Cycle", value: Number(cycle[1]) } : undefined;
}

/** Without what changes from one cycle to the next. */
function timeless(text: string): string {
  if (/^temp/i.test(text) || UNIT_FIRST.test(text)) return "";
  const rest = text.replace(AMOUNT, "").replace(CLOCK, "").replace(COUNTER, "");
  return rest.replace(/\(\W*\)/g, "").replace(/^[\s,:=-]+|[\s,:=-]+$/g, "");
}

/** "" where the grid has no title of its own. */
export function titleOf({ corner, above }: Grid, isInRun: boolean): string {
  const clean = (text: string): string => (isInRun ? timeless(text) : text);
  const lines = above
    .map(clean)
    .filter((text) => /[\p{L}\d]/u.test(text) && !/^(?:start|end) time|^temp/i.test(text));
  const label = lines.find((text) => /^(?:label|results for)\b/i.test(text));
  const words = [label ?? lines[0] ?? "", corner === "<>" ? "" : clean(corner)];
  const plate = lines.find(
    (text) => /^plate(?: number)?:? \w/i.test(text) && /\d/.test(text) && text.length < 30,
  );
  const title = [...new Set([plate?.replace(/^plate number:? (?=plate)/i, ""), ...words])]
    .filter(Boolean)
    .join(", ");
  const wavelength = lines.map((text) => /wavelengths?\W+(\d{3,4})(?: nm)?$/i.exec(text)?.[1]).find(Boolean);
  const name = title.slice(0, LONGEST_NAME);
  return wavelength === undefined || name.includes(wavelength) ? name : `${name} ${wavelength} nm`.trim();
}
