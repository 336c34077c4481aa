import { type ReactElement, useEffect, useRef } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { Message } from "./Message.tsx";
import { dismiss, type Notice, type Tone, useNotices } from "./store.ts";

const LEAST_SECONDS: Record<Tone, number> = { info: 8, warning: 20, error: 20 };
const CHARACTERS_PER_SECOND = 20;

/** Time counts only while the notice can be read, and while its going would move nothing from under the pointer. */
const isHeld = (row: HTMLElement | null): boolean =>
  document.hidden ||
  document.querySelector("dialog[open], body:active") !== null ||
  Boolean(row?.matches(":hover, :focus-within"));

function NoticeRow({ topic, notice }: { readonly topic: string; readonly notice: Notice }): ReactElement {
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (notice.lasts) return;
    let seconds = LEAST_SECONDS[notice.tone] + notice.text.length / CHARACTERS_PER_SECOND;
    const timer = setInterval(() => {
      if (!isHeld(row.current) && --seconds <= 0) dismiss(topic);
    }, 1000);
    return () => clearInterval(timer);
  }, [topic, notice]);
  const { tone, text, actions = [] } = notice;
  return (
    <div ref={row}>
      <Message tone={tone} text={text}>
        {actions.map((action) => (
          <QuietButton
            key={action.label}
            onClick={() => {
              dismiss(topic);
              action.run();
            }}
          >
            {action.label}
          </QuietButton>
        ))}
        <QuietButton onClick={() => dismiss(topic)}>Dismiss</QuietButton>
      </Message>
    </div>
  );
}

/** A row of the page, so that it covers nothing. */
export function Notices(): ReactElement {
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {Object.entries(useNotices()).map(([topic, notice]) => (
        <NoticeRow key={topic} topic={topic} notice={notice} />
      ))}
    </section>
  );
}
