import { open, readFile, stat, writeFile } from "node:fs/promises";
import { InputError } from "../base/errors.ts";
import { type ByteSource, bytesSource } from "../formats/stream/source.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

const reasonOf = (error: NodeJS.ErrnoException): string => REASONS[error.code ?? ""] ?? error.message;

const unreadable =
  (file: string) =>
  (error: NodeJS.ErrnoException): never => {
    throw new InputError("unreadable-file", `Cannot read ${file}: ${reasonOf(error)}.`, { file });
  };

export function loadBytes(file: string, signal?: AbortSignal): Promise<Uint8Array> {
  return readFile(file, { signal }).catch(unreadable(file));
}

/** A pipe can be read only once, so it is held whole. */
export async function openSource(file: string, signal?: AbortSignal): Promise<ByteSource> {
  const status = await stat(file).catch(unreadable(file));
  if (!status.isFile() || status.size === 0) return bytesSource(await loadBytes(file, signal));
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.min(end, status.size) - start);
    const handle = await open(file);
    try {
      for (let at = 0; at < bytes.length; ) {
        const { bytesRead } = await handle.read(bytes, at, Math.min(2 ** 30, bytes.length - at), start + at);
        if (bytesRead === 0) throw new Error("it became shorter while it was read");
        at += bytesRead;
      }
      return bytes;
    } finally {
      await handle.close();
    }
  };
  return { size: status.size, read: (start, end) => read(start, end).catch(unreadable(file)) };
}

/** Writes a file of results, but never over one that was read. */
export async function saveFile(
  file: string,
  content: string | Uint8Array,
  inputs: readonly string[],
): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [file, ...inputs].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new InputError("usage", `${file} holds the data, so it is not overwritten.`, { file });
  }
  await writeFile(file, content).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "ENOENT" ? "there is no such folder" : reasonOf(error);
    throw new InputError("unwritable-file", `Cannot write ${file}: ${reason}.`, { file });
  });
}
