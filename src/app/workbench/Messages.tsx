import type { ReactElement, ReactNode } from "react";
import { Message, messageOf } from "../notices/Message.tsx";

interface Props {
  readonly error: unknown;
  readonly warnings?: readonly { readonly code: string; readonly message: string }[];
  readonly children?: ReactNode;
}

/** The warnings which mean that there is no result. */
const FAILURES = ["not-converged", "diverged"];

export function Messages({ error, warnings = [], children }: Props): ReactElement {
  return (
    <section className="workbench-messages" aria-label="Warnings">
      {error != null && <Message tone="error" text={messageOf(error)} />}
      {warnings.map(({ code, message }) => (
        <Message key={message} tone={FAILURES.includes(code) ? "error" : "warning"} text={message} />
      ))}
      {children}
    </section>
  );
}
