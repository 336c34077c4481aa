import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { whileReading } from "../../../src/app/notices/reading.ts";
import { useNotices } from "../../../src/app/notices/store.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const notices = () => Object.values(useNotices.getState());
const texts = () => notices().map(({ text }) => text);

function start(name) {
  const reading = {};
  reading.done = whileReading(
    name,
    new AbortController(),
    (control) => new Promise((resolve, reject) => Object.assign(reading, control, { resolve, reject })),
  );
  return reading;
}

test("a quick reading says nothing", async () => {
  const { onProgress, resolve, done } = start("a.csv");
  onProgress({ fraction: 0.5 });
  expect(texts()).toEqual([]);
  resolve(7);
  expect(await done).toBe(7);
  vi.runAllTimers();
  expect(texts()).toEqual([]);
});

test("each slow reading shows its tenths until it fails or is cancelled", async () => {
  const [first, second] = [start("a.csv"), start("b.csv")];
  vi.runAllTimers();
  first.onProgress({ fraction: 0.47 });
  expect(texts()).toEqual(["Reading a.csv… 40%", "Reading b.csv…"]);

  first.reject(new Error("damaged"));
  await expect(first.done).rejects.toThrow("damaged");
  expect(texts()).toEqual(["Reading b.csv…"]);

  notices()[0].actions[0].run();
  second.onProgress({ fraction: 0.9 });
  expect([second.signal.aborted, texts()]).toEqual([true, []]);
});
