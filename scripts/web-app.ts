// The parts of the build that make the page a safe, installable app.
import type { Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { RUNTIME_CACHE } from "../src/app/offline/runtime-cache.ts";
import { CONTENT_POLICY } from "../src/cli/content-policy.ts";
import { FORMATS, formatsYielding } from "../src/formats/registry.ts";

/** The types that operating systems know. Any other is named after its format. */
const MEDIA_TYPES: Record<string, string> = {
  ".csv": "text/csv",
  ".tsv": "text/tab-separated-values",
  ".txt": "text/plain",
  ".dat": "text/plain",
  ".asc": "text/plain",
  ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** The endings for which the installed app is offered, by media type. */
export function fileTypes(): Record<string, string[]> {
  const types: Record<string, string[]> = {};
  for (const id of formatsYielding("session", "table", "traces", "model")) {
    for (const ending of FORMATS[id].endings) {
      const type = MEDIA_TYPES[ending] ?? `application/x-${id}`;
      types[type] = [...(types[type] ?? []), ending];
    }
  }
  return types;
}

/** Not for the development server, which writes scripts and styles into the page. */
export function contentPolicy(): Plugin {
  const tag = `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />`;
  return {
    name: "content-policy",
    apply: "build",
    transformIndexHtml: (html: string): string => html.replace(/<meta charset[^>]*>/, `$&\n    ${tag}`),
  };
}

export function installable(): Plugin[] {
  return VitePWA({
    registerType: "prompt",
    injectRegister: false,
    includeManifestIcons: false,
    manifest: {
      name: "Residua",
      short_name: "Residua",
      description: "Fit a formula to your data, with honest uncertainties. Nothing is uploaded.",
      start_url: "./",
      scope: "./",
      display: "standalone",
      theme_color: "#0b67a8",
      background_color: "#ffffff",
      icons: [
        { src: "icon-192.png", sizes: "192x192", type: "image/png" },
        { src: "icon-512.png", sizes: "512x512", type: "image/png" },
        { src: "icon-maskable.png", sizes: "512x512", type: "image/png", purpose: "maskable" },
      ],
      file_handlers: [{ action: "./", accept: fileTypes() }],
    },
    workbox: {
      // The ONNX runtime is several times the size of all the rest, so the page stores it afterwards.
      globPatterns: ["**/*"],
      globIgnores: ["**/ort-*.wasm", "manifest.webmanifest"],
      // The HDF5 library is 4 MB, and must work offline too.
      maximumFileSizeToCacheInBytes: 5 * 2 ** 20,
      importScripts: ["keep-parts.js"],
      runtimeCaching: [
        {
          urlPattern: /\/ort-[^/]*\.wasm$/,
          handler: "CacheFirst",
          options: { cacheName: RUNTIME_CACHE, matchOptions: { ignoreVary: true } },
        },
        {
          // A tab of an earlier version asks for parts that the host no longer has. `keep-parts.js` has put them by.
          urlPattern: /\/assets\/[^/]+$/,
          handler: async ({ request }: { request: Request }): Promise<Response> =>
            (await caches.match(request, { ignoreVary: true, ignoreSearch: true })) ?? fetch(request),
        },
      ],
      // The first visit needs no reload to work offline.
      clientsClaim: true,
      // The app is one page: others beneath its folder are not its own.
      navigateFallback: null,
      ignoreURLParametersMatching: [/./],
      inlineWorkboxRuntime: true,
    },
  });
}
