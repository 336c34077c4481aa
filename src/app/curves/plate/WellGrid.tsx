import {
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useId,
  useRef,
  useState,
} from "react";
import { brief } from "../../../base/words.ts";
import { type PlateMap, type PlateSize, rowName, wellName } from "../../../formats/plate/plate.ts";
import { clamp, extent } from "../../../numerics/vector.ts";
import { describeMark, tagOf } from "./roles.ts";

interface Props {
  readonly size: PlateSize;
  readonly values: Float64Array;
  readonly map: PlateMap;
  readonly selected: ReadonlySet<number>;
  readonly onSelect: (wells: ReadonlySet<number>) => void;
  readonly onClear: () => void;
}

/** A row or a column of -1 is a heading, which stands for all of them. */
type Place = readonly [row: number, column: number];

const STEPS: Readonly<Record<string, Place>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
  PageUp: [-Infinity, 0],
  PageDown: [Infinity, 0],
};

function wellsBetween({ rows, columns }: PlateSize, from: Place, to: Place): number[] {
  const run = (side: 0 | 1, count: number): number[] => {
    const [first, last] = from[side] < 0 ? [0, count - 1] : extent([from[side], Math.max(0, to[side])]);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  };
  return run(0, rows).flatMap((row) => run(1, columns).map((column) => row * columns + column));
}

function placeUnder({ clientX, clientY }: PointerEvent): Place | undefined {
  const place = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-place]")
    ?.dataset.place;
  return place?.split(" ").map(Number) as Place | undefined;
}

/** A heat map of the readings, in which a block of wells is selected as cells are in a spreadsheet. */
export function WellGrid({ size, values, map, selected, onSelect, onClear }: Props): ReactElement {
  const id = useId();
  const [[activeRow, activeColumn], setActive] = useState<Place>([0, 0]);
  const anchor = useRef<Place>([0, 0]);
  /** What was selected before the block that is being drawn, and stays so. */
  const kept = useRef<readonly number[]>([]);
  const [low, high] = extent(values.filter(Number.isFinite));
  const rows = [...Array(size.rows).keys()];
  const columns = [...Array(size.columns).keys()];

  function reach(place: Place): void {
    setActive([Math.max(0, place[0]), Math.max(0, place[1])]);
    onSelect(new Set([...kept.current, ...wellsBetween(size, anchor.current, place)]));
  }

  function begin(place: Place, isAdding: boolean): void {
    anchor.current = place;
    kept.current = isAdding ? [...selected] : [];
    reach(place);
  }

  function press(event: PointerEvent): void {
    const place = placeUnder(event);
    if (place === undefined || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    if (event.shiftKey) reach(place);
    else begin(place, event.ctrlKey || event.metaKey);
  }

  function drag(event: PointerEvent): void {
    const place = event.currentTarget.hasPointerCapture(event.pointerId) ? placeUnder(event) : undefined;
    if (place !== undefined && (place[0] !== activeRow || place[1] !== activeColumn)) reach(place);
  }

  function type(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const isAdding = event.ctrlKey || event.metaKey;
    const step = STEPS[key];
    if (step !== undefined) {
      const place: Place = [
        clamp(activeRow + step[0], 0, size.rows - 1),
        clamp(activeColumn + step[1], 0, size.columns - 1),
      ];
      if (shiftKey) reach(place);
      else if (isAdding) setActive(place);
      else begin(place, false);
    } else if (key === " ") begin([activeRow, activeColumn], true);
    else if (key === "a" && isAdding) begin([-1, -1], false);
    else if (key === "Delete" || key === "Backspace") onClear();
    else return;
    event.preventDefault();
  }

  function cellOf(row: number, column: number): ReactElement {
    const well = row * size.columns + column;
    const [name, value] = [wellName(well, size), values[well]];
    const mark = map.wells[name];
    const isRead = Number.isFinite(value);
    const label = [
      name,
      isRead ? brief(value) : "no reading",
      ...(mark ? [describeMark(mark, map.unit)] : []),
    ].join(", ");
    return (
      // biome-ignore lint/a11y/useFocusableInteractive: the grid keeps the focus, and names its active cell
      <td
        key={column}
        id={`${id}${well}`}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: the cells of a grid can be selected
        role="gridcell"
        aria-label={label}
        aria-selected={selected.has(well)}
        title={label}
        data-place={`${row} ${column}`}
        data-role={mark?.role}
        data-read={isRead}
        data-active={row === activeRow && column === activeColumn}
        style={{ "--heat": isRead ? (value - low) / (high - low || 1) : 0 } as CSSProperties}
      >
        <span>{isRead ? brief(value, Math.abs(value) < 1000 ? 3 : 6) : "–"}</span>
        <small>{mark && tagOf(mark)}</small>
      </td>
    );
  }

  return (
    <table
      className="wells"
      // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table is the markup of an ARIA grid
      role="grid"
      aria-label="Wells"
      aria-multiselectable="true"
      aria-activedescendant={`${id}${activeRow * size.columns + activeColumn}`}
      tabIndex={0}
      data-columns={size.columns}
      style={{ "--rows": size.rows, "--columns": size.columns } as CSSProperties}
      onPointerDown={press}
      onPointerMove={drag}
      onKeyDown={type}
    >
      <thead>
        <tr>
          <td data-place="-1 -1" title="Select all wells" />
          {columns.map((column) => (
            <th key={column} scope="col" data-place={`-1 ${column}`}>
              {column + 1}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row}>
            <th scope="row" data-place={`${row} -1`}>
              {rowName(row)}
            </th>
            {columns.map((column) => cellOf(row, column))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
