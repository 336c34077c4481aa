import "./model.css";
import type { ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import { CATALOGUE, findModel } from "../../../curves/catalogue/index.ts";
import { readModel } from "../../../curves/model.ts";
import { type ModelChoice, modelOf } from "../../../session/document.ts";
import { componentsOf, editComponent, removeComponent } from "../../../session/edit-model.ts";
import { orInputError } from "../../../session/refusal.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Panel } from "../../controls/layout.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { Equation } from "../../formula/Equation.tsx";
import { FormulaBox } from "../../formula/FormulaBox.tsx";
import { inputWords, type Word } from "../../formula/vocabulary.ts";
import { showDialog } from "../Dialogs.tsx";
import {
  edit,
  editWithUndo,
  selectedIndex,
  setModel,
  updateDataset,
  useDocument,
  useSelectedDataset,
} from "../store.ts";
import { addComponents } from "./choose.ts";
import { LikelyModels } from "./LikelyModels.tsx";
import { SaveFormula } from "./SaveFormula.tsx";

const MODEL_WORDS = CATALOGUE.map(({ name, title }): Word => ({ name, kind: "model", about: title }));

function faultOf(model: ModelChoice, inputCount: number): InputError | null {
  const read = componentsOf(model).length === 0 ? null : orInputError(() => readModel(model, inputCount));
  return read instanceof InputError ? read : null;
}

const formulaOf = (text: string): string => findModel(text.trim())?.formula ?? text;

function ComponentList({
  components,
  inputCount,
  words,
}: {
  readonly components: readonly string[];
  readonly inputCount: number;
  readonly words: readonly Word[];
}): ReactElement {
  const remove = (at: number): void =>
    editWithUndo(`Component ${at + 1} was removed.`, (document) =>
      removeComponent(document, selectedIndex(), at),
    );
  return (
    <ol className="components" aria-label="Components">
      {components.map((text, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a component is known by its number
        <li key={at}>
          <span className="hint">{at + 1}</span>
          <div>
            <FormulaBox
              label={`Component ${at + 1}`}
              autoFocus={text === ""}
              value={text}
              words={words}
              placeholder="A formula or a catalogue name"
              error={text === "" ? null : faultOf([text], inputCount)}
              onChange={(next) => edit((document) => editComponent(document, selectedIndex(), at, next))}
            />
            {components.lastIndexOf(text) === at && <Equation source={formulaOf(text)} />}
          </div>
          <RemoveButton what={`component ${at + 1}`} onClick={() => remove(at)} />
        </li>
      ))}
    </ol>
  );
}

function OwnModel(): ReactElement {
  const { id, name, model } = useSelectedDataset();
  function toggle(own: boolean): void {
    if (own) updateDataset(id, { model: useDocument.getState().model });
    else {
      editWithUndo(`${name} uses the common model again.`, (document) => ({
        ...document,
        datasets: document.datasets.map((dataset) =>
          dataset.id === id ? { ...dataset, model: null } : dataset,
        ),
      }));
    }
  }
  return <Toggle label={`Own model for ${name}`} checked={model !== null} onChange={toggle} />;
}

export function ModelPanel(): ReactElement {
  const document = useDocument();
  const dataset = useSelectedDataset();
  const model = modelOf(document, dataset);
  const components = componentsOf(model);
  const inputCount = dataset.x.length;
  const { columns } = document.tables[dataset.table];
  const words = [...inputWords(dataset.x.map((at) => columns[at].name)), ...MODEL_WORDS];
  const error = faultOf(model, inputCount);
  const entry = components.length === 1 ? findModel(components[0]) : undefined;
  const actions = <QuietButton onClick={() => showDialog("catalogue")}>Catalogue…</QuietButton>;
  return (
    <Panel title="Model" className="curves-model" actions={actions}>
      {typeof model === "string" ? (
        <FormulaBox
          value={model}
          words={words}
          placeholder={`e.g. ${inputCount > 1 ? "a*x1 + b*x2 + c" : "a*exp(-x/tau) + c"}`}
          error={error}
          onChange={setModel}
        />
      ) : (
        <ComponentList components={model} inputCount={inputCount} words={words} />
      )}
      <LikelyModels />
      {typeof model === "string" &&
        error === null &&
        [...new Set(components)].map((text) => <Equation key={text} source={formulaOf(text)} />)}
      {entry && (
        <p className="hint">
          {entry.title}. {entry.summary}
        </p>
      )}
      {components.length === 0 ? (
        <p className="hint curves-syntax">
          Pick a model from the catalogue, or write y in terms of{" "}
          <code>{inputCount > 1 ? "x1, x2, …" : "x"}</code>. Any new name is a parameter; <code>^</code> is a
          power and <code>log</code> is natural.
        </p>
      ) : (
        <div className="button-row">
          <QuietButton onClick={() => addComponents([""])}>Add a component</QuietButton>
          {entry && <QuietButton onClick={() => setModel(entry.formula)}>Edit as a formula</QuietButton>}
          {!entry && error === null && <SaveFormula components={components} />}
        </div>
      )}
      {(document.datasets.length > 1 || dataset.model !== null) && <OwnModel />}
    </Panel>
  );
}
