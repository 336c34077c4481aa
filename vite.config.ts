import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { contentPolicy, installable } from "./scripts/web-app.ts";

export default defineConfig({
  // Relative addresses let any static host serve the app from any sub-path.
  base: "./",
  plugins: [react(), contentPolicy(), installable()],
  // plotly.js's source modules are written for bundlers that provide Node's `global`.
  define: { global: "globalThis" },
  // The development server would find these only when a worker asks for them, and then reload the page.
  optimizeDeps: {
    include: [
      "@bufbuild/protobuf",
      "fflate",
      "onnx-buf",
      "onnxruntime-web/wasm",
      "@e965/xlsx",
      "h5wasm",
      "hyparquet",
      "hyparquet-compressors",
      "saxen",
      "marked",
    ],
  },
  worker: { format: "es" },
  build: {
    outDir: "dist/app",
    target: "es2023",
    reportCompressedSize: false,
    // The chunks for plots and for HDF5 are megabytes, and are loaded only when they are needed.
    chunkSizeWarningLimit: 5000,
    // On a busy machine the bundler would print a table of its own timings.
    rolldownOptions: {
      checks: { bundlerTimings: false },
      // jsPDF would load these to print HTML, which the app never asks of it.
      external: ["canvg", "dompurify", "html2canvas"],
    },
  },
});
