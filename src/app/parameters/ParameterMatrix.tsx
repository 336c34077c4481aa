import "./parameters.css";
import "./matrix.css";
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { UNSET } from "../../session/parameter-settings.ts";
import { QuietButton } from "../controls/buttons.tsx";
import { ResultTable } from "../results/ResultTable.tsx";
import { Inspector } from "./Inspector.tsx";
import { MatrixRow } from "./MatrixRow.tsx";
import {
  commonSettings,
  groupsIn,
  isComparable,
  type ParameterRow,
  type TableProps,
  type Target,
} from "./model.ts";

/** Only the page of columns that holds the current one is rendered. */
const PAGE = 24;
/** The pixels at the left that the names may cover. */
const NAMES_WIDTH = 120;
const FIELD_KEYS: Readonly<Record<string, string>> = {
  enter: "start",
  b: "lower",
  t: "tie",
  "=": "tie",
  l: "link",
};

interface Props extends TableProps {
  readonly columns: readonly string[];
  /** The current column, which the rest of the screen shows too. */
  readonly column: number;
  readonly onColumn: (column: number) => void;
}

/** Parameters by datasets. One cell, or a row's name for all its cells, is current and takes single-key commands. */
export function ParameterMatrix({
  rows,
  columns,
  column,
  level,
  standing,
  actions,
  onColumn,
}: Props): ReactElement {
  const [cursor, setCursor] = useState({ row: 0, whole: false });
  // The answer to "Differs?" needs the room of the settings, until a cell is chosen again.
  const [isFolded, setFolded] = useState(false);
  const { compare } = actions;
  function compareAndFold(compared: ParameterRow): void {
    setFolded(true);
    compare?.(compared);
  }
  const box = useRef<HTMLDivElement>(null);
  const inspector = useRef<HTMLFieldSetElement>(null);
  const position = Math.min(cursor.row, rows.length - 1);
  const row = rows[position];
  const target: Target = { row, column: cursor.whole ? null : column };
  const first = column - (column % PAGE);
  const shown = [...columns.keys()].slice(first, first + PAGE);
  const groups = groupsIn(rows);
  const currentCell = (): HTMLElement | null | undefined => box.current?.querySelector("[data-current=true]");
  const movedByKey = useRef(false);

  useEffect(() => {
    if (movedByKey.current) currentCell()?.focus();
    movedByKey.current = false;
  });

  // biome-ignore lint/correctness/useExhaustiveDependencies: the column may be chosen elsewhere on the screen
  useEffect(() => {
    const heading = box.current?.querySelector<HTMLElement>("[data-selected=true]");
    const scroller = heading?.closest(".results");
    if (!heading || !scroller) return;
    const least = heading.offsetLeft + heading.offsetWidth - scroller.clientWidth;
    scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, least), heading.offsetLeft - NAMES_WIDTH);
  }, [column]);

  function moveTo(rowAt: number, columnAt: number): void {
    movedByKey.current = true;
    setCursor({ row: Math.min(Math.max(rowAt, 0), rows.length - 1), whole: columnAt < 0 });
    if (columnAt >= 0) onColumn(Math.min(columnAt, columns.length - 1));
  }

  function focusField(field: string): void {
    const input = inspector.current?.querySelector<HTMLInputElement>(
      `[data-field=${field}] :is(input, textarea)`,
    );
    input?.focus();
    input?.select();
  }

  function commandFor(key: string): (() => void) | undefined {
    const at = cursor.whole ? -1 : column;
    const commands: Record<string, () => void> = {
      arrowup: () => moveTo(position - 1, at),
      arrowdown: () => moveTo(position + 1, at),
      arrowleft: () => moveTo(position, row.shared ? -1 : at - 1),
      arrowright: () => moveTo(position, at + 1),
      pageup: () => moveTo(position, Math.max(0, at - PAGE)),
      pagedown: () => moveTo(position, at + PAGE),
      home: () => moveTo(position, -1),
      end: () => moveTo(position, Infinity),
      f: () => actions.fix(target, !commonSettings(target)?.settings.fixed),
      s: () => row.kind === "model" && actions.share(row, !row.shared),
      d: () => isComparable(row) && compare?.(row),
      a: () => actions.adopt(target),
      delete: () => actions.change(target, UNSET),
      backspace: () => actions.change(target, UNSET),
    };
    return key in FIELD_KEYS ? (): void => focusField(FIELD_KEYS[key]) : commands[key];
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLButtonElement) return;
    // The digit itself goes on to the field.
    if (/^[\d.]$/.test(event.key)) focusField("start");
    const command = commandFor(event.key.toLowerCase());
    if (command === undefined) return;
    event.preventDefault();
    // Sharing replaces the cell that has the focus.
    movedByKey.current = event.key.toLowerCase() === "s";
    command();
  }

  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the table's focused cell */}
      <div ref={box} className="matrix-box" onKeyDown={onKeyDown}>
        <ResultTable label="Parameters" className="parameters matrix" standing={standing}>
          <thead>
            <tr>
              <th scope="col">Name</th>
              <th scope="col" className="parameter-fixed">
                Shared
              </th>
              {shown.map((at) => (
                <th
                  key={at}
                  scope="col"
                  className="matrix-dataset"
                  title={columns[at]}
                  data-selected={at === column}
                >
                  <span>
                    <span className="matrix-number">{at + 1}</span> {columns[at]}
                  </span>
                </th>
              ))}
              <td className="matrix-rest">
                {first + PAGE < columns.length && (
                  <QuietButton onClick={() => onColumn(first + PAGE)}>
                    {columns.length - first - PAGE} more
                  </QuietButton>
                )}
              </td>
            </tr>
          </thead>
          <tbody>
            {rows.map((each, at) => (
              <MatrixRow
                key={each.kind + each.name}
                row={each}
                columns={shown}
                column={column}
                current={at === position ? target : null}
                groups={groups}
                actions={{ ...actions, compare: compare && compareAndFold }}
                onFocus={(next) => {
                  // Unfolding moves the table, which would take a checkbox from under the pointer.
                  if (!(document.activeElement instanceof HTMLInputElement)) setFolded(false);
                  setCursor({ row: at, whole: next === null });
                  if (next !== null) onColumn(next);
                }}
              />
            ))}
          </tbody>
        </ResultTable>
      </div>
      {!isFolded && (
        <Inspector
          ref={inspector}
          target={target}
          groups={groups}
          level={level}
          stale={standing === "stale"}
          actions={actions}
          onDone={() => currentCell()?.focus()}
        />
      )}
    </>
  );
}
