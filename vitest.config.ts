import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { softwareAdapterEnvironment } from "./scripts/chromium.js";

const testTimeout = 120_000;

/** A test that mocks, adds a kind of model or has the command line's folder needs modules of its own. */
const NEEDS_ISOLATION = /\bvi\.|MODEL_KINDS|"\.\.\/(\.\.\/)*cli\//;

/** For the other tests of the engine, a worker loads and optimises it only once. */
const NUMERICS = readdirSync("tests", { recursive: true, encoding: "utf8" })
  .map((path) => `tests/${path.replaceAll("\\", "/")}`)
  .filter((path) =>
    /^tests\/(curves|deer|formats|formula|inference|learn|numerics|session|solve)\/.*\.test\.ts$/.test(path),
  )
  .filter((path) => !NEEDS_ISOLATION.test(readFileSync(path, "utf8")));

export default defineConfig({
  test: {
    // By default one core would be left idle, which on two is half the machine.
    maxWorkers: "100%",
    projects: [
      { test: { name: "numerics", testTimeout, include: NUMERICS, isolate: false } },
      {
        test: {
          name: "cpu",
          testTimeout,
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/gpu/**", ...NUMERICS],
        },
      },
      {
        test: {
          name: "gpu",
          testTimeout,
          include: ["tests/gpu/*.test.ts"],
          env: softwareAdapterEnvironment(),
        },
      },
    ],
  },
});
