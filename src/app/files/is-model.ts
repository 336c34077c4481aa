import { formatsYielding, hasEnding } from "../../formats/registry.ts";
import type { Source } from "../../formats/stream/source.ts";

/** No file of weights is larger, so the page need not read this one. */
const LARGEST_WEIGHTS = 2 ** 25;

/** An .npz file holds either weights or data. Arrays named like one of `parameters` are weights. */
export async function isModel(
  { name, content }: Source,
  parameters: readonly string[] = [],
): Promise<boolean> {
  if (!hasEnding(name, "npz")) return hasEnding(name, ...formatsYielding("model"));
  const file = new Blob([content]);
  if (file.size > LARGEST_WEIGHTS) return false;
  try {
    const { holdsWeights } = await import("../../formats/numpy/arrays.ts");
    return holdsWeights(new Uint8Array(await file.arrayBuffer()), parameters);
  } catch {
    // Learning reads it again, and reports what is wrong with it.
    return true;
  }
}
