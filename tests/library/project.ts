import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "playwright";
import { onTestFinished } from "vitest";
import { findChromium, QUIET_FLAGS } from "../../scripts/chromium.js";

const dist = resolve(process.env.RESIDUA_DIST ?? "dist");

/** Code that defines `line(rows)`: the options for fitting 2x + 1 with a small ripple on it. */
export const LINE = `
function line(rows) {
  const x = Float64Array.from({ length: rows }, (_, row) => row / rows);
  const y = x.map((value, row) => 2 * value + 1 + 1e-6 * Math.sin(row));
  return { model: "a*x + b", x, y, start: { a: 1, b: 0 } };
}`;

/** A temporary folder with these files. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "residua-project-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Those of the package in a folder, and theirs in turn. */
function dependenciesOf(folder) {
  const { dependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return Object.keys(dependencies).flatMap((name) => [name, ...dependenciesOf(join("node_modules", name))]);
}

/** A user's project with the built package installed in it. */
export function projectWith(files) {
  if (!existsSync(join(dist, "lib"))) throw new Error("These tests need the built library: npm run build");
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  const installed = join(folder, "node_modules", "residua");
  cpSync("package.json", join(installed, "package.json"));
  cpSync(join(dist, "lib"), join(installed, "dist", "lib"), { recursive: true });
  for (const name of new Set(dependenciesOf("."))) {
    cpSync(resolve("node_modules", name), join(folder, "node_modules", name), { recursive: true });
  }
  return folder;
}

/** What the page that a Vite server serves leaves in `window.outcome`. */
export async function outcomeInBrowser(server) {
  onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  return (await page.waitForFunction(() => window.outcome, null, { timeout: 60_000 })).jsonValue();
}

export const PAGE = '<!doctype html><script type="module" src="./main.js"></script>';
