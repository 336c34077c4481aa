import { type ComponentType, lazy } from "react";
import { create } from "zustand";
import type { Source } from "../../formats/stream/source.ts";
import type { Card, Entry } from "../gallery/card.ts";

/** What a workspace's `index.ts` exports. */
interface WorkspaceModule {
  readonly View: ComponentType;
  /** Reports its own failures, and leaves the user's work alone when it fails. */
  readonly open: (sources: readonly Source[]) => Promise<void>;
  /** One for each of its cards, with the same title. */
  readonly examples?: readonly Entry[];
}

interface Workspace extends WorkspaceModule {
  readonly title: string;
  /** Loading a workspace makes it part of the session. */
  readonly load: () => Promise<WorkspaceModule>;
}

export type WorkspaceName = "curves" | "deer" | "learn";

interface Provided {
  readonly load: () => Promise<WorkspaceModule>;
  /** The examples that the first screen shows before the workspace is loaded. */
  readonly cards?: readonly Card[];
}

let provided: Readonly<Record<WorkspaceName, Provided>>;

/** The root calls this first. The shell imports no workspace, so that each may import the shell. */
export function provideWorkspaces(given: typeof provided): void {
  provided = given;
}

export const cardsOf = (name: WorkspaceName): readonly Card[] => provided[name].cards ?? [];

function lazyWorkspace(name: WorkspaceName, title: string): Workspace {
  // One promise keeps drops in their order. A second import could overtake the first, which waits for its styles.
  let loading: Promise<WorkspaceModule> | undefined;
  const load = (): Promise<WorkspaceModule> => {
    loading ??= provided[name].load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
  return {
    title,
    load,
    View: lazy(async () => ({ default: (await load()).View })),
    open: async (sources: readonly Source[]): Promise<void> => (await load()).open(sources),
  };
}

export const workspaces: Readonly<Record<WorkspaceName, Workspace>> = {
  curves: lazyWorkspace("curves", "Curves"),
  deer: lazyWorkspace("deer", "DEER"),
  learn: lazyWorkspace("learn", "Learning"),
};

/** The one on screen. The others keep their work, which lives in their stores. */
export const useWorkspace = create<WorkspaceName>(() => "curves");

export function showWorkspace(name: WorkspaceName): void {
  useWorkspace.setState(name, true);
}
