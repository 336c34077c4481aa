/** What Auto knows of a device. It is measured once and stored, so that the same job always gets the same choice. */
import type { Gpu } from "./device.ts";
import { type GpuPlatform, gpuPlatform } from "./platform.ts";

export interface Calibration {
  /** Operations a millisecond, as work.ts counts them. The CPU's are those of one thread. */
  readonly gpuThroughput: number;
  readonly cpuThroughput: number;
  /** Numbers converted and uploaded in a millisecond. */
  readonly uploadThroughput: number;
  readonly compileMilliseconds: number;
  readonly roundTripMilliseconds: number;
}

const FIELDS = [
  "gpuThroughput",
  "cpuThroughput",
  "uploadThroughput",
  "compileMilliseconds",
  "roundTripMilliseconds",
] as const;

const isCalibration = (entry: Partial<Calibration> | undefined): entry is Calibration =>
  FIELDS.every((field) => Number.isFinite(entry?.[field]) && (entry?.[field] as number) > 0);

/** By the adapter's description. What is missing or damaged is measured anew. */
async function loadAll(platform: GpuPlatform): Promise<Record<string, Partial<Calibration> | undefined>> {
  try {
    const stored: unknown = JSON.parse((await platform.load()) ?? "{}");
    return typeof stored === "object" ? { ...stored } : {};
  } catch {
    return {};
  }
}

async function loadOrMeasure(gpu: Gpu, platform: GpuPlatform): Promise<Calibration | undefined> {
  const all = await loadAll(platform);
  const stored = all[gpu.description];
  if (isCalibration(stored)) return stored;
  if (gpu.software) return undefined;
  const { measure } = await import("./measure.ts");
  const measured = await measure(gpu);
  // Without storage it still holds for as long as this thread does.
  await platform.store(JSON.stringify({ ...all, [gpu.description]: measured }, null, 2)).catch(() => {});
  return measured;
}

let known: { gpu: Gpu; platform: GpuPlatform; calibration: Promise<Calibration | undefined> } | undefined;

/** Undefined for a software adapter, which is not worth measuring. Throws a GpuFailure if the measurement fails. */
export function calibrationOf(gpu: Gpu): Promise<Calibration | undefined> {
  const platform = gpuPlatform();
  if (known?.gpu !== gpu || known.platform !== platform)
    known = { gpu, platform, calibration: loadOrMeasure(gpu, platform) };
  return known.calibration;
}
