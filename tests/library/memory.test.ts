import os from "node:os";
import { afterEach, expect, test, vi } from "vitest";
import { detectMemoryBudget, fitStream } from "../../src/index.ts";
import { file, residua } from "../cli/harness.ts";

const MB = 2 ** 20;

function machineWith({ total, limit, available }) {
  vi.spyOn(os, "totalmem").mockReturnValue(total * MB);
  vi.spyOn(process, "constrainedMemory").mockReturnValue(limit * MB);
  vi.spyOn(process, "availableMemory").mockReturnValue(available * MB);
}
afterEach(() => vi.restoreAllMocks());

test.each([
  ["half of what is available", { total: 8000, limit: 0, available: 3000 }, 1500],
  ["the same where no limit is a huge one", { total: 8000, limit: 2 ** 44, available: 3000 }, 1500],
  ["within a container's limit", { total: 64_000, limit: 500, available: 60_000 }, 250],
  ["not starved by cached files", { total: 8000, limit: 0, available: 40 }, 500],
  ["within the reach of WebAssembly", { total: 64_000, limit: 0, available: 60_000 }, 4096],
])("the budget is %s", (_, machine, budget) => {
  machineWith(machine);
  expect(detectMemoryBudget()).toBe(budget * MB);
});

test("with little memory the library and the command line stream, and say what they chose", async () => {
  machineWith({ total: 8000, limit: 4, available: 2 });
  const x = Array.from({ length: 210_000 }, (_, row) => row);
  const y = x.map((value) => 2 * value + (value % 3));
  const { memory } = await fitStream({ model: "line", chunks: () => [{ x, y }] });
  expect(memory).toEqual({ budget: MB, streamed: true });
  const argv = [
    "fit",
    file("long.csv", x.map((value, row) => `${value},${y[row]}`).join("\n")),
    "--model",
    "line",
  ];
  const chosen = "1 MB (chosen from the available memory)";
  expect((await residua(argv)).out).toContain(`Read again for each pass, with a budget of ${chosen}`);
  expect(await residua([...argv, "--each"])).toMatchObject({ code: 0, err: expect.stringContaining(chosen) });
});
