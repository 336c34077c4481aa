import { createServer } from "vite";
import { expect, test } from "vitest";
import { LINE, outcomeInBrowser, PAGE, projectWith } from "./project.ts";

const MAIN = `import { fit } from "residua";
  ${LINE}
  fit(line(2e6)).then(
    (result) => (window.outcome = { result, cores: navigator.hardwareConcurrency }),
    (error) => (window.outcome = { error: error.message }),
  );`;

// The check of the package covers a Vite project's build.
test("Vite's development server with default settings finds the workers", async () => {
  const root = projectWith({ "index.html": PAGE, "main.js": MAIN });
  const server = await createServer({ root, logLevel: "error" });
  const { result, cores, error } = await outcomeInBrowser(await server.listen());
  expect(error).toBeUndefined();
  expect(result.parameters.a.value).toBeCloseTo(2, 8);
  expect(result.execution.threads).toBe(Math.min(cores, 16));
});
