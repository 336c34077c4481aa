import "./status.css";
import type { ReactElement, ReactNode } from "react";
import { Explained } from "../results/Explained.tsx";

/** Plain words, with the technical ones on hover or focus. */
interface Fact {
  readonly text: string;
  readonly explanation?: string;
}

export interface Status {
  readonly tone: "good" | "bad" | "caution" | "neutral";
  readonly headline: string;
  readonly detail: string;
  /** Of the detail. */
  readonly explanation?: string;
  /** How the result was computed. */
  readonly facts?: readonly Fact[];
}

function Words({ text, explanation }: Fact): ReactNode {
  return explanation === undefined ? text : <Explained term={text} meaning={explanation} />;
}

interface Props {
  readonly status: Status;
  /** Progress and buttons. */
  readonly children: ReactNode;
}

export function StatusBar({ status, children }: Props): ReactElement {
  const { tone, headline, detail, explanation, facts = [] } = status;
  return (
    <section className="status" aria-label="Status" data-tone={tone}>
      <strong role="status">{headline}</strong>
      {children}
      <span className="status-detail" title={explanation === undefined ? detail : undefined}>
        <Words text={detail} explanation={explanation} />
      </span>
      <ul>
        {facts.map((fact) => (
          <li key={fact.text}>
            <Words {...fact} />
          </li>
        ))}
      </ul>
    </section>
  );
}
