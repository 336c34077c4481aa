import { sortRows } from "../results/sort.ts";

/** `run2` comes before `run10`. */
export function inNameOrder<Named extends { readonly name: string }>(files: readonly Named[]): Named[] {
  return sortRows(files, ({ name }) => name, false);
}
