import { ROW_BY_ROW } from "../../formats/editing/references.ts";

/** What version 1 applied to a row's own cells, and what now sees the whole column or is refused. */
const REINTERPRETED = /\b(?:mean|sum|norm|dot)\s*\(|\[/;
/** A comparison as the second argument of min or max is now a condition. */
const EXTREME = /\b(?:min|max)(?:imum)?\s*\(/;
const COMPARISON = /[<>≤≥≠]|[=!]=|\b(?:and|or|not)\s*\(/;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function marked(column: unknown): unknown {
  if (!isRecord(column) || typeof column.formula !== "string") return column;
  const { formula } = column;
  const code = formula.replace(/"(?:[^"]|"")+"/g, "_");
  const wouldChange = REINTERPRETED.test(code) || (EXTREME.test(code) && COMPARISON.test(code));
  return wouldChange ? { ...column, formula: `${formula} ${ROW_BY_ROW}` } : column;
}

/** Marks the computed columns of every table in a version-1 session, so that they compute what they did. */
export function withRowByRowFormulas(tree: unknown): unknown {
  if (Array.isArray(tree)) return tree.map(withRowByRowFormulas);
  if (!isRecord(tree)) return tree;
  if (Array.isArray(tree.columns) && "rowCount" in tree)
    return { ...tree, columns: tree.columns.map(marked) };
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, withRowByRowFormulas(value)]));
}
