import { readFileSync } from "node:fs";

/** The name and the bytes of the file that `action` saves. */
export async function downloadOf(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}
