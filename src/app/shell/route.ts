import { formatOf, measurementFilesIn } from "../../formats/deer/measurement-files.ts";
import { hasEnding, START_BYTES } from "../../formats/registry.ts";
import type { Source } from "../../formats/stream/source.ts";
import { isModel } from "../files/is-model.ts";
import { sessionStarted, withOpener } from "../session/start.ts";
import { showWorkspace, useWorkspace, workspaces } from "./workspaces.ts";

/** Browsers and mail programs sometimes add ".zip". */
const isSessionName = (name: string): boolean => hasEnding(name.replace(/\.zip$/i, ""), "residua");

async function spectrometerFiles(sources: readonly Source[]): Promise<Source[]> {
  const candidates = sources
    .filter(({ name }) => formatOf(name))
    .map(async (source) => {
      const start = new Blob([source.content]).slice(0, START_BYTES).arrayBuffer();
      // A file that cannot be read is reported by the workspace that gets it.
      return { source, name: source.name, start: new Uint8Array(await start.catch(() => [])) };
    });
  return measurementFilesIn(await Promise.all(candidates)).map(({ source }) => source);
}

/**
 * Spectrometers' files go to DEER, and models to Learning with any tables beside them. The rest go to `others`, which is
 * the open workspace unless a button knows better.
 */
async function routeData(
  sources: readonly Source[],
  others: (sources: readonly Source[]) => unknown = workspaces[useWorkspace.getState()].open,
): Promise<void> {
  const measured = await spectrometerFiles(sources);
  const rest = sources.filter((source) => !measured.includes(source));
  if ((await Promise.all(rest.map((source) => isModel(source)))).includes(true)) {
    showWorkspace("learn");
    await Promise.all([workspaces.learn.open(rest), measured.length > 0 && workspaces.deer.open(measured)]);
  } else if (measured.length === 0 || useWorkspace.getState() === "deer") {
    await others(sources);
  } else {
    showWorkspace("deer");
    await Promise.all([workspaces.deer.open(measured), rest.length > 0 && others(rest)]);
  }
}

/** Fit sessions open first, each as a session of its own. Data that come with them go into the last. */
export async function route(
  sources: readonly Source[],
  others?: (sources: readonly Source[]) => unknown,
): Promise<void> {
  await sessionStarted();
  const data = sources.filter(({ name }) => !isSessionName(name));
  if (data.length === sources.length) return routeData(data, others);
  await withOpener(async ({ openFile }) => {
    for (const source of sources) if (isSessionName(source.name) && !(await openFile(source))) return;
    if (data.length > 0) await routeData(data);
  });
}
