import "./results.css";
import type { ClipboardEvent, ReactElement, ReactNode } from "react";
import { selectedInFull } from "./digits.ts";

/** Only a "final" result is an answer. */
export type Standing = "final" | "stale" | "not-converged";

interface Props {
  readonly label: string;
  readonly className?: string;
  readonly standing: Standing;
  readonly children: ReactNode;
}

function copyInFull(event: ClipboardEvent): void {
  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement) return;
  const text = selectedInFull(event.currentTarget, getSelection());
  if (text === null) return;
  event.clipboardData.setData("text/plain", text);
  event.preventDefault();
}

/** A scrolling table whose cells of class "result" fade when they are not an answer. */
export function ResultTable({ label, className, standing, children }: Props): ReactElement {
  return (
    <div className="results" data-standing={standing}>
      <table aria-label={label} className={className} onCopy={copyInFull}>
        {children}
      </table>
    </div>
  );
}

export function StandingBadge({ standing }: { readonly standing: Standing }): ReactElement | null {
  if (standing === "final") return null;
  return (
    <span className="standing" data-standing={standing}>
      {standing === "stale" ? "Stale" : "Not converged"}
    </span>
  );
}
