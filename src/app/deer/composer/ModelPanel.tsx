import type { ReactElement } from "react";
import { DISTRIBUTIONS } from "../../../deer/physics/distributions.ts";
import { isSimulation } from "../../../session/deer/document.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Panel } from "../../controls/layout.tsx";
import { BACKGROUND_OPTIONS, titled } from "../fields.tsx";
import { updateModel, useDeerDocument } from "../store.ts";
import { ChooseButton } from "./ChooseButton.tsx";
import { DistanceFields } from "./DistanceFields.tsx";
import { ModelField } from "./fields.tsx";
import { KernelOptions, SpinOptions } from "./PhysicsOptions.tsx";
import { SmoothingNote } from "./SmoothingNote.tsx";

const SHAPES = [{ value: "nonparametric", label: "Non-parametric" }, ...titled(DISTRIBUTIONS)];
const STATES = "ABCDEFGH";

function setStates(states: readonly string[]): void {
  updateModel({ distribution: states.length === 1 ? states[0] : states });
}

export function ModelPanel(): ReactElement {
  const composition = useDeerDocument((document) => document.composition);
  const { distribution = "nonparametric", background = "hom3d", spins = 2 } = composition.settings;
  const states = [distribution].flat();
  const mixed = states.length > 1;
  const addState = spins === 2 && states.length < STATES.length && (
    <QuietButton
      title="A mixture of states, with a fraction for each trace"
      onClick={() => setStates([...states, states[0]])}
    >
      + State
    </QuietButton>
  );
  return (
    <Panel title="Model" actions={addState}>
      {spins > 2 ? (
        <p className="hint">The distances between {spins} spins follow a multivariate Gaussian.</p>
      ) : (
        states.map((state, at) => (
          <ModelField
            key={STATES[at]}
            title={mixed ? `State ${STATES[at]}` : "Distribution"}
            options={SHAPES}
            example="exp(-((r - 3.5*stretch)/w)^2)"
            value={state}
            onChange={(next) => setStates(states.with(at, next))}
          >
            {mixed && (
              <RemoveButton what={`state ${STATES[at]}`} onClick={() => setStates(states.toSpliced(at, 1))} />
            )}
          </ModelField>
        ))
      )}
      <DistanceFields />
      <SmoothingNote />
      <ModelField
        title="Background"
        options={BACKGROUND_OPTIONS}
        example="exp(-k*lam*t)"
        value={background}
        onChange={(next) => updateModel({ background: next })}
      />
      {spins === 2 && !mixed && !isSimulation(composition) && (
        <ChooseButton vary="gaussians" label="Choose the number of Gaussians" />
      )}
      <div>
        <KernelOptions />
        <SpinOptions />
      </div>
    </Panel>
  );
}
