import type { ReactElement } from "react";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Panel } from "../../controls/layout.tsx";
import { errorInFormula } from "../../parameters/blame.ts";
import { DerivedFields } from "../../parameters/DerivedFields.tsx";
import { ParameterFormula } from "../../parameters/ParameterFormula.tsx";
import { useDocument } from "../store.ts";
import { useFitError } from "./use-rows.ts";

const set = useDocument.setState;

/** Formulas of the parameters: derived quantities, which appear in the parameter table, and penalties. */
export function QuantitiesPanel(): ReactElement {
  const derived = useDocument((document) => document.derived);
  const penalties = useDocument((document) => document.penalties);
  const error = useFitError();
  const actions = (
    <>
      <QuietButton
        aria-label="Add a derived quantity"
        title="A formula of the parameters, with its error"
        onClick={() => set({ derived: [...derived, { name: "", formula: "" }] })}
      >
        + Quantity
      </QuietButton>
      <QuietButton
        aria-label="Add a penalty"
        title="A formula whose square is added to the cost"
        onClick={() => set({ penalties: [...penalties, ""] })}
      >
        + Penalty
      </QuietButton>
    </>
  );
  return (
    <Panel title="Derived" className="quantities" actions={actions}>
      <DerivedFields
        derived={derived}
        example={{ name: "half", formula: "log(2)*tau" }}
        error={error}
        onChange={(next) => set({ derived: next })}
      />
      {penalties.map((formula, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a penalty is known by its number
        <div key={at} className="input-row">
          <span className="field-label">Penalty</span>
          <ParameterFormula
            autoFocus={formula === ""}
            label={`Penalty ${at + 1}`}
            placeholder="(tau - 2.5)/0.1"
            value={formula}
            fitError={errorInFormula(formula, error)}
            onCommit={(next) => set({ penalties: penalties.with(at, next) })}
          />
          <RemoveButton
            what={`penalty ${at + 1}`}
            onClick={() => set({ penalties: penalties.toSpliced(at, 1) })}
          />
        </div>
      ))}
      {penalties.length > 0 && <p className="hint">The square of each penalty is added to the cost.</p>}
    </Panel>
  );
}
