import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { expect, test } from "vitest";
import { LINE, projectWith } from "./project.ts";

/** What a script prints. It has to exit by itself. */
function outputOf(code) {
  const script = `import { fit, InputError } from "residua";
    let workers = 0;
    process.on("worker", () => workers++);
    const print = (value) => console.log(JSON.stringify(value));
    ${LINE}
    ${code}`;
  const options = { cwd: projectWith({}), encoding: "utf8", timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--input-type=module", "-e", script],
    options,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("a small fit starts no worker", () => {
  const { result, workers } = outputOf(`
    const result = await fit(line(50));
    setTimeout(() => print({ result, workers }));`);
  expect(result.parameters.a.value).toBeCloseTo(2, 5);
  expect([workers, result.execution.threads]).toEqual([0, 1]);
});

test("large fits share one pool, even at the same time, and then the process exits", () => {
  const { results, workers } = outputOf(`
    const results = await Promise.all([fit(line(2e6)), fit(line(1.9e6))]);
    results.push(await fit(line(2e6)));
    print({ results, workers });`);
  const threads = Math.min(availableParallelism(), 16);
  expect(workers).toBe(threads - 1);
  for (const { status, execution, parameters } of results) {
    expect([status, execution.threads]).toEqual(["converged", threads]);
    expect(parameters.a.value).toBeCloseTo(2, 8);
  }
  expect(results[2].parameters).toEqual(results[0].parameters);
});

test("a large fit reports progress and can be cancelled, and then the process exits", () => {
  const name = outputOf(`
    const controller = new AbortController();
    const options = { ...line(2e6), model: "a*exp(b*x)", signal: controller.signal };
    await fit({ ...options, onProgress: () => controller.abort() }).catch((error) => print(error.name));`);
  expect(name).toBe("AbortError");
});

test("bad input rejects with the exported InputError", () => {
  const code = `await fit({ ...line(9), model: "a*x +" }).catch((error) => print(error instanceof InputError));`;
  expect(outputOf(code)).toBe(true);
});
