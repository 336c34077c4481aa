import { mentionsCalculus } from "../../../curves/kinds/calculus.ts";
import { Typeset } from "../../formula/Equation.tsx";
import { CALCULUS_WORDS } from "./calculus-words.ts";
import { ResponseField } from "./ResponseField.tsx";
import "./model.css";
import type { ComponentProps, ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import { ALL_ENTRIES, findEntry, findModel, spelledOut } from "../../../curves/catalogue/index.ts";
import { readSpline } from "../../../curves/catalogue/spline.ts";
import { readText } from "../../../curves/kinds/index.ts";
import { suspectsOf } from "../../../curves/suspect-names.ts";
import { isSystem } from "../../../formula/system/tokens.ts";
import { type ModelChoice, modelOf } from "../../../session/document.ts";
import { componentsOf, editComponent, removeComponent } from "../../../session/edit-model.ts";
import { readModelFor, xNameOf } from "../../../session/layout.ts";
import { orInputError } from "../../../session/refusal.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { Panel } from "../../controls/layout.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { FormulaBox } from "../../formula/FormulaBox.tsx";
import { SystemEquations } from "../../formula/SystemEquations.tsx";
import { inputWords, type Word } from "../../formula/vocabulary.ts";
import { ComplexFields } from "../complex/ComplexFields.tsx";
import { showDialog } from "../Dialogs.tsx";
import { usePlan } from "../fitting.ts";
import {
  edit,
  editWithUndo,
  selectedIndex,
  updateDataset,
  useDocument,
  useSelectedDataset,
} from "../store.ts";
import { addComponents } from "./choose.ts";
import { setModel } from "./edits.ts";
import { LikelyModels } from "./LikelyModels.tsx";
import { MeasuredColumns } from "./MeasuredColumns.tsx";
import { ComponentEquation } from "./ModelEquation.tsx";
import { SaveFormula } from "./SaveFormula.tsx";

type ReadingProps = Pick<ComponentProps<typeof FormulaBox>, "words" | "error" | "alternatives">;

const MODEL_WORDS = ALL_ENTRIES.map(({ name, title }): Word => ({ name, kind: "model", about: title }));

function systemReading(
  source: string,
  headings: readonly string[],
  known: readonly Word[],
): ReturnType<typeof useReading> {
  const read = orInputError(() => readText(source, headings.length));
  const time: Word = { name: "t", kind: "input", about: headings[0] };
  const words = [...known, time];
  if (read instanceof InputError) return { box: { words, error: read }, equations: [] };
  const states = (read.species ?? []).map((name): Word => ({ name, kind: "defined", about: "state" }));
  return {
    box: { words: [...words, ...states], error: null },
    equations: [<SystemEquations key="system" source={source} />],
  };
}

function calculusReading(
  source: string,
  headings: readonly string[],
  known: readonly Word[],
): ReturnType<typeof useReading> | undefined {
  const read = orInputError(() =>
    readText(source, headings.length, headings.length === 1 ? headings[0] : undefined),
  );
  if (read instanceof InputError) return { box: { words: known, error: read }, equations: [] };
  if (read.typeset === undefined) return undefined;
  const { formula, inputs, bound } = read.typeset;
  const words = [
    ...[...inputs.keys()].map((name): Word => ({ name, kind: "input", about: headings[0] })),
    ...bound.map((name): Word => ({ name, kind: "defined", about: "bound by a root or an integral" })),
  ];
  return {
    box: { words: [...words, ...known], error: null },
    equations: [<Typeset key="formula" formula={formula} />],
  };
}

/** How the selected dataset's model, or one component of it, was read: for its box, and typeset. */
function useReading(model: ModelChoice): { box: ReadingProps; equations: ReactElement[] } {
  const document = useDocument();
  const dataset = useSelectedDataset();
  const flat = usePlan(({ formulaError }) => formulaError);
  const headings = dataset.x.map((at) => document.tables[dataset.table].columns[at].name);
  const words = [...inputWords(headings), ...MODEL_WORDS, ...CALCULUS_WORDS];
  const isBlank = componentsOf(model).every((text) => text === "");
  const text = spelledOut(model);
  if (typeof text === "string" && isSystem(text)) return systemReading(text, headings, words);
  const solved =
    typeof text === "string" && mentionsCalculus(text) ? calculusReading(text, headings, words) : undefined;
  if (solved) return solved;
  const read = isBlank ? null : orInputError(() => readModelFor(document, dataset, model));
  if (read === null || read instanceof InputError) return { box: { words, error: read }, equations: [] };
  const { components, inputCount } = read;
  const isFlat = !read.usesInput && components.some(({ formula }) => formula.source === flat?.place.source);
  const inputs = components.flatMap(({ inputs }) => [...inputs.keys()]);
  const isWhole = read.usesInput || typeof model === "string";
  const box = {
    words: [
      ...inputs.map((name, at): Word => ({ name, kind: "input", about: headings[at] ?? headings[0] })),
      ...words,
    ],
    error: isFlat ? (flat ?? null) : null,
    alternatives: isWhole
      ? suspectsOf(read, xNameOf(document, dataset)).flatMap(({ repair }) => repair ?? [])
      : [],
  };
  const distinct = new Map(components.map((component) => [component.formula.source, component]));
  // A spline is described in words, since its formula has a line for each knot.
  const equations = [...distinct]
    .filter(([, { entry }]) => !readSpline(entry?.name ?? ""))
    .map(([source, component]) => (
      <ComponentEquation key={source} component={component} inputCount={inputCount} />
    ));
  return { box, equations };
}

function ComponentItem({
  text,
  at,
  isTypeset,
}: {
  readonly text: string;
  readonly at: number;
  readonly isTypeset: boolean;
}): ReactElement {
  const { box, equations } = useReading([text]);
  const remove = (): void =>
    editWithUndo(`Component ${at + 1} was removed.`, (document) =>
      removeComponent(document, selectedIndex(), at),
    );
  return (
    <li>
      <span className="hint">{at + 1}</span>
      <div>
        <FormulaBox
          {...box}
          label={`Component ${at + 1}`}
          autoFocus={text === ""}
          value={text}
          placeholder="A formula or a catalogue name"
          onChange={(next) => edit((document) => editComponent(document, selectedIndex(), at, next))}
        />
        {isTypeset && equations}
        {readSpline(text.trim()) && <p className="hint">{findModel(text.trim())?.summary}</p>}
      </div>
      <RemoveButton what={`component ${at + 1}`} onClick={remove} />
    </li>
  );
}

function ComponentList({ components }: { readonly components: readonly string[] }): ReactElement {
  return (
    <ol className="components" aria-label="Components">
      {components.map((text, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a component is known by its number
        <ComponentItem key={at} text={text} at={at} isTypeset={components.lastIndexOf(text) === at} />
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
  const { box, equations } = useReading(model);
  const entry = components.length === 1 ? findEntry(components[0]) : undefined;
  const actions = <QuietButton onClick={() => showDialog("catalogue")}>Catalogue…</QuietButton>;
  return (
    <Panel title="Model" className="curves-model" actions={actions}>
      {typeof model === "string" ? (
        <FormulaBox
          {...box}
          value={model}
          placeholder={`e.g. ${inputCount > 1 ? "a*x1 + b*x2 + c" : "a*exp(-x/tau) + c"}`}
          onChange={setModel}
        />
      ) : (
        <ComponentList components={model} />
      )}
      <MeasuredColumns />
      <ResponseField />
      <LikelyModels />
      {typeof model === "string" && equations}
      {entry && (
        <p className="hint">
          {entry.title}. {entry.summary}
        </p>
      )}
      {dataset.complex && <ComplexFields />}
      {components.length === 0 ? (
        <p className="hint curves-syntax">
          Pick a model from the catalogue, or write y in terms of{" "}
          <code>{inputCount > 1 ? "x1, x2, …" : "x"}</code>. Any new name is a parameter; <code>^</code> is a
          power and <code>log</code> is natural. You can also paste from Python, R, MATLAB, Excel, Prism or
          gnuplot, or write a mechanism: <code>A -&gt; B, k</code> or <code>N' = r*N</code>, or a circuit:{" "}
          <code>R0-p(R1,C1)</code>.
        </p>
      ) : (
        <div className="button-row">
          {!components.some(
            (text) => isSystem(text) || mentionsCalculus(text) || spelledOut(text) !== text,
          ) && <QuietButton onClick={() => addComponents([""])}>Add a component</QuietButton>}
          {entry && <QuietButton onClick={() => setModel(entry.formula)}>Edit as a formula</QuietButton>}
          {!entry && box.error === null && <SaveFormula components={components} />}
        </div>
      )}
      {(document.datasets.length > 1 || dataset.model !== null) && <OwnModel />}
    </Panel>
  );
}
