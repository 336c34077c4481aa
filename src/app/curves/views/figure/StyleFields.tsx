import { type ReactElement, useState } from "react";
import { restyled, reusableStyle } from "../../../../session/figure-style.ts";
import { Button, QuietButton, RemoveButton } from "../../../controls/buttons.tsx";
import { Message, messageOf } from "../../../notices/Message.tsx";
import { removeStyle, savedStyle, savedStyleNames, saveStyle } from "./saved-styles.ts";
import { setStyle, useStyle } from "./store.ts";

const LONGEST_NAME = 60;

export function StyleFields(): ReactElement {
  const style = useStyle();
  const [names, setNames] = useState(savedStyleNames);
  const [typed, setTyped] = useState("");
  const [failure, setFailure] = useState("");
  const name = typed.trim() || "My style";
  function attempt(what: string, action: () => void): void {
    try {
      action();
      setFailure("");
    } catch (error) {
      setFailure(`The style could not be ${what}. ${messageOf(error)}`);
    }
    setNames(savedStyleNames());
  }
  return (
    <>
      <p className="hint">
        The session keeps its figure. Save the style to use it in other sessions in this browser, without the
        labels, limits and your own notes.
      </p>
      <div className="field-control">
        <input
          type="text"
          className="input input-text"
          aria-label="Name of the style"
          placeholder={name}
          maxLength={LONGEST_NAME}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <Button onClick={() => attempt("saved", () => saveStyle(name, reusableStyle(style)))}>
          {names.includes(name) ? "Replace style" : "Save style"}
        </Button>
      </div>
      {names.map((saved) => (
        <div key={saved} className="figure-saved">
          <QuietButton onClick={() => attempt("used", () => setStyle(restyled(style, savedStyle(saved))))}>
            Use {saved}
          </QuietButton>
          <RemoveButton what={saved} onClick={() => attempt("removed", () => removeStyle(saved))} />
        </div>
      ))}
      <div className="figure-saved">
        <QuietButton onClick={() => setStyle(restyled(style, {}))}>Use the standard style</QuietButton>
      </div>
      {failure && <Message tone="error" text={failure} />}
    </>
  );
}
