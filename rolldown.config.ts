import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { defineConfig, type OutputOptions, type Plugin } from "rolldown";

const dir = resolve(process.env.RESIDUA_DIST ?? "dist", "lib");

/** Bare names are the package's dependencies, which the user's package manager installs. */
const isPackage = (id: string): boolean => /^(node:|@?[a-z][\w.-]*(\/|$))/.test(id) && !id.startsWith("src/");

/** Vite's `?raw`: the text of a file, as the default export. */
const rawText: Plugin = {
  name: "raw-text",
  resolveId: {
    filter: { id: /\?raw$/ },
    handler: (id, importer = "") => resolve(dirname(importer), id),
  },
  load: {
    filter: { id: /\?raw$/ },
    handler: (id) => ({ code: readFileSync(id.slice(0, -"?raw".length), "utf8"), moduleType: "text" }),
  },
};

/** Every chunk lies in one folder with the built workers, so only the extension of a worker's address changes. */
const workerAddresses: Plugin = {
  name: "worker-addresses",
  renderChunk: (code) => code.replaceAll('.worker.ts", import.meta.url', '.worker.js", import.meta.url'),
};

const nodePlatform: Plugin = {
  name: "node-platform",
  resolveId: {
    filter: { id: /platform-threads\.ts$/ },
    handler: () => resolve("src/workers/platform-threads.node.ts"),
  },
};

const plugins = [rawText, workerAddresses];
const output: OutputOptions = { dir, format: "es" };
// The table of pool tasks loads on demand what the library's entry has already loaded.
const checks = { ineffectiveDynamicImport: false };

export default defineConfig([
  {
    input: {
      node: "src/index.ts",
      cli: "src/cli/main.ts",
      "node-pool.worker": "src/workers/node-pool.worker.ts",
    },
    platform: "node",
    // Node would take as long to load all the files of zod as the rest of the library, and few of them are used.
    external: (id) => isPackage(id) && !id.startsWith("zod/"),
    plugins: [nodePlatform, ...plugins],
    checks,
    output: { ...output, chunkFileNames: "node-[name]-[hash].js", comments: { jsdoc: false } },
  },
  {
    input: { index: "src/index.ts" },
    platform: "browser",
    external: isPackage,
    plugins,
    checks,
    output: { ...output, chunkFileNames: "browser-[name]-[hash].js" },
  },
  {
    // One file without imports, which works whether the user's bundler rebuilds it or only copies it.
    input: { "pool.worker": "src/workers/pool.worker.ts" },
    platform: "browser",
    plugins,
    checks,
    output: { ...output, codeSplitting: false, minify: true },
  },
]);
