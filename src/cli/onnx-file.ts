import type { OnnxSource } from "../formats/onnx/export.ts";
import type { Host } from "./host.ts";

/** The contents of the file, once it is known to reproduce the model on the columns `x`. */
export async function checkedOnnx(
  source: OnnxSource,
  x: readonly ArrayLike<number | null>[],
  host: Host,
): Promise<Uint8Array> {
  const { bytes, warnings } = (await import("../formats/onnx/export.ts")).exportChecked(source, x);
  for (const { message } of warnings) host.err(`Warning: ${message}\n`);
  return bytes;
}
