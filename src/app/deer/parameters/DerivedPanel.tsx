import { type ReactElement, useState } from "react";
import { defineSameQuantities } from "../../../session/document.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Panel } from "../../controls/layout.tsx";
import { DerivedFields } from "../../parameters/DerivedFields.tsx";
import { useComposerError } from "../composer/running.ts";
import { compose, useDeerDocument } from "../store.ts";

export function DerivedPanel(): ReactElement {
  const stored = useDeerDocument(({ composition }) => composition.derived);
  // Any change of the document fits again, so rows that change no quantity wait here until one does.
  const [draft, setDraft] = useState({ of: stored, rows: stored });
  const derived = draft.of === stored ? draft.rows : stored;
  function change(rows: typeof stored): void {
    if (defineSameQuantities(rows, stored)) setDraft({ of: stored, rows });
    else {
      setDraft({ of: rows, rows });
      compose((composition) => ({ ...composition, derived: rows }));
    }
  }
  const add = (
    <QuietButton
      aria-label="Add a derived quantity"
      onClick={() => change([...derived, { name: "", formula: "" }])}
    >
      + Quantity
    </QuietButton>
  );
  return (
    <Panel title="Derived" className="quantities" actions={add}>
      <DerivedFields
        derived={derived}
        example={{ name: "pumped", formula: "conc*mod" }}
        error={useComposerError()}
        onChange={change}
      />
    </Panel>
  );
}
