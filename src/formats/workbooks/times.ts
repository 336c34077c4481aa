/** Excel stores dates and durations alike, as days. Only a cell's number format tells them apart (ECMA-376, 18.8.31). */
import { clockText } from "../editing/cell-text.ts";

/** More days than this, 27 years, in a cell that shows only the time of day are a date with the day hidden. */
const LONGEST_CLOCK = 10_000;
/** The text reader takes up to 999,999 hours. */
const LONGEST_ELAPSED = 41_666;

/** The most days that a cell of this format holds as a duration: 0 if it shows a date, or no time. */
export function longestDuration(format: string): number {
  const bare = format.replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(h+|m+|s+)\]/i.test(bare)) return LONGEST_ELAPSED;
  const tokens = bare.replace(/\[[^\]]*\]|AM\/PM|A\/P/gi, "");
  const showsTime = /h+\W*m|m+\W*s/i.test(tokens);
  const showsDate = /y|mmm|d\W*m|m\W*d/i.test(tokens);
  return showsTime && !showsDate ? LONGEST_CLOCK : 0;
}

/** To the millisecond, which is all that Excel shows. */
export const durationText = (days: number): string => clockText(Math.round(days * 86_400_000) / 1000);
