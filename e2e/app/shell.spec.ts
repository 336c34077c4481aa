import { gzipSync } from "node:zlib";
import { expect, test } from "../support/app.ts";
import { activate, reach } from "../support/keyboard.ts";

test("the first screen needs less than 150 kB of compressed JavaScript", async ({ page }) => {
  const bodies = [];
  page.on("response", (response) => response.url().endsWith(".js") && bodies.push(response.body()));
  await page.goto("./", { waitUntil: "networkidle" });
  await expect(page.getByRole("button", { name: "Choose a file" })).toBeVisible();
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(150_000);
});

test("the theme follows the system until one is chosen, and the choice is kept", async ({ app, page }) => {
  const body = page.locator("body");
  await page.emulateMedia({ colorScheme: "dark" });
  await app.openExample();
  await expect(body).toHaveCSS("background-color", "rgb(20, 24, 29)");
  await expect(app.plot.locator(".main-svg").first()).toHaveCSS("background-color", "rgb(20, 24, 29)");
  await page.getByRole("radio", { name: "Light" }).check();
  await page.reload();
  await expect(body).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("an example can be opened and its formula edited by keyboard alone", async ({ app, page }) => {
  await activate(app.button("Exponential decay"));
  await expect(app.status).toHaveText("Converged");
  await reach(app.formula);
  await page.keyboard.press("End");
  await page.keyboard.type(" + m*x");
  await expect(app.row("m")).toContainText("±");
});

test("on a phone the plot and the values fit the width", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.openExample();
  await expect(app.plot).toBeInViewport({ ratio: 1 });
  await expect(app.row("tau").locator("td data").nth(1)).toBeInViewport({ ratio: 1 });
  await expect.poll(() => page.getByRole("main").evaluate((main) => main.scrollWidth)).toBe(390);
  await expect(page.getByRole("button", { name: "Share" })).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("tab", { name: "Compare" })).toBeInViewport({ ratio: 1 });
});

test("a notice that only confirms leaves by itself, unless the pointer is on it", async ({ app, page }) => {
  await app.openExample();
  await page.clock.install();
  await app.button("Start over").click();
  const notice = page.getByRole("region", { name: "Notices" }).getByRole("note");
  await notice.hover();
  // From here on only the test moves the clock, so that waiting cannot remove the notice.
  await page.clock.pauseAt(Date.now() + 600_000);
  await page.clock.runFor(20_000);
  await expect(notice).toBeVisible();
  await page.mouse.move(0, 400);
  await page.clock.runFor(20_000);
  await expect(notice).toHaveCount(0);
});
