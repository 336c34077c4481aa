/** RESIDUA_URL names a running app, RESIDUA_DIST the folder of a build, and RESIDUA_TRACE a file for Chromium's trace. */
import { appendFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright";
import { staticHost } from "../../e2e/support/static-host.ts";
import { findChromium, QUIET_FLAGS } from "../../scripts/chromium.js";
import { Random } from "../../src/numerics/random.ts";
import type { Report, Suite } from "../suite.ts";

const ROWS = 5_000_000;
const TARGET_MILLISECONDS = 200;
const TAU = 2.5;
const SLOW_MODEL = Array.from({ length: 12 }, (_, k) => `b${k}*sin((w${k} + ${k})*x + p${k})`).join(" + ");

/** Scripts for the page are text, because the tool that runs this file adds helpers of its own to functions. */
const OBSERVE = `
  window.longTasks = [];
  new PerformanceObserver((list) => longTasks.push(...list.getEntries())).observe({ type: "longtask" });
  addEventListener("pointerdown", ({ timeStamp }) => { window.pressed = timeStamp; }, true);
  window.cancelled = new Promise((resolve) => new MutationObserver(() => {
    if (document.querySelector(".status strong")?.textContent === "Cancelled")
      requestAnimationFrame(() => resolve(performance.now() - pressed));
  }).observe(document, { subtree: true, childList: true, characterData: true }));
  undefined;`;
const TAKE_LONGEST = "Math.max(0, ...longTasks.splice(0).map(({ duration }) => duration))";

function writeCsv(path: string): void {
  const random = new Random(1);
  const line = (row: number): string => {
    const x = (10 * row) / ROWS;
    return `${x.toFixed(6)},${(3 * Math.exp(-x / TAU) + 0.5 + 0.05 * random.normal()).toFixed(5)}\n`;
  };
  appendFileSync(path, "x,y\n");
  for (let first = 0; first < ROWS; first += 10_000)
    appendFileSync(path, Array.from({ length: 10_000 }, (_, row) => line(first + row)).join(""));
}

async function drop(page: Page, path: string): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await devtools.send("Input.dispatchDragEvent", { type, x: 640, y: 200, data });
}

async function zoom(page: Page): Promise<void> {
  const legend = page.locator(".legendtext").first();
  const before = await legend.textContent();
  const box = await page.locator(".nsewdrag").first().boundingBox();
  if (box === null) throw new Error("There is no plot to zoom.");
  await page.mouse.move(box.x + 0.3 * box.width, box.y + 0.3 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.5 * box.width, box.y + 0.9 * box.height, { steps: 3 });
  await page.mouse.up();
  await legend.filter({ hasNotText: before ?? "" }).waitFor();
}

async function measure(page: Page, path: string): Promise<Report> {
  const rows: Record<string, string>[] = [];
  let longest = 0;
  async function step(name: string, work: () => Promise<unknown>): Promise<void> {
    const start = performance.now();
    await page.evaluate(`console.timeStamp(${JSON.stringify(name)})`);
    await work();
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    await page.getByText("Saving…").waitFor({ state: "detached" });
    await page.waitForTimeout(500);
    const task = await page.evaluate<number>(TAKE_LONGEST);
    longest = Math.max(longest, task);
    rows.push({
      Step: name,
      "Time (s)": seconds,
      "Longest task (ms)": task > 0 ? task.toFixed(0) : "under 50",
    });
  }
  const formula = page.getByRole("textbox", { name: "Formula" });
  const status = page.getByRole("region", { name: "Status" });
  await page.getByRole("heading", { name: "Drop a data file" }).waitFor();
  await page.evaluate(OBSERVE);

  await step("Drop and plot", async () => {
    await drop(page, path);
    await page.locator(".scatterlayer .point").first().waitFor();
  });
  await step("Fit", async () => {
    await formula.fill("a*exp(-x/tau) + c");
    await page.locator(".legendtext", { hasText: /^Fit$/ }).waitFor();
  });
  const tauRow = page.locator("tr", { has: page.locator("th", { hasText: /^tau$/ }) });
  const [tau, error] = (await tauRow.locator("td data").allTextContents()).map(Number);
  await step("Zoom", () => zoom(page));
  await step("Start a slow fit and cancel it", async () => {
    await formula.fill(SLOW_MODEL);
    await status.locator("progress").waitFor();
    await page.waitForTimeout(2000);
    await status.locator("button", { hasText: "Cancel" }).click();
    await page.locator(".status strong", { hasText: "Cancelled" }).waitFor();
  });
  const cancel = await page.evaluate<number>("window.cancelled");
  const verdict = (milliseconds: number): string =>
    `${milliseconds.toFixed(0)} ms. The target of ${TARGET_MILLISECONDS} ms is ${milliseconds <= TARGET_MILLISECONDS ? "met" : "**missed**"}.`;
  return {
    rows,
    notes: [
      `The longest task on the page's thread took ${verdict(longest)}`,
      `From pressing Cancel to the frame that says so took ${verdict(cancel)}`,
      "One cold run in headless Chromium without a GPU. Tasks are those of a PerformanceObserver, autosave included.",
    ],
    errors: Math.abs(tau - TAU) < 5 * error ? [] : [`tau is ${tau} ± ${error}, but the data have ${TAU}.`],
  };
}

async function inBrowser(url: string, path: string): Promise<Report> {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [...QUIET_FLAGS, "--disable-gpu"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    await page.goto(url);
    const trace = process.env.RESIDUA_TRACE;
    const categories = ["toplevel", "devtools.timeline"];
    if (trace) await browser.startTracing(page, { path: trace, categories });
    const report = await measure(page, path);
    if (trace) await browser.stopTracing();
    return report;
  } finally {
    await browser.close();
  }
}

async function run(): Promise<Report> {
  const host = await staticHost();
  const folder = mkdtempSync(join(tmpdir(), "residua-bench-"));
  try {
    if (process.env.RESIDUA_URL === undefined && !existsSync(host.folder))
      throw new Error("This suite needs the built app: run `npm run build` first.");
    const path = join(folder, "decay.csv");
    writeCsv(path);
    return await inBrowser(process.env.RESIDUA_URL ?? host.url, path);
  } finally {
    host.stop();
    rmSync(folder, { recursive: true });
  }
}

export default { title: "5 million rows in the browser", run } satisfies Suite;
