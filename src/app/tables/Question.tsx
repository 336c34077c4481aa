import "./tables.css";
import { type ReactElement, useEffect, useState } from "react";
import type { AmbiguityError, Choice, ReadOptions } from "../../formats/read-options.ts";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { Toggle } from "../controls/Toggle.tsx";
import { showOverlay } from "./overlay.ts";

export interface Answer {
  readonly options: ReadOptions;
  readonly isForAll: boolean;
}

const DATE_ORDERS = { dmy: "day first", mdy: "month first", ymd: "year first" };

function meaningOf({ decimal, dateOrder, clock, separator }: ReadOptions): string {
  if (decimal !== undefined) return decimal === "," ? "decimal comma" : "decimal point";
  if (dateOrder !== undefined) return DATE_ORDERS[dateOrder];
  return clock ?? (separator === "," ? "commas separate" : "decimal comma");
}

interface ReadingsProps {
  readonly error: AmbiguityError;
  readonly onChoose: (choice: Choice) => void;
}

export function Readings({ error: { value, place, choices }, onChoose }: ReadingsProps): ReactElement {
  return (
    <div className="table-question">
      <p>
        Line {place.line} of <strong>{place.file}</strong> has <code>{value}</code>, and nothing in the file
        settles what that means.
      </p>
      <div className="table-readings">
        {choices.map((choice) => (
          <Button key={choice.flag} onClick={() => onChoose(choice)}>
            <strong>{choice.label}</strong> <span className="hint">{meaningOf(choice.options)}</span>
          </Button>
        ))}
      </div>
    </div>
  );
}

interface Props {
  readonly error: AmbiguityError;
  readonly hasOthers: boolean;
  readonly signal: AbortSignal;
  readonly onAnswer: (answer?: Answer) => void;
}

function Question({ error, hasOthers, signal, onAnswer }: Props): ReactElement {
  const [isForAll, setForAll] = useState(true);
  useEffect(() => {
    const withdraw = (): void => onAnswer();
    signal.addEventListener("abort", withdraw);
    return () => signal.removeEventListener("abort", withdraw);
  }, [signal, onAnswer]);
  return (
    <Dialog title="Which is meant?" onClose={() => onAnswer()}>
      <div className="dialog-body">
        <Readings error={error} onChoose={({ options }) => onAnswer({ options, isForAll })} />
        {hasOthers && <Toggle label="The same for the other files" checked={isForAll} onChange={setForAll} />}
      </div>
    </Dialog>
  );
}

/** Undefined if the user closes the question, or the reading is cancelled. */
export function ask(
  error: AmbiguityError,
  hasOthers: boolean,
  signal: AbortSignal,
): Promise<Answer | undefined> {
  signal.throwIfAborted();
  return new Promise((resolve) =>
    showOverlay((close) => {
      const finish = (answer?: Answer): void => {
        close();
        resolve(answer);
      };
      return <Question error={error} hasOthers={hasOthers} signal={signal} onAnswer={finish} />;
    }),
  );
}
