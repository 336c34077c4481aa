import type { ReactElement, ReactNode } from "react";

export type Fact = readonly [term: string, text: string];

interface SectionProps {
  readonly title: string;
  readonly children: ReactNode;
}

export function ReportSection({ title, children }: SectionProps): ReactElement {
  return (
    <section aria-label={title}>
      <h4>{title}</h4>
      {children}
    </section>
  );
}

interface FactsProps {
  readonly title: string;
  /** Terms must be unique. */
  readonly facts: readonly Fact[];
}

export function Facts({ title, facts }: FactsProps): ReactElement {
  return (
    <ReportSection title={title}>
      <dl>
        {facts.map(([term, text]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </ReportSection>
  );
}

export function Warnings({ messages }: { readonly messages: readonly string[] }): ReactElement {
  return (
    <ReportSection title="Warnings">
      {messages.length === 0 && <p>None.</p>}
      <ul>
        {[...new Set(messages)].map((message) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </ReportSection>
  );
}

interface TableProps {
  readonly header: readonly string[];
  /** A row may stop short. */
  readonly rows: readonly (readonly string[])[];
}

export function ReportTable({ header, rows }: TableProps): ReactElement {
  const columns = [...header.keys()];
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column}>{header[column]}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...rows.keys()].map((row) => (
          <tr key={row}>
            {columns.map((column) => (
              <td key={column}>{rows[row][column]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
