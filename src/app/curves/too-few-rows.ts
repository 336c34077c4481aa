import { counted } from "../../base/words.ts";
import type { Dataset } from "../../curves/job.ts";
import { type CurveDocument, modeOf } from "../../session/document.ts";
import { datasetOf } from "../../session/job.ts";
import type { Layout } from "../../session/layout.ts";

/** Counts no further than `enough`. */
function completePoints({ x, y, sigma, sigmaX }: Dataset, enough: number): number {
  const columns = [...x, y, sigma ?? y, sigmaX ?? y];
  let count = 0;
  for (let point = 0; point < y.length && count < enough; point++) {
    if (columns.every((column) => Number.isFinite(column[point]))) count++;
  }
  return count;
}

/** While points are being typed, too few of them are no error. Says what is still to be typed, if anything is. */
export function rowsToType(document: CurveDocument, { rows }: Layout): string | undefined {
  const { tables, datasets } = document;
  const isTyped = datasets.some(
    ({ table }) => tables[table].rowCount === 0 || tables[table].lines.at(-1) === 0,
  );
  if (!isTyped) return undefined;
  const groups = modeOf(document) === "each" ? datasets.map((_, at) => [at]) : [[...datasets.keys()]];
  for (const group of groups) {
    const slots = rows.flatMap((row) => group.flatMap((at) => row.slots[at] ?? []));
    const free = new Set(
      slots.filter(({ settings }) => !settings.fixed && settings.tie === null).map(({ key }) => key),
    );
    const needed = Math.max(1, free.size - document.penalties.length);
    const counts = group.map((at) => completePoints(datasetOf(document, datasets[at]), needed));
    const { name, sigma, sigmaX } = datasets[group[Math.max(0, counts.indexOf(0))]];
    const whole =
      sigmaX !== undefined ? "x, y and the errors" : sigma === null ? "x and y" : "x, y and the error";
    if (counts.includes(0))
      return `Type or paste ${whole}${datasets.length > 1 ? ` of ${name}` : ""} in the sheet.`;
    if (counts.reduce((sum, count) => sum + count) < needed)
      return `Go on typing: this model needs ${counted(needed, "row")} with ${whole}.`;
  }
  return undefined;
}
