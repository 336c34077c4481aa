import "./inspector.css";
import "./parameters.css";
import { type ReactElement, useState } from "react";
import { percent } from "../results/percent.ts";
import { ResultTable } from "../results/ResultTable.tsx";
import { Intervals, Relation, RowName, StandardError, Value } from "./cells.tsx";
import { FixedSetting, LinkSetting, NumberSetting, PriorSetting, TieSetting } from "./fields.tsx";
import { groupsIn, type ParameterActions, type ParameterRow, type TableProps } from "./model.ts";
import { useScrub } from "./scrub.ts";

interface RowProps {
  readonly row: ParameterRow;
  readonly groups: readonly string[];
  readonly actions: ParameterActions;
}

function Row({ row, groups, actions }: RowProps): ReactElement | null {
  const [relating, setRelating] = useState(false);
  const target = { row, column: 0 };
  const { value: dragged, handlers } = useScrub(target, actions);
  const [cell] = row.cells;
  if (cell == null) return null;
  const { estimate, settings, error } = cell;
  const field = { target, name: row.name, actions };
  const number = (name: "start" | "lower" | "upper"): ReactElement => (
    <td className="parameter-setting" data-unused={settings?.fixed && name !== "start"}>
      <NumberSetting {...field} field={name} />
    </td>
  );
  const movable = handlers.onKeyDown !== undefined;
  return (
    <>
      <tr data-invalid={error !== null} title={error ?? undefined}>
        <th scope="row">
          <RowName row={row} />
        </th>
        <td
          className="result parameter-value"
          data-movable={movable}
          tabIndex={movable ? 0 : undefined}
          title={movable ? "Drag sideways, or press + and − and then Enter" : undefined}
          {...handlers}
        >
          <Value estimate={estimate} dragged={dragged} />
        </td>
        <td className="result parameter-error">
          {dragged === null && <StandardError estimate={estimate} />}
        </td>
        <td className="result parameter-interval">{dragged === null && <Intervals estimate={estimate} />}</td>
        {settings === null && (
          <td colSpan={4} className="parameter-formula hint">
            = {row.meaning}
          </td>
        )}
        {settings?.tie != null && (
          <td colSpan={4} className="parameter-formula hint">
            = {settings.tie}
          </td>
        )}
        {settings?.tie === null && (
          <>
            {number("start")}
            <td className="parameter-fixed">
              <FixedSetting {...field} />
            </td>
            {number("lower")}
            {number("upper")}
          </>
        )}
        {actions.takesPriors && (
          <td className="parameter-prior" data-unused={settings?.fixed}>
            {settings?.tie === null && <PriorSetting {...field} />}
          </td>
        )}
        <td className="parameter-more">
          {settings?.link != null && (
            <Relation cell={{ ...cell, settings: { ...settings, tie: null } }} groups={groups} />
          )}
          {row.kind === "model" && (
            <button
              type="button"
              className="button-icon"
              aria-label={`Tie or link ${row.name}`}
              title="Tie or link"
              aria-expanded={relating}
              onClick={() => setRelating(!relating)}
            >
              =
            </button>
          )}
        </td>
      </tr>
      {relating && (
        <tr>
          <td colSpan={actions.takesPriors ? 10 : 9}>
            <div className="inspector inspector-inline">
              <div className="inspector-wide">
                Tie {row.name} to <TieSetting {...field} autoFocus />
              </div>
              <span className="inspector-wide">
                or give it one value with others in <LinkSetting {...field} groups={groups} />
              </span>
            </div>
          </td>
        </tr>
      )}
    </>
  );
}

/** The parameters of one dataset, with every setting in view. */
export function ParameterTable({ rows, level, standing, actions }: TableProps): ReactElement {
  const groups = groupsIn(rows);
  return (
    <ResultTable label="Parameters" className="parameters" standing={standing}>
      <thead>
        <tr>
          <th scope="col">Name</th>
          <th scope="col" className="parameter-value">
            {standing === "not-converged" ? "Last value" : "Value"}
          </th>
          <th scope="col" className="parameter-error">
            ± Std. error
          </th>
          <th scope="col" className="parameter-interval">
            {level === undefined ? "Interval" : `${percent(level)} interval`}
          </th>
          <th scope="col" className="parameter-setting">
            Start
          </th>
          <th scope="col" className="parameter-fixed">
            Fixed
          </th>
          <th scope="col" className="parameter-setting">
            Lower
          </th>
          <th scope="col" className="parameter-setting">
            Upper
          </th>
          {actions.takesPriors && (
            <th scope="col" className="parameter-prior">
              Prior
            </th>
          )}
          <th scope="col" className="parameter-more">
            Tie
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <Row key={row.kind + row.name} row={row} groups={groups} actions={actions} />
        ))}
      </tbody>
    </ResultTable>
  );
}
