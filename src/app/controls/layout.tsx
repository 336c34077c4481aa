import "./controls.css";
import { type ReactElement, type ReactNode, useState } from "react";

interface Props {
  readonly title: string;
  readonly children: ReactNode;
}

interface PanelProps extends Props {
  readonly actions?: ReactNode;
  readonly className?: string;
}

export function Panel({ title, actions, className = "", children }: PanelProps): ReactElement {
  return (
    <section className={`panel ${className}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

/** A caption beside controls, which carry their own accessible names. */
export function Field({ title, children }: Props): ReactElement {
  return (
    <div className="field">
      <span className="field-label">{title}</span>
      <div className="field-control">{children}</div>
    </div>
  );
}

/** Its contents are rendered only once it has been opened: they may be lists of thousands of columns. */
export function Disclosure({ title, children }: Props): ReactElement {
  const [wasOpened, setOpened] = useState(false);
  return (
    <details className="disclosure" onToggle={() => setOpened(true)}>
      <summary>{title}</summary>
      <div>{wasOpened && children}</div>
    </details>
  );
}
