import { type KeyboardEvent, type ReactElement, useLayoutEffect, useRef } from "react";
import type { Command } from "./sheet-commands.ts";

interface Props {
  readonly x: number;
  readonly y: number;
  readonly commands: readonly Command[];
  readonly onClose: () => void;
}

/** The sheet's commands at the pointer. It closes when it loses the focus. */
export function SheetMenu({ x, y, commands, onClose }: Props): ReactElement {
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const popup = menu.current;
    if (popup === null) return;
    popup.togglePopover(true);
    const [left, top] = [innerWidth - popup.offsetWidth, innerHeight - popup.offsetHeight];
    popup.style.inset = `${Math.min(y, top)}px auto auto ${Math.min(x, left)}px`;
    popup.focus();
  }, [x, y]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
    const at = items.indexOf(event.target as HTMLElement);
    if (event.key === "Escape") onClose();
    else if (event.key === "ArrowDown") items[(at + 1) % items.length].focus();
    else if (event.key === "ArrowUp") items.at(Math.max(at, 0) - 1)?.focus();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={menu}
      role="menu"
      aria-label="Rows and columns"
      className="floating sheet-menu"
      popover="manual"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onMouseDown={(event) => event.preventDefault()}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || onClose()}
    >
      {commands.map(({ label, run }) => (
        <button
          key={label}
          type="button"
          role="menuitem"
          disabled={run === undefined}
          onClick={() => {
            onClose();
            run?.();
          }}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
