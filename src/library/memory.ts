import { DEFAULT_BUDGET } from "../curves/stream/job.ts";

const MEGABYTE = 2 ** 20;
/** A thread's WebAssembly memory ends at 4 GiB, and the back end's third of this stays well within it. */
const LARGEST_BUDGET = 4096 * MEGABYTE;

/**
 * The bytes that rows may take before they are read again for each pass: half of the memory that is available to the
 * process now, within a container's or a batch job's limit. It is at most 4 GiB, and at least a sixteenth of all the
 * memory. Browsers do not tell, and get 1 GiB.
 */
export function detectMemoryBudget(): number {
  const { process } = globalThis;
  // Not an import, which a bundler for browsers would try to resolve.
  const os = process?.getBuiltinModule?.("node:os");
  if (os === undefined) return DEFAULT_BUDGET;
  // Without a limit this is 0, or more than the machine has.
  const total = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  // Cached files can count as used although the system would give them up, so some room is always assumed.
  const available = Math.max(Math.min(process.availableMemory(), total), total / 8);
  return Math.min(LARGEST_BUDGET, MEGABYTE * Math.ceil(available / 2 / MEGABYTE));
}
