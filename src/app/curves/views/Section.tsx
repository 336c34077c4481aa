import type { ReactElement, ReactNode } from "react";
import { Explained } from "../../results/Explained.tsx";

interface Props {
  readonly title: string;
  readonly meaning: string;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Section({ title, meaning, actions, children }: Props): ReactElement {
  return (
    <section className="view-section" aria-label={title}>
      <header>
        <h3>
          <Explained term={title} meaning={meaning} />
        </h3>
        {actions}
      </header>
      {children}
    </section>
  );
}
