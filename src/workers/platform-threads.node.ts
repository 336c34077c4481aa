import { setGpuPlatform } from "../backends/webgpu/platform.ts";
import { nodeGpu } from "./node-gpu.ts";

setGpuPlatform(nodeGpu);

export { nodeThreads as platformThreads } from "./node-threads.ts";
