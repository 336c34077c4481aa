import { InputError } from "../../base/errors.ts";
import type { Table } from "../../formats/table.ts";
import { findTemplate } from "../../learn/templates.ts";
import {
  columnNamed,
  hasColumns,
  holdsClasses,
  namesLabels,
  numericColumns,
  requireColumns,
} from "./columns.ts";
import type { LearnDocument, LearnOptions, LearnTask } from "./document.ts";

function rewritten(document: LearnDocument): LearnDocument {
  const formula = findTemplate(document.template ?? "")?.formula(document.task, document.activation);
  return { ...document, formula: formula ?? document.formula };
}

export function withOptions(document: LearnDocument, change: LearnOptions): LearnDocument {
  return { ...document, options: { ...document.options, ...change } };
}

export function withTemplate(document: LearnDocument, template: string): LearnDocument {
  const standardize = findTemplate(template)?.standardize;
  return rewritten(withOptions({ ...document, template, start: {} }, { standardize }));
}

export function withActivation(document: LearnDocument, activation: string): LearnDocument {
  return rewritten({ ...document, activation });
}

export function withTask(document: LearnDocument, task: LearnTask): LearnDocument {
  return rewritten(
    task === document.task ? document : withOptions({ ...document, task }, { loss: undefined }),
  );
}

/** The task follows the target, and a former target takes the place of a feature that becomes the target. */
export function withTarget(document: LearnDocument, target: number): LearnDocument {
  const { table } = document;
  if (table === null) return document;
  const numeric = numericColumns(table);
  const features = document.features
    .map((column) => (column === target ? document.target : column))
    .filter((column) => column !== target && numeric.includes(column))
    .sort((a, b) => a - b);
  const task = holdsClasses(table.columns[target]) ? "classification" : "regression";
  return withTask({ ...document, target, features }, task);
}

/** The features' names, then the target's. */
export function chosenNames({ table, features, target }: LearnDocument): string[] {
  return table === null ? [] : [...features, target].map((column) => table.columns[column].name);
}

/** Keeps the chosen columns if the table has them. Otherwise `y`, or a last column of labels, or the last is the target of all the others. */
export function withTable(document: LearnDocument, table: Table): LearnDocument {
  const names = chosenNames(document);
  if (names.length > 1 && hasColumns(table, names)) {
    const columns = requireColumns(table, names);
    return { ...document, table, features: columns.slice(0, -1), target: columns[columns.length - 1] };
  }
  const numeric = numericColumns(table);
  if (numeric.length === 0 || table.columns.length < 2) {
    const message = `${table.name} has too few columns: learning needs a numeric feature and a target.`;
    throw new InputError("too-few-columns", message, { file: table.name });
  }
  // Beside a last column of labels, x and y are coordinates.
  const last = table.columns.length - 1;
  const named = columnNamed(table, "y");
  const labelled = new Set(table.columns[last].labels?.filter((label) => label !== "")).size === 2;
  const target = named < 0 || labelled || namesLabels(table.columns[last]) ? last : named;
  const features = numeric.filter((column) => column !== target);
  return withTarget({ ...document, table, features, target, validationTable: null }, target);
}
