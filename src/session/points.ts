import { memoized } from "../base/cache.ts";
import type { Column, Table } from "../formats/table.ts";
import { partnerOf, partsOfColumns } from "./complex.ts";
import type { CurveDocument, DatasetChoice, Points } from "./document.ts";
import { normalised } from "./normalise.ts";

export const yColumnsOf = ({ y, replicates = [] }: Pick<DatasetChoice, "y" | "replicates">): number[] => [
  y,
  ...replicates,
];

/** A fit is matched to its points by the identity of their arrays, so the same choice must give the same arrays. */
const stacks = new WeakMap<Table["columns"], Map<string, Points>>();

function stacked({ columns, lines, rowCount }: Table, choice: DatasetChoice): Points {
  const ys = yColumnsOf(choice);
  const count = ys.length;
  const stack = (columnOf: (replicate: number) => number): Float64Array => {
    if (count === 1) return columns[columnOf(0)].values;
    const values = new Float64Array(rowCount * count);
    for (let k = 0; k < count; k++) {
      const source = columns[columnOf(k)].values;
      for (let row = 0; row < rowCount; row++) values[row * count + k] = source[row];
    }
    return values;
  };
  const { sigma, sigmaX, response } = choice;
  return {
    x: choice.x.map((column) => stack(() => column)),
    y: stack((k) => ys[k]),
    sigma: sigma === null ? undefined : stack(() => sigma),
    sigmaX: sigmaX === undefined ? undefined : stack(() => sigmaX),
    response: response === undefined ? undefined : stack(() => response),
    lines:
      count === 1
        ? lines
        : Int32Array.from({ length: rowCount * count }, (_, at) => lines[Math.floor(at / count)]),
  };
}

/** Before any normalisation. */
export function measuredPoints(table: Table, choice: DatasetChoice): Points {
  const known = stacks.get(table.columns) ?? new Map<string, Points>();
  const key = `${choice.x} ${yColumnsOf(choice)} ${choice.sigma} ${choice.sigmaX} ${choice.response}`;
  const points = known.get(key) ?? stacked(table, choice);
  stacks.set(table.columns, known.set(key, points));
  return points;
}

const withY = memoized((points: Points) => memoized((y: Float64Array): Points => ({ ...points, y })));

/** One part of complex data. A magnitude or a phase says nothing of it without the other. */
function pointsOfPart(document: CurveDocument, choice: DatasetChoice, points: Points): Points {
  const { part, ...columns } = choice.complex as NonNullable<DatasetChoice["complex"]>;
  const partner = partnerOf(document, choice);
  const other = partner && measuredPoints(document.tables[partner.table], partner).y;
  const second = other ?? (columns.form === "parts" ? points.y : undefined);
  if (second?.length !== points.y.length)
    return {
      ...points,
      y: points.y.map(() => NaN),
      fault: `${choice.name} needs the other column of its pair.`,
    };
  const [re, im] =
    part === "real" ? partsOfColumns(points.y, second, columns) : partsOfColumns(second, points.y, columns);
  return withY(points)(part === "real" ? re : im);
}

export function pointsOf(document: CurveDocument, choice: DatasetChoice): Points {
  const { tables, normalise } = document;
  const table = tables[choice.table];
  const points = measuredPoints(table, choice);
  if (choice.complex) return pointsOfPart(document, choice, points);
  return normalise === undefined ? points : normalised(points, normalise, table, choice);
}

/** As in "Z' (Ω)" or "Re(Z)/kOhm". */
const OHMS = /[([/]\s*([mkM]?(?:Ω|[Oo]hms?))[)\]]?$/;

/** The name and unit of what is fitted. Replicates are named after their group, which says nothing of the quantity. */
export function responseOf(document: CurveDocument, choice: DatasetChoice): Pick<Column, "name" | "unit"> {
  const { tables, normalise } = document;
  if (choice.complex) {
    const partner = partnerOf(document, choice);
    const first = choice.complex.part === "real" ? choice : (partner ?? choice);
    const { name, unit: stated = OHMS.exec(name)?.[1] } = tables[first.table].columns[first.y];
    const unit = choice.complex.form === "decibels" ? undefined : stated;
    return { name: partner ? "Real, imaginary" : `The ${choice.complex.part} part`, unit };
  }
  const column = tables[choice.table].columns[choice.y];
  const name = choice.replicates === undefined ? column.name : "Response";
  if (normalise?.full === undefined) return { name, unit: column.unit };
  const bare = name.replace(/\s*[([][^()[\]]*[)\]]$/, "");
  return { name: bare, unit: normalise.full.from === "lowest-x" ? "% of control" : "%" };
}

/**
 * The dataset after rows or columns of its table have moved, where −1 is one that is gone. Only its y columns and
 * excluded points are changed. Undefined if no y column is left.
 */
export function withMovedPoints(
  choice: DatasetChoice,
  moveRow: (row: number) => number,
  moveColumn: (column: number) => number,
): DatasetChoice | undefined {
  const moved = yColumnsOf(choice).map(moveColumn);
  const kept = moved.filter((column) => column >= 0);
  if (kept.length === 0) return undefined;
  const exclude = choice.exclude.flatMap((point) => {
    const row = moveRow(Math.floor(point / moved.length));
    const replicate = kept.indexOf(moved[point % moved.length]);
    return row < 0 || replicate < 0 ? [] : [row * kept.length + replicate];
  });
  const [y, ...replicates] = kept;
  return { ...choice, y, exclude, ...(choice.replicates && { replicates }) };
}
