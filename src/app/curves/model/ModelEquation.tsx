import type { ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import { spelledOut } from "../../../curves/catalogue/index.ts";
import { readText } from "../../../curves/kinds/index.ts";
import { type Component, readModel } from "../../../curves/model.ts";
import { inputNames } from "../../../formula/build.ts";
import { isSystem } from "../../../formula/system/tokens.ts";
import { orInputError } from "../../../session/refusal.ts";
import { Typeset } from "../../formula/Equation.tsx";
import { SystemEquations } from "../../formula/SystemEquations.tsx";
import { CircuitDiagram } from "../complex/CircuitDiagram.tsx";

function argumentsOf({ inputs, usesInput }: Component, inputCount: number): string[] {
  if (!usesInput) return [];
  if (inputs.size > 0) return [...inputs.keys()];
  return inputCount > 1 ? inputNames(inputCount) : ["x"];
}

/** A component as it was read: y as a function of its input, or a circuit. */
export function ComponentEquation({
  component,
  inputCount,
}: {
  readonly component: Component;
  readonly inputCount: number;
}): ReactElement {
  if (component.circuit) return <CircuitDiagram circuit={component.circuit} />;
  return <Typeset formula={component.formula} inputs={argumentsOf(component, inputCount)} />;
}

/** A formula or a catalogue name, apart from any data. Nothing if it cannot be read. */
export function ModelEquation({ text }: { readonly text: string }): ReactElement | null {
  const source = spelledOut(text);
  if (isSystem(source))
    return orInputError(() => readText(source, 1)) instanceof InputError ? null : (
      <SystemEquations source={source} />
    );
  const read = orInputError(() => readText(source, 1));
  if (!(read instanceof InputError) && read.typeset) return <Typeset formula={read.typeset.formula} />;
  const model = orInputError(() => readModel([source], 1));
  return model instanceof InputError ? null : (
    <ComponentEquation component={model.components[0]} inputCount={1} />
  );
}
