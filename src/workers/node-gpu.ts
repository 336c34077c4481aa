/** WebGPU in Node, from the optional package `webgpu`. Nothing is loaded until some work is to go to a GPU. */
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { GpuPlatform } from "../backends/webgpu/platform.ts";

/** Not a literal in the import, so that a user's bundler does not look for the package. */
const PACKAGE = "webgpu";
/** On Linux a driver has one of these. Where there is none, Dawn would print warnings about Vulkan. */
const DEVICE_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];

/** Dawn's devices last only as long as this is referred to. */
let opened: Promise<GPU | undefined> | undefined;
let advice: string | undefined;

async function openDawn(): Promise<GPU | undefined> {
  try {
    const { create, globals }: typeof import("webgpu") = await import(/* @vite-ignore */ PACKAGE);
    Object.assign(globalThis, globals);
    advice = "The package webgpu found no adapter: check the graphics driver.";
    return create([]);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    advice =
      code === "ERR_MODULE_NOT_FOUND"
        ? "In Node it needs one more package, beside residua: npm install webgpu."
        : `The package webgpu could not be loaded (${message.split("\n")[0]}).`;
    return undefined;
  }
}

function calibrationFile(): string {
  const { RESIDUA_CALIBRATION, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const cache = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache");
  return RESIDUA_CALIBRATION || join(cache, "residua", "calibration.json");
}

export const nodeGpu: GpuPlatform = {
  open: () => {
    opened ??= Promise.resolve(globalThis.navigator?.gpu ?? openDawn());
    return opened;
  },
  mayHaveHardware: () =>
    process.platform !== "linux" || Boolean(process.env.RESIDUA_CALIBRATION) || DEVICE_FILES.some(existsSync),
  advice: () => advice,
  load: () => readFile(calibrationFile(), "utf8"),
  store: async (text) => {
    const file = calibrationFile();
    // Another process must never read half a file.
    const draft = `${file}.${process.pid}`;
    await mkdir(dirname(file), { recursive: true });
    await writeFile(draft, text);
    await rename(draft, file);
  },
};
