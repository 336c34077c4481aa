import { formatNumber } from "../../formats/rounding.ts";

export const backendTitle = (backend: string): string =>
  backend === "webgpu" ? "WebGPU" : "CPU (WebAssembly)";

export const inSeconds = (milliseconds: number): string => `${formatNumber(milliseconds / 1000, 2)} s`;
