import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Kind } from "../../session/file/session.ts";
import type { SavedState } from "./earlier.ts";
import { storedBytes } from "./large-arrays.ts";

export interface Summary {
  readonly id: string;
  /** What the user called it, if anything. Renaming changes only this, so it overrides the manifest's. */
  readonly name: string;
  readonly dataName: string;
  readonly kinds: readonly Kind[];
  /** In milliseconds since 1970. */
  readonly saved: number;
}

/**
 * The manifest and the arrays are those of the session's file. All three stores are keyed by the session's id. Earlier
 * states stand among the manifests, because a new store would lock out the tabs of an older release.
 */
interface Stores extends DBSchema {
  summaries: { key: string; value: Summary };
  manifests: { key: string | [id: string, saved: number]; value: string | SavedState };
  arrays: { key: [id: string, name: string]; value: Uint8Array | Blob };
}

export type Database = IDBPDatabase<Stores>;
export const STORES = ["summaries", "manifests", "arrays"] as const;

let connection: Promise<Database> | undefined;

async function connect(): Promise<Database> {
  const forget = (): void => {
    connection = undefined;
  };
  const opened: Database = await openDB<Stores>("residua-sessions", 1, {
    upgrade(fresh: Database): void {
      fresh.createObjectStore("summaries", { keyPath: "id" });
      fresh.createObjectStore("manifests");
      fresh.createObjectStore("arrays");
    },
    // A newer Residua in another tab wants to upgrade the database, or the user to delete it.
    blocking(): void {
      opened.close();
      forget();
    },
    terminated: forget,
  });
  return opened;
}

/** After a failure the next call tries again. */
export function database(): Promise<Database> {
  connection ??= connect().catch((error: unknown) => {
    connection = undefined;
    throw error;
  });
  return connection;
}

/** An array sorts after every text and number, so this spans all of a session's arrays, or its earlier states. */
const allOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id], [id, []]);

export async function listSummaries(): Promise<Summary[]> {
  return (await (await database()).getAll("summaries")).sort((a, b) => b.saved - a.saved);
}

/** Oldest first. */
export async function listEarlier(id: string): Promise<SavedState[]> {
  return (await (await database()).getAll("manifests", allOf(id))) as SavedState[];
}

export interface Kept {
  readonly summary: Summary;
  readonly manifest: string;
  readonly arrays: ReadonlyMap<string, Uint8Array>;
  readonly earlier: readonly SavedState[];
}

/** The tags that `pack` writes. Within a user's text the quotes would be escaped. */
const ARRAY_TAG = /\{"\$array":"([^"]+)"\}/g;

/**
 * The session as it is, or as it was saved at that time. In one transaction, so that a save in another tab is seen
 * whole or not at all.
 */
export async function readKept(id: string, saved?: number): Promise<Kept | undefined> {
  const transaction = (await database()).transaction(STORES);
  // Each request reports a failure too.
  transaction.done.catch(() => undefined);
  const [summary, latest = "", earlier] = await Promise.all([
    transaction.objectStore("summaries").get(id),
    transaction.objectStore("manifests").get(id) as Promise<string | undefined>,
    transaction.objectStore("manifests").getAll(allOf(id)) as Promise<SavedState[]>,
  ]);
  const manifest = saved === undefined ? latest : earlier.find((state) => state.saved === saved)?.manifest;
  if (summary === undefined || manifest === undefined) return undefined;
  const names = [...new Set(Array.from(manifest.matchAll(ARRAY_TAG), ([, name]) => name))];
  const values = await Promise.all(names.map((name) => transaction.objectStore("arrays").get([id, name])));
  const arrays = new Map<string, Uint8Array>();
  for (const [at, value] of values.entries()) if (value) arrays.set(names[at], await storedBytes(value));
  return { summary, manifest, arrays, earlier };
}

export async function renameKept(id: string, name: string): Promise<void> {
  const { store, done } = (await database()).transaction("summaries", "readwrite");
  await Promise.all([store.get(id).then((summary) => summary && store.put({ ...summary, name })), done]);
}

export async function deleteKept(id: string): Promise<void> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  await Promise.all([
    transaction.objectStore("summaries").delete(id),
    transaction.objectStore("manifests").delete(id),
    transaction.objectStore("arrays").delete(allOf(id)),
    transaction.objectStore("manifests").delete(allOf(id)),
    transaction.done,
  ]);
}
