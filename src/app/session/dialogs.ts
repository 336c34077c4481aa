import { create } from "zustand";

/** One thing that can be done with data that arrive on existing work. */
export interface Use {
  readonly label: string;
  readonly about: string;
  /** What the user should know before choosing it. */
  readonly cautions?: readonly string[];
  readonly run: () => unknown;
}

export type SessionDialog =
  | { readonly kind: "list" }
  | { readonly kind: "link"; readonly address: string }
  | { readonly kind: "uses"; readonly name: string; readonly uses: readonly Use[] };

export const useSessionDialog = create<SessionDialog | null>(() => null);

export const showList = (): void => useSessionDialog.setState({ kind: "list" }, true);
export const showLink = (address: string): void => useSessionDialog.setState({ kind: "link", address }, true);
export const closeDialog = (): void => useSessionDialog.setState(null, true);

/** Asks what the data called `name` are for. The first use is the usual one. */
export function offerUses(name: string, uses: readonly Use[]): void {
  useSessionDialog.setState({ kind: "uses", name, uses }, true);
}
