import { listed } from "../base/words.ts";

export interface Placed {
  readonly name: string;
  readonly backend: "wasm" | "webgpu";
}

/** "WebGPU: search and bootstrap; CPU: fit". Undefined unless the stages ran in different places. */
export function describePlaces(stages: readonly Placed[] = []): string | undefined {
  const [onGpu, onCpu] = ["webgpu", "wasm"].map((place) =>
    stages.filter(({ backend }) => backend === place).map(({ name }) => name),
  );
  return onGpu.length > 0 && onCpu.length > 0 ? `WebGPU: ${listed(onGpu)}; CPU: ${listed(onCpu)}` : undefined;
}
