import { type ReactElement, type RefObject, useEffect, useRef } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { Message } from "./Message.tsx";
import { dismiss, useNotices } from "./store.ts";

/** Their plain notices only confirm what the user did, and the header's Undo outlasts them. */
const TRANSIENT_TOPICS = ["undo", "share"];
const READING_MILLISECONDS = 15_000;

/** Notices cover part of the page, so confirmations go once there was time to read them and they are not in use. */
function useAutoDismiss(region: RefObject<HTMLElement | null>): void {
  const notices = useNotices();
  useEffect(() => {
    const transient = TRANSIENT_TOPICS.filter((topic) => notices[topic]?.tone === "info");
    if (transient.length === 0) return;
    const timer = setInterval(() => {
      if (!region.current?.matches(":hover, :focus-within")) for (const topic of transient) dismiss(topic);
    }, READING_MILLISECONDS);
    return () => clearInterval(timer);
  }, [notices, region]);
}

export function Notices(): ReactElement {
  const notices = useNotices();
  const region = useRef<HTMLElement>(null);
  useAutoDismiss(region);
  return (
    <section ref={region} className="notices" aria-label="Notices" aria-live="polite">
      {Object.entries(notices).map(([topic, { tone, text, actions = [] }]) => (
        <Message key={topic} tone={tone} text={text}>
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
      ))}
    </section>
  );
}
