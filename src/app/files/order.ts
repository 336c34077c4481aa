const collator = new Intl.Collator("en", { numeric: true });

/** `run2` comes before `run10`. */
export function inNameOrder<Named extends { readonly name: string }>(files: readonly Named[]): Named[] {
  return files.toSorted((a, b) => collator.compare(a.name, b.name));
}
