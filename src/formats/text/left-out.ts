/** A reading that leaves out most of a file's numbers is more likely wrong than the file is. */
import { InputError, type Warning } from "../../base/errors.ts";
import type { ReadOptions } from "../read-options.ts";
import type { Block } from "./block.ts";

/** Fewer may be the settings or the totals of a very short table. */
const FEWEST_LOST = 20;
const FEWEST_RAGGED = 3;

/** Whoever names the header or the table has looked at the file. */
export const isVouchedFor = ({ header, table }: ReadOptions): boolean =>
  header !== undefined || table !== undefined;

export function mostlyLeftOut(file: string, line: number, reasons: string): InputError {
  const advice = "Check the separator. If the table begins lower down, or to read it as it is, set --header.";
  return new InputError(
    "ragged",
    `Most of the numbers in ${file} do not fit one table. ${reasons} ${advice}`,
    { file, line },
  );
}

/** Whole tables of their own are not lost, since they can be chosen. */
export function checkLeftOut(
  blocks: readonly Block[],
  read: Block,
  warnings: readonly Warning[],
  file: string,
): void {
  const strays = blocks.filter(
    (block) => block !== read && !block.isTable && block.isUnlabelled && block.mayBelongTo(read),
  );
  const lost = strays.reduce((sum, block) => sum + block.valueTotal + block.lostValues, read.lostValues);
  const isMostlyRagged = read.ragged.count >= FEWEST_RAGGED && 2 * read.ragged.count > read.store.count;
  if (!isMostlyRagged && !(lost >= FEWEST_LOST && lost > read.valueTotal)) return;
  const line = read.ragged.first[0]?.line ?? strays[0]?.first.number ?? read.ignored.first[0]?.line;
  const reasons = warnings.filter(({ code }) => code === "ragged-row" || code === "lines-ignored");
  throw mostlyLeftOut(file, line, reasons.map(({ message }) => message).join(" "));
}
