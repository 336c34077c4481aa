import { afterEach, expect, test, vi } from "vitest";
import { withProgress } from "../../src/cli/progress.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { writeSession } from "../../src/session/file/archive.ts";
import { EMPTY_SESSION } from "../../src/session/file/session.ts";
import { file, residua } from "./harness.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

async function shown(interactive, milliseconds) {
  vi.useFakeTimers();
  const written = [];
  await withProgress({ interactive, err: (text) => written.push(text) }, async (onProgress) => {
    vi.advanceTimersByTime(milliseconds);
    onProgress({ stage: "Fitting", iteration: 7 });
  });
  return written;
}

test("long work shows progress on a terminal, and clears it", async () => {
  expect(await shown(true, 1000)).toEqual([expect.stringContaining("Fitting, iteration 7"), "\r\x1b[K"]);
});

test("short work and pipes get none", async () => {
  expect(await shown(true, 10)).toEqual([]);
  expect(await shown(false, 1000)).toEqual([]);
});

test.each([["fit"], ["fit", "--each"], ["rank"], ["compare", "--model", "constant"]])(
  "reading a table shows progress: %s %s",
  async (...command) => {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => (now += 600));
    const path = file("slow.csv", "x,y\n1,2\n2,4.1\n3,5.9\n4,8\n5,10.2\n");
    const { err } = await residua([...command, path, "--model", "line"], { interactive: true });
    expect(err).toContain(`Reading ${path}, 100%`);
  },
);

test("train, predict and run show the reading of their tables, and clear it", async () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += 600));
  const path = file("slow.csv", "x,y\n1,2\n2,4.1\n3,5.9\n4,8\n5,10.2\n");
  const weights = file("weights.npz", "");
  const curves = { document: { ...EMPTY_DOCUMENT, model: "line" }, results: null };
  const session = file("line.residua", writeSession({ ...EMPTY_SESSION, curves }));
  for (const command of [
    ["train", path, "--model", "a*x + b", "--steps", "5", "--save", weights],
    ["predict", weights, path],
    ["run", session, path],
  ]) {
    const { err } = await residua(command, { interactive: true });
    expect(err, command[0]).toContain(`Reading ${path}, 100% (Ctrl-C cancels)\r\x1b[K`);
  }
});
