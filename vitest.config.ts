import { defineConfig } from "vitest/config";
import { softwareAdapterEnvironment } from "./scripts/chromium.js";

const testTimeout = 120_000;

export default defineConfig({
  test: {
    // By default one core would be left idle, which on two is half the machine.
    maxWorkers: "100%",
    projects: [
      { test: { name: "cpu", testTimeout, include: ["tests/**/*.test.ts"], exclude: ["tests/gpu/**"] } },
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
