import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, csv, expect } from "../support/app.ts";
import { staticHost } from "../support/static-host.ts";

const test = base.extend({
  serviceWorkers: "allow",
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads what a fixture needs from this pattern
  host: async ({}, use) => {
    const host = await staticHost();
    await use(host);
    host.stop();
  },
  baseURL: ({ host }, use) => use(host.url),
});

const ready = (page) => expect(page.getByText("Ready offline")).toBeVisible();

test("after one visit, a curve fit, an ONNX check and a DEER fit run with the network off", async ({
  app,
  page,
  context,
  host,
}) => {
  await ready(page);
  host.stop();
  await context.setOffline(true);
  await page.goto("./?from=bookmark");
  await ready(page);

  await app.openExample();
  await expect(app.points.first()).toBeVisible();
  await app.unfold();
  await app.button("Export to ONNX").click();
  await expect(page.getByRole("dialog")).toContainText("agrees with the model");
  await page.keyboard.press("Escape");

  await app.button("Help").click();
  await expect(page.getByRole("heading", { name: "Curve fitting" })).toBeVisible();
  await page.keyboard.press("Escape");

  await page.getByRole("radio", { name: "DEER" }).check();
  await app.button("A doubly labelled protein").click();
  await expect(page.getByRole("figure", { name: "Distance distribution" })).toContainText("95%");
  await expect(app.button(/^Export$/)).toBeEnabled();
});

test("an update waits for consent in each tab, and one that stays behind keeps its parts", async ({
  app,
  page,
  context,
  host,
}) => {
  await ready(page);
  const other = await context.newPage();
  await other.goto("./");
  await ready(other);
  const read = (name) => readFileSync(join(host.folder, name), "utf8");
  const publish = (name, type, text) =>
    host.overrides.set(name, (_, response) => response.setHeader("Content-Type", type).end(text));
  publish("index.html", "text/html", read("index.html").replace("<title>", "<title>Newer "));
  // The newer version lacks a part that the other tab has not loaded yet.
  const help = readdirSync(join(host.folder, "assets")).find((name) => /^Help-.*\.js$/.test(name));
  host.overrides.set(`assets/${help}`, (_, response) => response.writeHead(404).end());
  const worker = read("sw.js").replace(`{url:"assets/${help}",revision:null},`, "");
  expect(worker).not.toContain(help);
  publish("sw.js", "text/javascript", worker.replace(/(url:"index\.html",revision:")/, "$1newer"));

  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect(app.button("Update and reload")).toBeVisible();
  await page.reload();
  await expect(app.button("Update and reload")).toBeVisible();
  await expect(page).toHaveTitle("Residua");
  await app.button("Update and reload").click();
  await expect(page).toHaveTitle("Newer Residua");
  await ready(page);

  await other.getByRole("button", { name: "Help" }).click();
  await expect(other.getByRole("heading", { name: "Curve fitting" })).toBeVisible();
  await other.keyboard.press("Escape");
  await expect(other).toHaveTitle("Residua");
  await other.getByRole("button", { name: "Update and reload" }).click();
  await expect(other).toHaveTitle("Newer Residua");
});

test("the app is not called ready until the ONNX runtime is stored", async ({ page, host }) => {
  const runtime = readdirSync(join(host.folder, "assets")).find((name) => name.endsWith(".wasm"));
  host.overrides.set(`assets/${runtime}`, (_, response) => response.writeHead(503).end());
  await page.goto("./");
  await expect(page.getByText("Offline without ONNX")).toBeVisible();
  host.overrides.clear();
  await page.evaluate(() => dispatchEvent(new Event("online")));
  await ready(page);
});

test("the app can be installed, and opens the files that it is launched with", async ({
  app,
  page,
  context,
}) => {
  const browser = await context.newCDPSession(page);
  const { errors, data } = await browser.send("Page.getAppManifest");
  expect(errors).toEqual([]);
  const { icons, file_handlers } = JSON.parse(data);
  expect(Object.values(file_handlers[0].accept).flat()).toEqual(expect.arrayContaining([".residua", ".dta"]));
  for (const { src, sizes } of icons) {
    const png = await (await page.request.get(src)).body();
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
  }

  // Only an operating system can fill the real queue.
  await page.addInitScript(
    (text) => {
      const files = [{ getFile: async () => new File([text], "launched.csv") }];
      Object.defineProperty(window, "launchQueue", {
        value: { setConsumer: (consume) => consume({ files }) },
      });
    },
    csv("x,y", 5, (row) => [row, row * row]),
  );
  await page.reload();
  await expect(app.points).toHaveCount(5);
});

test("the page's own policy forbids code from text", async ({ page }) => {
  await page.goto("./");
  const refused = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", ({ blockedURI }) => resolve(blockedURI));
        setTimeout("document.title = 'ran'");
      }),
  );
  expect(refused).toBe("eval");
});
