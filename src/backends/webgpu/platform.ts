/** What differs between a browser and Node: where WebGPU comes from, and where a calibration is kept. */
export interface GpuPlatform {
  open(): GPU | undefined | Promise<GPU | undefined>;
  /** False where it is plain, without opening anything, that Auto has no GPU to choose. */
  mayHaveHardware(): boolean;
  /** What to tell a user who asked for WebGPU and got none. */
  advice(): string | undefined;
  /** The text that `store` was last given. Either may throw where there is no storage. */
  load(): Promise<string | undefined>;
  store(text: string): Promise<void>;
}

/** A worker has no local storage, but it has the Cache API wherever it has WebGPU. The address is never fetched. */
const CACHE = { name: "residua-gpu", address: "residua-calibration.json" };

const browser: GpuPlatform = {
  open: () => globalThis.navigator?.gpu,
  mayHaveHardware: () => true,
  advice: () => undefined,
  load: async () => (await (await caches.open(CACHE.name)).match(CACHE.address))?.text(),
  store: async (text) => (await caches.open(CACHE.name)).put(CACHE.address, new Response(text)),
};

let current = browser;

export const gpuPlatform = (): GpuPlatform => current;

export function setGpuPlatform(platform: GpuPlatform): void {
  current = platform;
}
