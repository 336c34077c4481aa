import runtimeAddress from "onnxruntime-web/ort-wasm-simd-threaded.wasm?url";
import { create } from "zustand";
import { flush } from "../session/autosave.ts";
import { RUNTIME_CACHE } from "./runtime-cache.ts";

export interface Offline {
  /** How much works without a network. "app" is everything except running ONNX files. */
  readonly stored: "nothing" | "app" | "all";
  readonly fetching: boolean;
  /** Switches to a newer version and reloads. Null while there is none. */
  readonly update: (() => void) | null;
}

export const useOffline = create<Offline>(() => ({ stored: "nothing", fetching: false, update: null }));

const UPDATE_CHECK_MS = 60 * 60 * 1000;

/** Other copies of the app on the same host share the cache, so only this copy's older runtimes are dropped. */
async function storeRuntime(): Promise<void> {
  const address = new URL(runtimeAddress, location.href).href;
  const folder = new URL(".", address).href;
  const cache = await caches.open(RUNTIME_CACHE);
  if (!(await cache.match(address, { ignoreVary: true }))) await cache.add(address);
  for (const request of await cache.keys()) {
    if (request.url !== address && request.url.startsWith(folder)) await cache.delete(request);
  }
}

async function completeStore(): Promise<void> {
  const { stored, fetching } = useOffline.getState();
  if (stored === "all" || fetching) return;
  useOffline.setState({ stored: "app", fetching: true });
  const reached = await storeRuntime().then(
    () => "all" as const,
    () => "app" as const,
  );
  useOffline.setState({ stored: reached, fetching: false });
}

function offerUpdate(worker: ServiceWorker): void {
  const update = async (): Promise<void> => {
    await flush();
    // Another tab may have let the new version in already. That never reloads this one unasked.
    if (worker.state !== "installed") location.reload();
    worker.addEventListener("statechange", () => worker.state === "activated" && location.reload());
    worker.postMessage({ type: "SKIP_WAITING" });
  };
  useOffline.setState({ update });
}

function watchForUpdates(registration: ServiceWorkerRegistration): void {
  const check = (): void => {
    if (registration.waiting && registration.active) offerUpdate(registration.waiting);
  };
  const follow = (): void => registration.installing?.addEventListener("statechange", check);
  registration.addEventListener("updatefound", follow);
  follow();
  check();
  // Without a network the check fails, and the next one tries again.
  setInterval(() => registration.update().catch(() => undefined), UPDATE_CHECK_MS);
}

/** Stores the app, and then the ONNX runtime. Rejects where the browser allows no service worker. */
export async function install(): Promise<void> {
  const registration = await navigator.serviceWorker.register(`${import.meta.env.BASE_URL}sw.js`);
  watchForUpdates(registration);
  await navigator.serviceWorker.ready;
  addEventListener("online", completeStore);
  await completeStore();
}
