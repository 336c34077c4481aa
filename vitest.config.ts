import { defineConfig } from "vitest/config";
import { softwareAdapterEnvironment } from "./scripts/chromium.js";

const testTimeout = 120_000;

/** These leave no state behind, so a worker loads and optimises the engine once for all of them. */
const NUMERICS = ["tests/{curves,deer,formats,formula,inference,learn,numerics,session,solve}/**/*.test.ts"];
const MOCKING = ["tests/curves/{batch/*,mechanism/fits,model-kinds}.test.ts"];

export default defineConfig({
  test: {
    // By default one core would be left idle, which on two is half the machine.
    maxWorkers: "100%",
    projects: [
      { test: { name: "numerics", testTimeout, include: NUMERICS, exclude: MOCKING, isolate: false } },
      { test: { name: "mocking", testTimeout, include: MOCKING } },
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
