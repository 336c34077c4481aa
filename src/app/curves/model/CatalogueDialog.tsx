import "./catalogue.css";
import { Fragment, type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import type { CatalogueEntry } from "../../../curves/catalogue/entry.ts";
import { ALL_ENTRIES, CATALOGUE_GROUPS, searchCatalogue } from "../../../curves/catalogue/index.ts";
import { modelOf } from "../../../session/document.ts";
import { componentsOf } from "../../../session/edit-model.ts";
import { Button, QuietButton } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { Message } from "../../notices/Message.tsx";
import { useDocument, useSelectedDataset } from "../store.ts";
import { addComponents, chooseModel } from "./choose.ts";
import { EntryDetails, SavedDetails } from "./EntryDetails.tsx";
import { myFormulas, type SavedFormula } from "./my-formulas.ts";
import { Thumbnail } from "./Thumbnail.tsx";

interface Item {
  readonly group: string;
  readonly title: string;
  readonly components: readonly string[];
  readonly entry?: CatalogueEntry;
}

function itemsFor(query: string, formulas: readonly SavedFormula[]): Item[] {
  const wanted = query.trim().toLowerCase();
  const mine = formulas
    .filter(({ name, components }) => [name, ...components].join(" ").toLowerCase().includes(wanted))
    .map(({ name, components }) => ({ group: "My formulas", title: name, components }));
  const found = new Set(searchCatalogue(wanted));
  const entries = Object.entries(CATALOGUE_GROUPS).flatMap(([group, members]) =>
    members
      .filter((entry) => found.has(entry))
      .map((entry) => ({ group, title: entry.title, components: [entry.name], entry })),
  );
  return [...mine, ...entries];
}

/** An item whose own name was typed, ahead of those that only mention it. */
function bestMatch(query: string, items: readonly Item[]): number {
  const wanted = query.trim().toLowerCase();
  const exact = items.findIndex(
    ({ title, entry }) => title.toLowerCase() === wanted || entry?.name === wanted,
  );
  return Math.max(
    0,
    exact >= 0 ? exact : items.findIndex(({ title }) => title.toLowerCase().includes(wanted)),
  );
}

export function CatalogueDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [query, setQuery] = useState("");
  const [moved, setMoved] = useState<number | null>(null);
  const [saved, setSaved] = useState(myFormulas.read);
  const [deleted, setDeleted] = useState<SavedFormula | null>(null);
  const hasModel = componentsOf(modelOf(useDocument(), useSelectedDataset())).length > 0;
  const list = useRef<HTMLUListElement>(null);
  const items = itemsFor(query, saved.formulas);
  const position = Math.min(moved ?? bestMatch(query, items), items.length - 1);
  const current: Item | undefined = items[position];

  // biome-ignore lint/correctness/useExhaustiveDependencies: these move the current item
  useEffect(() => {
    list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }, [position, query]);

  function take({ components }: Item, asComponent: boolean): void {
    (asComponent ? addComponents : chooseModel)(components);
    onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (current === undefined || !["ArrowDown", "ArrowUp", "Enter"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Enter") take(current, event.shiftKey);
    else setMoved(Math.max(0, position + (event.key === "ArrowDown" ? 1 : -1)));
  }

  function forget({ title, components }: Item): void {
    setDeleted({ name: title, components: [...components] });
    setSaved(myFormulas.change((formulas) => formulas.filter(({ name }) => name !== title)));
  }

  function restore(formula: SavedFormula): void {
    setDeleted(null);
    setSaved(myFormulas.change((formulas) => [formula, ...formulas]));
  }

  return (
    <Dialog title="Model catalogue" className="catalogue" onClose={onClose}>
      <div className="catalogue-panes">
        <div className="catalogue-search">
          <input
            type="text"
            className="input input-text"
            aria-label="Search models"
            placeholder={`Search ${ALL_ENTRIES.length} models: peak, EC50, decay…`}
            value={query}
            onChange={(event) => {
              setQuery(event.target.value);
              setMoved(null);
            }}
            onKeyDown={onKeyDown}
          />
          <span className="visually-hidden" aria-live="polite">
            {current?.title}
          </span>
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the list scrolls, and takes the keys of the search field */}
        <ul ref={list} aria-label="Models" tabIndex={0} onKeyDown={onKeyDown}>
          {items.map((item, at) => (
            <Fragment key={item.group + item.title}>
              {item.group !== items[at - 1]?.group && <li className="catalogue-group">{item.group}</li>}
              <li className="catalogue-item" aria-current={at === position}>
                <button
                  type="button"
                  tabIndex={-1}
                  onClick={() => setMoved(at)}
                  onDoubleClick={() => take(item, false)}
                >
                  {item.entry ? (
                    <Thumbnail entry={item.entry} />
                  ) : (
                    <span className="thumbnail" aria-hidden="true">
                      ƒ
                    </span>
                  )}
                  {item.title}
                </button>
                <QuietButton tabIndex={-1} aria-label={`Use ${item.title}`} onClick={() => take(item, false)}>
                  Use
                </QuietButton>
                {hasModel && (
                  <QuietButton
                    tabIndex={-1}
                    aria-label={`Add ${item.title}`}
                    onClick={() => take(item, true)}
                  >
                    Add
                  </QuietButton>
                )}
              </li>
            </Fragment>
          ))}
        </ul>
        <section className="catalogue-details" aria-label="Details">
          {current === undefined && (
            <p className="hint">No model matches “{query}”. You can type any formula instead.</p>
          )}
          {current &&
            (current.entry ? <EntryDetails entry={current.entry} /> : <SavedDetails {...current} />)}
          {saved.problem && <Message tone="warning" text={saved.problem} />}
          {deleted && (
            <Message tone="info" text={`${deleted.name} was deleted.`}>
              <QuietButton onClick={() => restore(deleted)}>Undo</QuietButton>
            </Message>
          )}
        </section>
        {current && (
          <div className="dialog-actions">
            <span className="hint keys">
              <kbd>Enter</kbd> use <kbd>⇧ Enter</kbd> add
            </span>
            {!current.entry && <Button onClick={() => forget(current)}>Delete</Button>}
            {hasModel && <Button onClick={() => take(current, true)}>Add as a component</Button>}
            <Button data-primary onClick={() => take(current, false)}>
              Use as the model
            </Button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
