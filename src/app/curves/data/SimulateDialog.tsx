import "./data.css";
import { type ReactElement, useState } from "react";
import { InputError } from "../../../base/errors.ts";
import { ALL_ENTRIES, findEntry } from "../../../curves/catalogue/index.ts";
import { readText } from "../../../curves/kinds/index.ts";
import { type ModelChoice, modelOf } from "../../../session/document.ts";
import { withComplexParts } from "../../../session/edit-complex.ts";
import { addTables } from "../../../session/edit-datasets.ts";
import { componentsOf, portableModel } from "../../../session/edit-model.ts";
import { xNameOf } from "../../../session/layout.ts";
import { entryOf } from "../../../session/parameter-settings.ts";
import { orInputError } from "../../../session/refusal.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { Field } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { FormulaBox } from "../../formula/FormulaBox.tsx";
import { Message } from "../../notices/Message.tsx";
import { fitOf, fitRunner } from "../fitting.ts";
import { replaceDocument, selectDataset, selectedIndex, useDocument } from "../store.ts";
import { type Simulation, simulateTable } from "./simulation.ts";

const NOISES = [
  { value: "gaussian", label: "Gaussian" },
  { value: "poisson", label: "Poisson" },
  { value: "none", label: "None" },
] as const;

const MODELS = [
  { value: "", label: "A formula or a sum" },
  ...ALL_ENTRIES.map(({ name, title }) => ({ value: name, label: title })),
];

type Form = Omit<Simulation, "values"> & { readonly values: Readonly<Record<string, number | null>> };

const BLANK: Form = {
  model: "a*exp(-x/tau) + c",
  values: {},
  from: 0,
  to: 10,
  points: 100,
  logarithmic: false,
  noise: "gaussian",
  sigma: 0.1,
  seed: 1,
};

const rounded = (value: number): number => Number(value.toPrecision(4));

/** Like the selected dataset and its fit, where there are any. */
function firstForm(): Form {
  const document = useDocument.getState();
  const dataset = document.datasets[selectedIndex()];
  if (dataset?.x.length !== 1) return BLANK;
  const model = portableModel(document, dataset);
  const x = document.tables[dataset.table].columns[dataset.x[0]].values.filter(Number.isFinite).sort();
  const fit = fitOf(fitRunner.useRun.getState().finished, dataset.id);
  const result = fit?.result;
  const keys = Object.entries(result?.datasets[fit?.index ?? 0].parameters ?? {});
  return {
    ...BLANK,
    model: componentsOf(model).length > 0 ? model : BLANK.model,
    values: Object.fromEntries(
      keys.map(([name, key]) => [name, rounded(result?.parameters[key].value ?? 1)]),
    ),
    from: x[0] ?? null,
    to: x.at(-1) ?? null,
    logarithmic: document.view.logX,
    sigma: result ? rounded(result.statistics.rmsd) : BLANK.sigma,
  };
}

function examplesOf(model: ModelChoice): [string, number][] {
  const { names, written, entry: whole } = readText(model, 1);
  if (written === undefined || whole)
    return names.map((name) => [name, whole?.parameters[name].example ?? 1]);
  return written.components.flatMap(({ names, entry }) =>
    [...names].map(([own, name]): [string, number] => [name, entry?.parameters[own]?.example ?? 1]),
  );
}

function addSimulation(simulation: Simulation): void {
  const before = useDocument.getState();
  // The new dataset shares the model, which may call its input by the heading of the others.
  const shown = before.datasets[selectedIndex()];
  const usesHeading =
    shown !== undefined && `${portableModel(before, shown)}` !== `${modelOf(before, shown)}`;
  const after = addTables(before, [
    simulateTable(simulation, usesHeading ? xNameOf(before, shown) : undefined),
  ]);
  const view = before.datasets.length === 0 ? { ...after.view, logX: simulation.logarithmic } : after.view;
  replaceDocument(
    withComplexParts({
      ...after,
      view,
      model: componentsOf(before.model).length === 0 ? simulation.model : before.model,
    }),
  );
  selectDataset(after.datasets[after.datasets.length - 1].id);
}

export function SimulateDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [form, setForm] = useState(firstForm);
  const [fault, setFault] = useState<InputError | null>(null);
  const change = (next: Partial<Form>): void => {
    setFault(null);
    setForm({ ...form, ...next });
  };
  const examples = orInputError(() => examplesOf(form.model));
  const parameters = examples instanceof InputError ? [] : examples;
  const text = typeof form.model === "string" ? form.model : form.model.join(" + ");
  const number = (key: "from" | "to" | "points" | "sigma" | "seed", label: string): ReactElement => (
    <NumberField label={label} value={form[key]} onChange={(value) => change({ [key]: value })} />
  );

  function pick(model: string): void {
    const entry = findEntry(model);
    if (entry === undefined) change({ model: findEntry(text)?.formula ?? form.model });
    else
      change({
        model,
        values: {},
        from: entry.range[0],
        to: entry.range[1],
        logarithmic: entry.logarithmic ?? false,
      });
  }

  function submit(): void {
    const values = Object.fromEntries(
      parameters.map(([name, example]) => [name, entryOf(form.values, name) ?? example]),
    );
    const outcome = orInputError(() => addSimulation({ ...form, values }));
    if (outcome instanceof InputError) setFault(outcome);
    else onClose();
  }

  return (
    <Dialog title="Simulate data" onClose={onClose}>
      <form
        className="dialog-body simulate"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <SelectField
          title="Model"
          label="Catalogue model"
          options={MODELS}
          value={findEntry(text)?.name ?? ""}
          onChange={pick}
        />
        <FormulaBox
          label="Model to simulate"
          value={text}
          placeholder="e.g. gaussian + line"
          error={examples instanceof InputError ? examples : null}
          onChange={(model) => change({ model })}
        />
        <div className="simulate-values">
          {parameters.map(([name, example]) => (
            <Field key={name} title={name}>
              <NumberField
                label={`Value of ${name}`}
                placeholder={String(example)}
                value={entryOf(form.values, name) ?? null}
                onChange={(value) => change({ values: { ...form.values, [name]: value } })}
              />
            </Field>
          ))}
        </div>
        <Field title="x from">
          {number("from", "First x")} to {number("to", "Last x")}
        </Field>
        <Field title="Points">
          {number("points", "Number of points")}
          <Toggle
            label="Logarithmic spacing"
            checked={form.logarithmic}
            onChange={(logarithmic) => change({ logarithmic })}
          />
        </Field>
        <Field title="Noise">
          <Segmented
            label="Noise"
            options={NOISES}
            value={form.noise}
            onChange={(noise) => change({ noise })}
          />
        </Field>
        {form.noise === "gaussian" && <Field title="Sigma">{number("sigma", "Sigma of the noise")}</Field>}
        {form.noise !== "none" && <Field title="Seed">{number("seed", "Seed of the noise")}</Field>}
        {fault && <Message tone="error" text={fault.message} />}
        <div className="dialog-actions">
          <Button type="submit" data-primary disabled={examples instanceof InputError}>
            Add as a dataset
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
