import { type Endpoint, type Remote, wrap } from "comlink";
import { type Outcome, release } from "./protocol.ts";

/** A running worker, of a browser or of Node. */
export interface WorkerHandle {
  readonly endpoint: Endpoint;
  terminate(): void;
  /** Whether the worker stops the process from exiting. */
  keepAlive?(alive: boolean): void;
}

export type Spawn = (onCrash: (cause: string) => void) => WorkerHandle;

export class WorkerCrash extends Error {
  override readonly name: string = "WorkerCrash";

  constructor(cause: string) {
    super(`The computation stopped unexpectedly (${cause}). Run it again to start it afresh.`);
  }
}

/** Calls to one worker. Comlink alone would leave them pending for ever when the worker dies. */
export class Connection<Api> {
  readonly endpoint: Endpoint;
  private readonly handle: WorkerHandle;
  private readonly remote: Remote<Api>;
  private readonly pending = new Set<(reason: Error) => void>();
  private closedBy: Error | undefined;

  constructor(spawn: Spawn) {
    this.handle = spawn((cause) => this.close(new WorkerCrash(cause)));
    this.handle.keepAlive?.(false);
    this.endpoint = this.handle.endpoint;
    this.remote = wrap<Api>(this.endpoint);
  }

  get closed(): boolean {
    return this.closedBy !== undefined;
  }

  /** Posts before it returns, so the worker is already busy while the caller does its own share. */
  call<Value>(send: (remote: Remote<Api>) => Promise<Outcome<Value>>): Promise<Value> {
    if (this.closedBy !== undefined) return Promise.reject(this.closedBy);
    return new Promise((resolve, reject) => {
      const answer = send(this.remote);
      if (this.pending.size === 0) this.handle.keepAlive?.(true);
      this.pending.add(reject);
      answer
        .finally(() => {
          this.pending.delete(reject);
          if (this.pending.size === 0) this.handle.keepAlive?.(false);
        })
        .then(release)
        .then(resolve, reject);
    });
  }

  /** Ends the worker, and fails the calls in flight with `reason`. */
  close(reason: Error): void {
    if (this.closed) return;
    this.closedBy = reason;
    this.handle.terminate();
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }
}
