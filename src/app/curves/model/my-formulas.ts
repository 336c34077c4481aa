import * as z from "zod/mini";

/** A later format takes a new key, and leaves this one for the migration to read. */
export const STORAGE_KEY = "residua.formulas.v1";

const saved = z.object({ name: z.string(), components: z.array(z.string()).check(z.minLength(1)) });

export type SavedFormula = z.infer<typeof saved>;

export interface StoredFormulas {
  readonly formulas: readonly SavedFormula[];
  /** What the user should know about the storage. */
  readonly problem: string | null;
}

type Store = Pick<Storage, "getItem" | "setItem">;

const BLOCKED =
  "The browser does not let Residua store formulas, so they last only until this page is closed.";
const DAMAGED = "Some saved formulas could not be read. They are left in the browser's storage.";

function entriesOf(text: string | null): unknown[] {
  try {
    const parsed: unknown = JSON.parse(text ?? "[]");
    return Array.isArray(parsed) ? parsed : [text];
  } catch {
    return [text];
  }
}

/** `store` is a function because even naming a blocked `localStorage` throws. */
export function createFormulaStore(store: () => Store): {
  readonly read: () => StoredFormulas;
  readonly change: (update: (formulas: readonly SavedFormula[]) => readonly SavedFormula[]) => StoredFormulas;
} {
  let unsaved: readonly unknown[] | null = null;

  // Read afresh each time, since another tab may have saved a formula.
  function entries(): readonly unknown[] {
    try {
      return unsaved ?? entriesOf(store().getItem(STORAGE_KEY));
    } catch {
      unsaved = [];
      return unsaved;
    }
  }

  function read(): StoredFormulas {
    const all = entries();
    const formulas = all.flatMap((entry) => saved.safeParse(entry).data ?? []);
    if (unsaved !== null) return { formulas, problem: BLOCKED };
    return { formulas, problem: formulas.length < all.length ? DAMAGED : null };
  }

  return {
    read,
    change(update): StoredFormulas {
      const next = [
        ...update(read().formulas),
        ...entries().filter((entry) => !saved.safeParse(entry).success),
      ];
      try {
        if (unsaved === null) store().setItem(STORAGE_KEY, JSON.stringify(next));
        else unsaved = next;
      } catch {
        unsaved = next;
      }
      return read();
    },
  };
}

export const myFormulas = createFormulaStore(() => localStorage);
