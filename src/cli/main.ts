#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { setGpuPlatform } from "../backends/webgpu/platform.ts";
import { nodeGpu } from "../workers/node-gpu.ts";
import { nodeThreads } from "../workers/node-threads.ts";
import { openBrowser } from "./open-browser.ts";
import { run } from "./program.ts";

const controller = new AbortController();
// Only once: a second Ctrl-C ends the process whatever it is doing.
process.once("SIGINT", () => controller.abort());

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// This file is bundled as dist/lib/cli.js, beside dist/app. Vite would take `new URL(literal, …)` for an asset.
const bundle = import.meta.url;

setGpuPlatform(nodeGpu);
process.exitCode = await run(process.argv.slice(2), {
  out: (text: string): void => void process.stdout.write(text),
  err: (text: string): void => void process.stderr.write(text),
  interactive: process.stderr.isTTY === true,
  signal: controller.signal,
  appFolder: fileURLToPath(new URL("../app", bundle)),
  openBrowser,
  threads: nodeThreads,
});
