import { type KeyboardEvent, memo, type ReactElement, useEffect, useRef, useState } from "react";
import { SortingHead } from "../../../results/Head.tsx";
import { ResultTable, type Standing } from "../../../results/ResultTable.tsx";
import type { Order } from "../../../results/sort.ts";
import type { TableColumn } from "./columns.tsx";
import type { Row } from "./rows.ts";

interface Props {
  readonly rows: readonly Row[];
  readonly columns: readonly TableColumn[];
  readonly order: Order | null;
  readonly selected: number;
  readonly standing: Standing;
  readonly onOrder: (order: Order) => void;
  readonly onSelect: (index: number) => void;
}

/** As in ../views.css. */
const ROW_HEIGHT = 26;
/** Only a screen's height of rows is in the page, and this many more at either end. */
const MARGIN = 10;

/** Memoised, so that a new selection does not round every number again. */
const Cells = memo(({ row, columns }: { row: Row; columns: readonly TableColumn[] }): ReactElement[] =>
  columns.slice(1).map(({ id, cell }) => (
    <td key={id} className="result">
      {cell(row)}
    </td>
  )),
);

export function EachTable({
  rows,
  columns,
  order,
  selected,
  standing,
  onOrder,
  onSelect,
}: Props): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const count = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * MARGIN;
  const first = Math.max(0, Math.min(top - MARGIN, rows.length - count));
  const shown = rows.slice(first, first + count);
  const position = rows.findIndex(({ index }) => index === selected);

  // biome-ignore lint/correctness/useExhaustiveDependencies: sorting must not scroll, only a new selection
  useEffect(() => {
    const scroller = box.current?.firstElementChild;
    if (!scroller) return;
    const start = position * ROW_HEIGHT;
    scroller.scrollTop = Math.max(
      Math.min(scroller.scrollTop, start),
      start + 2 * ROW_HEIGHT - scroller.clientHeight,
    );
    if (scroller.querySelector("tbody :focus"))
      scroller.querySelector<HTMLElement>("[aria-current=true] button")?.focus({ preventScroll: true });
  }, [selected]);

  function step(event: KeyboardEvent, from: number): void {
    const next = rows[from + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? NaN)];
    if (next === undefined) return;
    event.preventDefault();
    onSelect(next.index);
  }

  const stop = shown.some(({ index }) => index === selected) ? selected : shown[0]?.index;
  return (
    <div
      className="each-table"
      ref={box}
      onScrollCapture={({ target }) =>
        setTop(Math.floor((target as Element).scrollTop / ROW_HEIGHT / 10) * 10)
      }
    >
      <ResultTable label="Results for each dataset" standing={standing}>
        <SortingHead columns={columns} order={order} onOrder={onOrder} />
        <tbody>
          {first > 0 && <tr style={{ height: first * ROW_HEIGHT }} />}
          {shown.map((row, offset) => (
            <tr
              key={row.index}
              aria-current={row.index === selected}
              data-verdict={row.verdict}
              onClick={() => onSelect(row.index)}
              onKeyDown={(event) => step(event, first + offset)}
            >
              <th scope="row">
                <button type="button" tabIndex={row.index === stop ? 0 : -1} title={row.name}>
                  {row.name}
                </button>
              </th>
              <Cells row={row} columns={columns} />
            </tr>
          ))}
          {first + count < rows.length && (
            <tr style={{ height: (rows.length - first - count) * ROW_HEIGHT }} />
          )}
        </tbody>
      </ResultTable>
    </div>
  );
}
