// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be scrolled by whole cells
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus and takes the keys
import "./tables.css";
import { type MouseEvent, type ReactElement, useEffect, useId, useMemo, useState } from "react";
import { cellText } from "../../formats/editing/cell-text.ts";
import { isEmpty } from "../../formats/editing/edit-table.ts";
import type { Column, Table } from "../../formats/table.ts";
import { boundsOf, contains, extentOf, only, run, type Selection, within } from "./selection.ts";
import { type Editing, useGridKeys } from "./use-grid-keys.ts";
import { type Cell, MARGIN_WIDTH, ROW_HEIGHT, useWindow } from "./use-window.ts";

interface Props {
  readonly label: string;
  readonly table: Table;
  /** How many are in view. Without it the grid takes the height that it is given. */
  readonly rows?: number;
  /** Without it the grid keeps its own. */
  readonly selection?: Selection;
  readonly onSelect?: (selection: Selection) => void;
  readonly isExcluded?: (row: number, column: number) => boolean;
  /** Without it the grid is only read. */
  readonly editing?: Editing;
  /** Two lines high. Is also asked for the empty columns beyond the table. */
  readonly renderHeading?: (column: number) => ReactElement;
  readonly onMenu?: (event: MouseEvent) => void;
}

const COLUMN_WIDTH = { narrow: 98, withDates: 116 };
/** So many fit in a narrow column. */
const SHOWN_CHARACTERS = 10;

function shownText(column: Column, row: number): string {
  const text = cellText(column, row);
  if (column.kind === "date") return text.replace(" 00:00:00", "");
  if (column.kind !== "number") return text;
  // A number is rounded and never cut off, which would make it another number.
  let shown = text;
  for (let digits = 9; digits > 1 && shown.length > SHOWN_CHARACTERS; digits--) {
    const rounded = Number(column.values[row].toPrecision(digits));
    const [plain, scientific] = [String(rounded), rounded.toExponential()];
    shown = plain.length > SHOWN_CHARACTERS ? scientific : plain;
  }
  return shown;
}

function plainHeading({ name, unit }: Column): ReactElement {
  return (
    <>
      {name}
      {unit && <span className="hint"> {unit}</span>}
    </>
  );
}

