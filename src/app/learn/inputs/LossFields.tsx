import type { ReactElement } from "react";
import { SelectField } from "../../controls/Select.tsx";
import { FormulaBox } from "../../formula/FormulaBox.tsx";
import { usePlan } from "../plan.ts";
import { updateOptions, useLearnDocument } from "../store.ts";
import { NumberOption } from "./fields.tsx";

const TYPED = "(p - y)^2";
const LOSSES = [
  { value: "cross_entropy", label: "Cross-entropy" },
  { value: "mse", label: "Mean squared error" },
  { value: "mae", label: "Mean absolute error" },
  { value: "huber", label: "Huber" },
  { value: "pseudo_huber", label: "Pseudo-Huber" },
  { value: TYPED, label: "Your own formula" },
];

export function LossFields(): ReactElement {
  const { task, options } = useLearnDocument();
  const error = usePlan(({ lossError }) => lossError);
  const offered = task === "classification" ? LOSSES : LOSSES.slice(1);
  const loss = options.loss ?? offered[0].value;
  const choice = offered.some(({ value }) => value === loss) ? loss : TYPED;
  return (
    <>
      <SelectField
        label="Loss"
        options={offered}
        value={choice}
        onChange={(next) => updateOptions({ loss: next })}
      />
      {choice.endsWith("huber") && <NumberOption name="huberDelta" label="Huber δ" blank="1" />}
      {choice === TYPED && (
        <>
          <FormulaBox
            label="Loss of one row"
            value={loss}
            words={[
              { name: "p", kind: "input", about: "prediction" },
              { name: "y", kind: "input", about: "target" },
            ]}
            placeholder={TYPED}
            error={error}
            onChange={(text) => updateOptions({ loss: text })}
          />
          <p className="hint">The loss of one row, from its prediction p and its target y.</p>
        </>
      )}
    </>
  );
}
