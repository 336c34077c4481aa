import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const OFF_PATH = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** This list replaces Playwright's own, so it repeats those of its entries that matter here. */
const DISABLED_FEATURES = [
  ...[
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "PaintHolding",
    "HttpsUpgrades",
    "HttpsFirstBalancedModeAutoEnable",
  ],
  ...[
    "LensOverlay",
    "MediaRouter",
    "OptimizationHints",
    "NetworkTimeServiceQuerying",
    "AimEnabled",
    "PreconnectToSearch",
  ],
  // Each window would start renderers for a toolbar that nobody sees, which takes a third of a short test's time.
  ...[
    "InitialWebUI",
    "WebUIReloadButton",
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
  ],
  ...["PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"],
];

/** Keep the browser from calling its vendor's servers during tests, and from other idle work. */
export const QUIET_FLAGS = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  `--disable-features=${DISABLED_FEATURES}`,
];

/** @returns {string | undefined} The browser that RESIDUA_CHROMIUM names, else the system's. */
export function findChromium() {
  const chosen = process.env.RESIDUA_CHROMIUM;
  if (chosen) {
    if (!isProgram(chosen)) throw new Error(`RESIDUA_CHROMIUM is ${chosen}, which is not a program.`);
    return chosen;
  }
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...OFF_PATH].find(isProgram);
}

/** @returns {Record<string, string>} What lets Dawn and wgpu find the software adapter that comes with Chromium, if any. */
export function softwareAdapterEnvironment() {
  const program = findChromium();
  const folders = [...(program ? [dirname(realpathSync(program))] : []), "/usr/lib/chromium"];
  const manifest = folders.map((folder) => join(folder, "vk_swiftshader_icd.json")).find(existsSync);
  return manifest ? { VK_ICD_FILENAMES: manifest, LD_LIBRARY_PATH: dirname(manifest) } : {};
}

/** @param {string} path @returns {boolean} */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
