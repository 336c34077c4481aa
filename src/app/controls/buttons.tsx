import "./controls.css";
import type { ComponentProps, ReactElement } from "react";

export function Button(props: ComponentProps<"button">): ReactElement {
  return <button type="button" className="button" {...props} />;
}

export function QuietButton(props: ComponentProps<"button">): ReactElement {
  return <button type="button" className="button-quiet" {...props} />;
}

export function RemoveButton({
  what,
  onClick,
}: {
  readonly what: string;
  readonly onClick: () => void;
}): ReactElement {
  return (
    <button
      type="button"
      className="button-icon"
      aria-label={`Remove ${what}`}
      title={`Remove ${what}`}
      onClick={onClick}
    >
      ×
    </button>
  );
}
