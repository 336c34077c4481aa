import type { ReactElement } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { Intervals, Relation, RowName, StandardError, Value } from "./cells.tsx";
import { cellsOf, isComparable, type ParameterActions, type ParameterRow, type Target } from "./model.ts";
import { useScrub } from "./scrub.ts";

interface Common {
  readonly groups: readonly string[];
  readonly actions: ParameterActions;
  /** A null column is the row's name. */
  readonly onFocus: (column: number | null) => void;
}

interface CellProps extends Common {
  readonly target: Target;
  readonly span: number;
  readonly isCurrent: boolean;
}

function MatrixCell({ target, span, isCurrent, groups, actions, onFocus }: CellProps): ReactElement {
  const { value: dragged, handlers } = useScrub(target, actions);
  const [cell] = cellsOf(target);
  const bounded =
    cell?.settings != null && !cell.settings.fixed && (cell.settings.lower ?? cell.settings.upper) !== null;
  return (
    <td
      className="result matrix-cell"
      colSpan={span}
      tabIndex={isCurrent ? 0 : -1}
      title={cell?.error ?? undefined}
      data-current={isCurrent}
      data-shared={target.row.shared}
      data-invalid={cell?.error != null}
      data-converged={cell?.converged}
      data-movable={handlers.onKeyDown !== undefined}
      onFocus={() => onFocus(target.column)}
      {...handlers}
    >
      {cell && (
        <span className="matrix-content">
          <Value estimate={cell.estimate} dragged={dragged} />{" "}
          {dragged === null && (
            <span className="matrix-error">
              {cell.estimate?.logScale && cell.estimate.ci ? (
                <span className="matrix-interval" title="Its interval">
                  (<Intervals estimate={{ ...cell.estimate, profile: undefined, bootstrap: undefined }} />)
                </span>
              ) : (
                <StandardError estimate={cell.estimate} />
              )}
              {target.row.unit === undefined && cell.estimate?.unit && ` ${cell.estimate.unit}`}
            </span>
          )}
          {bounded && (
            <span
              className="parameter-tag"
              title={`Between ${cell.settings?.lower ?? "−∞"} and ${cell.settings?.upper ?? "∞"}`}
            >
              [ ]
            </span>
          )}
          <Relation cell={cell} groups={groups} />
        </span>
      )}
    </td>
  );
}

interface Props extends Common {
  readonly row: ParameterRow;
  readonly columns: readonly number[];
  readonly column: number;
  /** The matrix's current target, if it is in this row. */
  readonly current: Target | null;
}

export function MatrixRow({ row, columns, column, current, ...common }: Props): ReactElement {
  const { compare } = common.actions;
  const isWhole = current !== null && current.column === null;
  return (
    <tr data-whole={isWhole}>
      <th scope="row" tabIndex={isWhole ? 0 : -1} data-current={isWhole} onFocus={() => common.onFocus(null)}>
        <RowName row={row} />
      </th>
      <td className="parameter-fixed">
        {row.kind === "model" && (
          <input
            type="checkbox"
            tabIndex={-1}
            aria-label={`Share ${row.name}`}
            checked={row.shared}
            onFocus={() => common.onFocus(null)}
            onChange={(event) => common.actions.share(row, event.target.checked)}
          />
        )}
      </td>
      {(row.shared ? [column] : columns).map((at) => (
        <MatrixCell
          key={row.shared ? "all" : at}
          {...common}
          target={{ row, column: at }}
          span={row.shared ? columns.length : 1}
          isCurrent={current?.column === at}
        />
      ))}
      <td className="matrix-rest">
        {compare && isComparable(row) && (
          <QuietButton
            tabIndex={-1}
            aria-label={`Does ${row.label ?? row.name} differ between datasets?`}
            title="Test whether it differs between the datasets"
            onClick={() => compare(row)}
          >
            Differs?
          </QuietButton>
        )}
      </td>
    </tr>
  );
}
