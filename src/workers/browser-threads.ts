import type { Threads } from "../backends/threads.ts";
import { browserSpawn } from "./browser-worker.ts";
import { Pool } from "./pool.ts";
import { POOL_TASKS } from "./pool-tasks.ts";

let pool: Pool | undefined;

/** This thread's pool of web workers. None starts until there is work to share. */
export function browserThreads(): Threads {
  pool ??= new Pool(
    browserSpawn(() => new Worker(new URL("./pool.worker.ts", import.meta.url), { type: "module" })),
    POOL_TASKS,
    typeof Worker === "undefined" ? 1 : globalThis.navigator?.hardwareConcurrency || 1,
  );
  return pool;
}
