/** Reads what a file says is in its wells, from a grid of names. */
import { parseNumber } from "../text/numbers.ts";
import { type Cell, countOf, isNumber, isWord } from "./cells.ts";
import type { Grid, Layer } from "./grids.ts";
import { type PlateLayout, rowName, type WellMark } from "./plate.ts";

const BLANK = /^(?:(?:b|bl|blk)[ _]?\d*$|blank)/i;
const STANDARD = /^(?:(?:std?|cal)[ _.-]?\d|(?:std|cal)[ _.-]?[a-h]?$|standard|calibrator)/i;
const EMPTY = /^(?:[-–.]*|empty|undefined)$/i;

/** Names outnumber numbers in its first layer. The others may be concentrations. */
export function isLayout({ layers: [{ rows }] }: Grid): boolean {
  const cells = rows.map((row) => row.cells);
  return countOf(cells, isWord) > countOf(cells, isNumber);
}

/** "0.5", "0,5 µg/ml" or the dilution "1:25". A comma before three digits has two readings, and is left alone. */
function amountIn(cell: Cell | undefined): { amount: number; unit?: string } | undefined {
  if (typeof cell === "number") return { amount: cell };
  const match = /^(?:1 ?[:/] ?)?(\d[\d.,]*(?:e[-+]?\d+)?) ?([^\d\s].*)?$/i.exec(cell ?? "");
  if (match === null || /^[1-9]\d{0,2},\d{3}$/.test(match[1])) return undefined;
  const amount = parseNumber(match[1], match[1].includes(",") ? "," : ".");
  return Number.isNaN(amount) ? undefined : { amount, unit: match[2] };
}

function layoutOf({ layers: [names, ...others], firstColumn }: Grid, name: string): PlateLayout {
  // BMG's samples are X1, X2, …, and only beside them is S1 a standard.
  const hasX = names.rows.some(({ cells }) => cells.some((cell) => /^X\d+$/.test(String(cell))));
  const cellIn = ({ rows }: Layer, row: number, at: number): Cell | undefined =>
    rows.find((one) => one.row === row)?.cells[at];
  const wells: Record<string, WellMark> = {};
  let unit: string | undefined;
  for (const { row, cells } of names.rows) {
    for (const [at, cell] of cells.entries()) {
      const label = String(cell).slice(0, 60);
      if (EMPTY.test(label)) continue;
      const well = `${rowName(row)}${firstColumn + at + 1}`;
      const given = others.map((layer) => amountIn(cellIn(layer, row, at))).find((one) => one !== undefined);
      if (BLANK.test(label)) wells[well] = { role: "blank" };
      else if (STANDARD.test(label) || (hasX && /^S\d+$/.test(label))) {
        wells[well] = { role: "standard", amount: given?.amount };
        unit ??= given?.unit?.replace(/^micro/, "µ");
      } else {
        // Programs disagree on whether 0.5 means a dilution by two, and a number with a unit is none.
        const isFactor = given !== undefined && given.amount >= 1 && given.unit === undefined;
        wells[well] = { role: "unknown", name: label, amount: isFactor ? given.amount : undefined };
      }
    }
  }
  return { name, wells, unit };
}

const MOST_LAYOUTS = 20;

/** Without those that say nothing more than another. */
export function layoutsOf(grids: readonly Grid[]): PlateLayout[] {
  const says = (one: PlateLayout, other: PlateLayout): boolean =>
    Object.entries(other.wells).every(([well, { role, name, amount }]) => {
      const mark = one.wells[well];
      return mark?.role === role && mark.name === name && (amount === undefined || mark.amount === amount);
    });
  let kept: PlateLayout[] = [];
  for (const grid of grids) {
    const layout = layoutOf(
      grid,
      [grid.sheet, `line ${grid.layers[0].rows[0].line + 1}`].filter(Boolean).join(", "),
    );
    if (kept.length < MOST_LAYOUTS && !kept.some((other) => says(other, layout)))
      kept = [...kept.filter((other) => !says(layout, other)), layout];
  }
  return kept;
}
