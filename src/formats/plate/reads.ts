/** Turns grids of cells into reads: numbers in their wells, with the grids of a run joined. */
import { fileError } from "../../base/errors.ts";
import { AmbiguityError, type ReadOptions } from "../read-options.ts";
import type { DecimalMark } from "../table.ts";
import { isMissing, parseNumber } from "../text/numbers.ts";
import { countOf, isNumber } from "./cells.ts";
import { type Grid, type Layer, reachOf } from "./grids.ts";
import { type PlateRead, type PlateSize, plateHolding, rowName } from "./plate.ts";
import { type Moment, momentOf, titleOf } from "./titles.ts";

interface Frame {
  readonly grid: Grid;
  readonly layer: Layer;
  readonly moment?: Moment;
}

export interface FoundRead {
  readonly read: PlateRead;
  readonly frames: readonly Frame[];
  /** Such as "B3 (OVRFLW)". */
  readonly unread: readonly string[];
}

const MOST_READS = 1000;
const MOST_VALUES = 20_000_000;
const UNITS = { Time: "s", Wavelength: "nm", Cycle: undefined };

/** By the first cell that has one reading. Without one, 1,234 is a question, and so is 1.234 between semicolons. */
export function decimalOf(grids: readonly Grid[], { decimal, name, separator }: ReadOptions): DecimalMark {
  if (decimal !== undefined) return decimal;
  let doubt: { cell: string; line: number } | undefined;
  for (const { line, cells } of grids.flatMap(({ layers }) => layers.flatMap(({ rows }) => rows))) {
    for (const cell of cells) {
      if (typeof cell === "number") continue;
      const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
      if (Number.isNaN(point) !== Number.isNaN(comma)) return Number.isNaN(point) ? "," : ".";
      if (!Number.isNaN(point) && point !== comma && (cell.includes(",") || separator === ";"))
        doubt ??= { cell, line };
    }
  }
  if (doubt === undefined) return ".";
  const { cell, line } = doubt;
  throw new AmbiguityError(cell, { file: name, line: line + 1 }, [
    { label: `${parseNumber(cell, ".")}`, flag: "--decimal point", options: { decimal: "." } },
    { label: `${parseNumber(cell, ",")}`, flag: "--decimal comma", options: { decimal: "," } },
  ]);
}

/** A grid joins the run of its title that is furthest behind, so that runs may follow or alternate with each other. */
function runsOf(grids: readonly Grid[], file: string): { title: string; frames: Frame[] }[] {
  const runs: { title: string; frames: Frame[] }[] = [];
  let previous: { title: string; moment?: Moment } | undefined;
  const lastOf = ({ frames }: { frames: Frame[] }): Moment | undefined => frames[frames.length - 1].moment;
  for (const grid of grids) {
    // The second wavelength of a cycle does not repeat the cycle's time, nor the second cycle the run's title.
    const moment = momentOf(grid) ?? (grid.lead === undefined ? previous?.moment : undefined);
    const title = titleOf(grid, true) || (previous?.title ?? "");
    previous = { title, moment };
    for (const layer of grid.layers) {
      const key = [title, layer.label].filter(Boolean).join(", ");
      const [run] = runs
        .filter((one) => {
          const last = lastOf(one);
          // Only the first title of a run has the file's preamble above it.
          const isSame =
            one.title === key ||
            (title !== "" && one.title.includes(key) && one.frames.length === 1 && grid.lead === undefined);
          return isSame && last && moment && last.axis === moment.axis && last.value < moment.value;
        })
        .sort((a, b) => (lastOf(a)?.value ?? 0) - (lastOf(b)?.value ?? 0));
      if (run === undefined) runs.push({ title: key, frames: [{ grid, layer, moment }] });
      else Object.assign(run, { title: key }).frames.push({ grid, layer, moment });
    }
    if (runs.length > MOST_READS)
      throw fileError("limit", file, "has more than 1,000 reads of plates, which is the limit.");
  }
  return runs.filter(({ frames }) =>
    frames.some(
      ({ layer }) =>
        countOf(
          layer.rows.map(({ cells }) => cells),
          isNumber,
        ) > 0,
    ),
  );
}

function sizeOf(frames: readonly Frame[]): PlateSize {
  const reaches = frames.map(({ grid }) => reachOf(grid));
  const most = (side: number): number => reaches.reduce((far, reach) => Math.max(far, reach[side]), 0);
  return plateHolding(most(0), most(1)) as PlateSize;
}

export function readsOf(grids: readonly Grid[], decimal: DecimalMark, file: string): FoundRead[] {
  const runs = runsOf(grids, file);
  const hasSheets = new Set(grids.map(({ sheet }) => sheet)).size > 1;
  const uses = new Map<string, number>();
  let total = 0;
  return runs.map(({ title, frames }): FoundRead => {
    const [{ grid, layer, moment }] = frames;
    const size = sizeOf(frames);
    const wells = size.rows * size.columns;
    total += wells * frames.length;
    if (total > MOST_VALUES)
      throw fileError("limit", file, "has more than 20 million wells, which is the limit.");
    const values = new Float64Array(wells * frames.length).fill(NaN);
    const unread = new Map<string, string>();
    for (const [index, frame] of frames.entries()) {
      for (const { row, cells } of frame.layer.rows) {
        for (const [at, cell] of cells.entries()) {
          const column = frame.grid.firstColumn + at;
          const value = typeof cell === "number" ? cell : parseNumber(cell, decimal);
          values[index * wells + row * size.columns + column] = value;
          if (Number.isNaN(value) && typeof cell === "string" && (!isMissing(cell) || /^[*?#]{2}/.test(cell)))
            unread.set(`${rowName(row)}${column + 1}`, cell.slice(0, 20));
        }
      }
    }
    const isRun = frames.length > 1 && moment !== undefined;
    const words = isRun ? [title] : [hasSheets ? grid.sheet : "", titleOf(grid, false), layer.label];
    const given = words.filter(Boolean).join(", ") || "Read";
    const use = (uses.get(given) ?? 0) + 1;
    uses.set(given, use);
    const moments = Float64Array.from(frames, (frame) => frame.moment?.value ?? NaN);
    const axis = isRun ? { axis: { name: moment.axis, unit: UNITS[moment.axis], values: moments } } : {};
    const read = { name: use > 1 ? `${given} (${use})` : given, ...size, values, ...axis };
    return { read, frames, unread: Array.from(unread, ([well, text]) => `${well} (${text})`) };
  });
}
