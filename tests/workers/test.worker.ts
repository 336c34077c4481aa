import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { hostPool } from "../../src/workers/pool-host.ts";
import { hostTasks } from "../../src/workers/task-host.ts";
import { TEST_TASKS } from "./test-tasks.ts";

const notify = (notice) => parentPort.postMessage(notice);
const [pool, engine] = [hostPool(TEST_TASKS), hostTasks(TEST_TASKS, notify)];
const cancel = (call) => [pool, engine].map((host) => host.cancel(call))[0];
expose({ ...pool, ...engine, cancel }, parentPort);
