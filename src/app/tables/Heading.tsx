import type { ClipboardEvent, KeyboardEvent, ReactElement } from "react";
import type { Column } from "../../formats/table.ts";
import { TextField } from "../controls/TextField.tsx";
import type { Roles } from "./host.ts";

interface Props {
  readonly index: number;
  /** Undefined beyond the table, where a name makes a column. */
  readonly column: Column | undefined;
  readonly roles: Roles;
  readonly onName: (name: string) => void;
  readonly onUnit: (unit: string) => void;
  /** Of text with several cells. */
  readonly onPaste: (text: string, into: "name" | "unit") => void;
  readonly onFocus: () => void;
}

/** A column's name above its unit and its role. Enter goes down from each field, and at last into the cells. */
export function Heading({ index, column, roles, onName, onUnit, onPaste, onFocus }: Props): ReactElement {
  const role = column === undefined ? "" : roles.of(index);
  const fieldsOf = (heading: Element): HTMLInputElement[] => [...heading.querySelectorAll("input")];

  function onKeyDown({ key, target, currentTarget }: KeyboardEvent<HTMLElement>): void {
    if (!(target instanceof HTMLInputElement) || (key !== "Enter" && key !== "ArrowDown")) return;
    const fields = fieldsOf(currentTarget);
    // The field has just passed its text on, and must have dropped its draft before it is left.
    const next = fields[fields.indexOf(target) + 1] ?? currentTarget.closest<HTMLElement>("[role=grid]");
    queueMicrotask(() => next.focus());
  }

  function onBlockPaste(event: ClipboardEvent<HTMLElement>): void {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    onPaste(text, event.target === fieldsOf(event.currentTarget)[1] ? "unit" : "name");
    event.currentTarget.closest<HTMLElement>("[role=grid]")?.focus();
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only listens to the fields within
    <div
      className="sheet-heading"
      data-computed={column?.formula !== undefined}
      onKeyDown={onKeyDown}
      onPaste={onBlockPaste}
      onFocus={({ target }) => {
        if (target instanceof HTMLInputElement) target.select();
        onFocus();
      }}
    >
      <TextField
        label={`Name of column ${index + 1}`}
        value={column?.name ?? ""}
        placeholder="name"
        onCommit={onName}
      />
      <TextField
        label={`Unit of column ${index + 1}`}
        value={column?.unit ?? ""}
        placeholder="unit"
        onCommit={onUnit}
      />
      {column !== undefined && column.kind !== "text" && (
        <select
          aria-label={`Role of column ${index + 1}`}
          title="What this column is used as"
          data-used={role !== ""}
          value={role}
          onChange={({ target }) => roles.assign(index, target.value)}
        >
          {roles.options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