/** Renders only the cells in view, so that millions of rows cost no more than twenty. */
export function Grid({
  label,
  table,
  rows,
  isExcluded,
  editing,
  renderHeading,
  ...given
}: Props): ReactElement {
  const [own, setOwn] = useState(only({ row: 0, column: 0 }));
  const { selection: chosen = own, onSelect = setOwn, onMenu } = given;
  const headingHeight = (renderHeading ? 2 : 1) * ROW_HEIGHT;
  const least = COLUMN_WIDTH[table.columns.some(({ kind }) => kind === "date") ? "withDates" : "narrow"];
  const view = useWindow(extentOf(table), headingHeight, least, editing !== undefined);
  const { scroller, first, extent } = view;
  const selection = { anchor: within(chosen.anchor, extent), cursor: within(chosen.cursor, extent) };
  const { cursor } = selection;
  const bounds = boundsOf(selection);
  const keys = useGridKeys(table, view, selection, onSelect, editing);
  const id = useId();
  // Gaps are tinted, but a column that is yet to be typed has none.
  const isBlank = useMemo(() => table.columns.map(isEmpty), [table]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: only a move of the cursor scrolls
  useEffect(() => view.reveal(cursor), [cursor.row, cursor.column]);

  function onCellDown(event: MouseEvent, cell: Cell, isCursor: boolean): void {
    if (isCursor && keys.draft !== null) return;
    // On a touch screen only a field brings up the keyboard, so a second tap edits.
    const isSecondTap = isCursor && matchMedia("(pointer: coarse)").matches;
    event.preventDefault();
    if (!keys.finish()) return;
    if (isSecondTap) keys.start();
    else if (event.button === 0 || !contains(bounds, cell)) keys.move(cell, event.shiftKey);
  }

  function selectRow(event: MouseEvent, row: number): void {
    event.preventDefault();
    if (!keys.finish() || (event.button !== 0 && contains(bounds, { row, column: bounds.left }))) return;
    const anchor = { row: event.shiftKey ? selection.anchor.row : row, column: table.columns.length - 1 };
    onSelect({ anchor, cursor: { row, column: 0 } });
  }

  function renderCell(row: number, column: number): ReactElement {
    const isCursor = row === cursor.row && column === cursor.column;
    const source = row < table.rowCount && !isBlank[column] ? table.columns.at(column) : undefined;
    return (
      <div
        key={column}
        id={`${id}-${row}-${column}`}
        role="gridcell"
        aria-colindex={column + 2}
        aria-selected={contains(bounds, { row, column })}
        data-cursor={isCursor}
        data-kind={source?.formula === undefined ? source?.kind : "computed"}
        data-excluded={source && isExcluded?.(row, column)}
        title={source && cellText(source, row)}
        onMouseDown={(event) => onCellDown(event, { row, column }, isCursor)}
        onMouseEnter={({ buttons }) =>
          buttons === 1 && document.activeElement === scroller.current && keys.move({ row, column }, true)
        }
        onDoubleClick={() => keys.draft === null && keys.start()}
        onContextMenu={keys.draft === null ? onMenu : undefined}
      >
        {isCursor && keys.draft !== null ? (
          <input
            // biome-ignore lint/a11y/noAutofocus: the user has just begun to type here
            autoFocus
            type="text"
            autoComplete="off"
            aria-label={`Row ${row + 1} of ${table.columns.at(column)?.name ?? "a new column"}`}
            value={keys.draft}
            {...keys.editor}
          />
        ) : (
          source && shownText(source, row)
        )}
      </div>
    );
  }

  function renderRow(row: number): ReactElement {
    const isOut = row < table.rowCount && isExcluded && columns.every((column) => isExcluded(row, column));
    return (
      <div key={row} role="row" aria-rowindex={row + 2} style={{ gridTemplateColumns, height: ROW_HEIGHT }}>
        <div
          role="rowheader"
          aria-label={isOut ? `${row + 1}, excluded` : undefined}
          onMouseDown={(event) => selectRow(event, row)}
          onContextMenu={onMenu}
        >
          {row + 1}
        </div>
        {columns.map((column) => renderCell(row, column))}
      </div>
    );
  }

  const columns = run(first.column, Math.min(view.columns, extent.columns - first.column));
  // Whole columns only: a number cut off at the edge would read as another number.
  const columnWidth = extent.columns >= view.columns ? "minmax(0, 1fr)" : `${least}px`;
  const gridTemplateColumns = `${MARGIN_WIDTH}px repeat(${columns.length}, ${columnWidth})`;
  const isCursorShown = contains(
    { top: first.row, left: first.column, height: view.rows, width: view.columns },
    cursor,
  );
  return (
    <div
      ref={scroller}
      className="table-grid"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={extent.rows + 1}
      aria-colcount={extent.columns + 1}
      aria-multiselectable
      aria-readonly={editing === undefined}
      aria-activedescendant={isCursorShown ? `${id}-${cursor.row}-${cursor.column}` : undefined}
      style={rows === undefined ? undefined : { height: headingHeight + (rows + 0.5) * ROW_HEIGHT + 6 }}
      onScroll={view.onScroll}
      onKeyDown={keys.onKeyDown}
    >
      <div style={{ width: `calc(100% + ${view.travel.x}px)`, height: `calc(100% + ${view.travel.y}px)` }}>
        <div
          className="table-view"
          style={{ width: view.width, height: headingHeight + view.rows * ROW_HEIGHT }}
        >
          <div role="row" aria-rowindex={1} style={{ gridTemplateColumns, height: headingHeight }}>
            <div role="columnheader">Row</div>
            {columns.map((column) => (
              <div
                key={column}
                role="columnheader"
                aria-colindex={column + 2}
                data-kind={table.columns.at(column)?.kind}
                title={table.columns.at(column)?.name}
              >
                {renderHeading?.(column) ?? plainHeading(table.columns[column])}
              </div>
            ))}
          </div>
          {run(first.row, Math.min(view.rows, extent.rows - first.row)).map(renderRow)}
        </div>
      </div>
    </div>
  );
}
