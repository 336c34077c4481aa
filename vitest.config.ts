import { defineConfig } from "vitest/config";
import { softwareAdapterEnvironment } from "./scripts/chromium.js";

export default defineConfig({
  test: {
    testTimeout: 120_000,
    // By default one core would be left idle, which on two is half the machine.
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "cpu", include: ["tests/**/*.test.ts"], exclude: ["tests/gpu/**"] } },
      {
        extends: true,
        test: { name: "gpu", include: ["tests/gpu/*.test.ts"], env: softwareAdapterEnvironment() },
      },
    ],
  },
});
