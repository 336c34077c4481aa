import { unwrap } from "idb";
import { type Bulk, bytesOf, createNamer, pack } from "../../session/file/pack.ts";
import { dataNameOf, KINDS, kindsIn, type Session } from "../../session/file/session.ts";
import { type Database, database, type Kept, STORES, type Summary } from "./database.ts";
import { describeWork } from "./describe.ts";
import { type SavedState, withinBudget } from "./earlier.ts";
import { blobOf, isLarge } from "./large-arrays.ts";

/** `crypto.randomUUID` is missing on plain HTTP. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join("");
}

/** Whether something that the user made is in `before` only. A new result or another open workspace is no such change. */
function supersedes(after: Session, before: Session): boolean {
  const losesWeights = Boolean(before.learn?.training?.ending) && !after.learn?.training?.ending;
  return (
    losesWeights || KINDS.some((kind) => before[kind] && before[kind].document !== after[kind]?.document)
  );
}

function sizeOf(array: Bulk): number {
  return ArrayBuffer.isView(array) ? array.byteLength : array.reduce((sum, text) => sum + text.length + 3, 0);
}

export const isFull = (error: unknown): boolean => (error as Error | null)?.name === "QuotaExceededError";

/**
 * Saves one session again and again, each of its arrays once, and the states that it leaves behind. Its owner must hold
 * the session's claim.
 */
export class Writer {
  readonly id: string;
  private readonly adopted = new WeakMap<Bulk, string>();
  private readonly freshName = createNamer(`${randomId()}-`);
  /** The arrays that are surely in the store, and those that may be. They differ while a save is under way. */
  private written = new Set<string>();
  private touched = new Set<string>();
  private connection: Database | undefined;
  /** The last save that is known to be in the store, and those before it that are kept. */
  private last: { readonly session: Session; readonly state: SavedState } | undefined;
  private earlier: readonly SavedState[] = [];
  private saves = 0;
  private latest = Promise.resolve();
  /** Of large arrays, until they are written. */
  private blobs = new WeakMap<Bulk, Promise<Blob>>();

  constructor(id: string) {
    this.id = id;
  }

  /** Notes an array that was read from the store. */
  adopt(name: string, array: Bulk, from: Database): void {
    this.connection = from;
    this.adopted.set(array, name);
    this.written.add(name);
    this.touched.add(name);
  }

  /** Notes the session that was read from the store, once its arrays are adopted. */
  continueFrom(session: Session, { summary, manifest, arrays, earlier }: Kept): void {
    const sizes = new Map(Array.from(arrays, ([name, bytes]) => [name, bytes.length]));
    const state = { saved: summary.saved, description: describeWork(session), manifest, arrays: sizes };
    this.last = { session, state };
    this.earlier = earlier;
    for (const { arrays } of earlier) for (const name of arrays.keys()) this.touched.add(name);
  }

  /** All or nothing. Only new large arrays are waited for, so a save begun as the page closes is still completed. */
  save(session: Session): Promise<void> {
    const save = ++this.saves;
    this.latest = this.write(session, save, true).catch((error: unknown) => {
      if (!isFull(error)) throw error;
      // The present work counts for more than its past.
      return this.write(session, save, false);
    });
    return this.latest;
  }

  private async write(session: Session, save: number, keepsEarlier: boolean): Promise<void> {
    const connection = await database();
    // The site's data may have been cleared since the last connection.
    const isFresh = this.connection !== undefined && connection !== this.connection;
    if (isFresh) this.written.clear();
    this.connection = connection;
    const { manifest, arrays } = pack(session, (array) => this.adopted.get(array) ?? this.freshName(array));
    const blobs = new Map<string, Blob>();
    for (const [name, array] of arrays) {
      if (this.written.has(name) || !isLarge(array)) continue;
      const blob = this.blobs.get(array) ?? blobOf(array);
      this.blobs.set(array, blob);
      blobs.set(name, await blob);
    }
    // A newer save began meanwhile, and must not be written over.
    if (save !== this.saves) return this.latest;
    const state = this.stateOf(session, manifest, arrays);
    const { last } = this;
    const past = last && supersedes(session, last.session) ? [...this.earlier, last.state] : this.earlier;
    const earlier = keepsEarlier && !isFresh ? withinBudget(past, state) : [];
    const needed = new Set([state, ...earlier].flatMap((kept) => [...kept.arrays.keys()]));
    const transaction = connection.transaction(STORES, "readwrite");
    const plain = unwrap(transaction) as IDBTransaction;
    try {
      this.putArrays(plain.objectStore("arrays"), arrays, blobs, needed);
      this.putEarlier(plain.objectStore("manifests"), past, earlier);
      plain.objectStore("manifests").put(manifest, this.id);
      plain.objectStore("summaries").put(this.summaryOf(session, state.saved));
      plain.commit();
    } catch (error) {
      plain.abort();
      await transaction.done.catch(() => undefined);
      throw error;
    }
    await transaction.done;
    if (save !== this.saves) return;
    this.written = new Set(arrays.keys());
    this.touched = needed;
    this.last = { session, state };
    this.earlier = earlier;
    this.blobs = new WeakMap();
  }

  private stateOf(session: Session, manifest: string, arrays: ReadonlyMap<string, Bulk>): SavedState {
    const before = this.last?.state;
    return {
      // A clock that was set back must not reorder the states.
      saved: Math.max(Date.now(), (before?.saved ?? 0) + 1),
      description: describeWork(session),
      manifest,
      arrays: new Map(
        Array.from(arrays, ([name, array]) => [name, before?.arrays.get(name) ?? sizeOf(array)]),
      ),
    };
  }

  private putEarlier(store: IDBObjectStore, past: readonly SavedState[], kept: readonly SavedState[]): void {
    for (const state of past) {
      if (!kept.includes(state)) store.delete([this.id, state.saved]);
      else if (!this.earlier.includes(state)) store.put(state, [this.id, state.saved]);
    }
  }

  private putArrays(
    store: IDBObjectStore,
    arrays: ReadonlyMap<string, Bulk>,
    blobs: ReadonlyMap<string, Blob>,
    needed: ReadonlySet<string>,
  ): void {
    for (const name of this.touched) {
      if (needed.has(name)) continue;
      this.written.delete(name);
      store.delete([this.id, name]);
    }
    for (const [name, array] of arrays) {
      this.touched.add(name);
      if (!this.written.has(name)) store.put(blobs.get(name) ?? bytesOf(array), [this.id, name]);
    }
  }

  private summaryOf(session: Session, saved: number): Summary {
    const dataName = dataNameOf(session) ?? "";
    return { id: this.id, name: session.name, dataName, kinds: kindsIn(session), saved };
  }
}
