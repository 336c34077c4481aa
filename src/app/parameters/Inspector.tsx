import "./inspector.css";
import type { KeyboardEvent, ReactElement, Ref } from "react";
import { percent } from "../results/percent.ts";
import { Intervals } from "./cells.tsx";
import { FixedSetting, LinkSetting, NumberSetting, PriorSetting, TieSetting } from "./fields.tsx";
import { cellsOf, commonSettings, type ParameterActions, type Target } from "./model.ts";

interface Props {
  readonly ref: Ref<HTMLFieldSetElement>;
  readonly target: Target;
  readonly groups: readonly string[];
  readonly level: number | undefined;
  readonly stale: boolean;
  readonly actions: ParameterActions;
  /** The user has finished with a field. */
  readonly onDone: () => void;
}

/** The settings of the matrix's current cell or row. */
export function Inspector({ ref, target, groups, level, stale, actions, onDone }: Props): ReactElement {
  const { row, column } = target;
  const isOne = column !== null || row.shared;
  const name = column === null || row.shared ? row.name : `${row.name}@${column + 1}`;
  // The chosen cell shows which dataset is meant.
  const title = row.label ?? row.name;
  const [cell] = cellsOf(target);
  const settings = commonSettings(target)?.settings;
  const field = { target, name, actions };
  const tied = settings?.tie != null;
  // Leaving waits until the field has dealt with the key, or Escape would commit what it should discard.
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === "Enter" || key === "Escape") setTimeout(onDone);
  };
  return (
    <fieldset
      ref={ref}
      className="inspector-box"
      aria-label="Settings of the current cell"
      onKeyDown={onKeyDown}
    >
      <div className="inspector" key={name}>
        <strong title={row.meaning}>{isOne ? title : `every ${title}`}</strong>
        {settings === undefined ? (
          <span>{row.kind === "derived" ? `= ${row.meaning}` : "is not in this dataset's model."}</span>
        ) : (
          <>
            <span data-field="start" data-unused={tied}>
              Start <NumberSetting {...field} field="start" />
            </span>
            <span data-unused={tied}>
              <FixedSetting {...field} /> Fixed
            </span>
            <span data-field="lower" data-unused={tied || settings.fixed}>
              Bounds <NumberSetting {...field} field="lower" />
              <NumberSetting {...field} field="upper" />
            </span>
            {actions.takesPriors && (
              <span data-unused={tied || settings.fixed}>
                Prior <PriorSetting {...field} />
              </span>
            )}
            {row.kind === "model" && (
              <div data-field="tie" className="inspector-wide">
                Tie <TieSetting {...field} />
              </div>
            )}
            {row.kind === "model" && !row.shared && (
              <span data-field="link">
                Link <LinkSetting {...field} groups={groups} />
              </span>
            )}
          </>
        )}
      </div>
      <p className="inspector-foot hint">
        <span>
          {isOne && !stale && level !== undefined && (cell?.estimate?.ci || cell?.estimate?.profile) && (
            <>
              {percent(level)}: <Intervals estimate={cell.estimate} />
            </>
          )}
        </span>
        <span className="keys">
          <kbd>F</kbd> fix <kbd>S</kbd> share <kbd>L</kbd> link <kbd>T</kbd> tie <kbd>B</kbd> bound{" "}
          {actions.compare && (
            <>
              <kbd>D</kbd> differs?{" "}
            </>
          )}
          <kbd>A</kbd> adopt <kbd>+ −</kbd> move <kbd>Del</kbd> clear
        </span>
      </p>
    </fieldset>
  );
}
