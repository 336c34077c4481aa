import { expectAccessible } from "../support/accessibility.ts";
import { csv, expect, test } from "../support/app.ts";

const heightOf = async (locator) => (await locator.boundingBox()).height;

test("the plot keeps half the window beside many parameters, a warning and a notice, until a splitter is moved", async ({
  app,
  page,
}) => {
  await app.drop(
    "wave.csv",
    csv("x,y", 60, (i) => [i / 60, Math.sin(i / 9) + 0.01 * Math.sin(i * i)]),
  );
  await app.formula.fill("a + a2 + b*x + c*x^2 + d*x^3 + f*x^4 + g*x^5 + h*x^6 + k*x^7 + m*x^8");
  await expect(page.getByRole("region", { name: "Warnings" })).toContainText("a2");
  await app.drop("empty.csv", "");
  const notices = page.getByRole("region", { name: "Notices" });
  await expect(notices).toContainText("empty.csv");
  expect(await heightOf(app.plot)).toBeGreaterThanOrEqual(360);
  await expect(app.statusLine).toBeInViewport({ ratio: 1 });
  const main = await page.getByRole("main").boundingBox();
  expect((await notices.boundingBox()).y).toBeGreaterThanOrEqual(main.y + main.height);
  await expect(app.button("Export to ONNX")).toHaveCount(0);
  await app.button("Dismiss").click();

  const before = await heightOf(app.parameters);
  const splitter = page.getByRole("separator", { name: "Height of the results" });
  await splitter.press("ArrowUp");
  await splitter.press("ArrowUp");
  await expect.poll(() => heightOf(app.parameters)).toBeCloseTo(before + 48, 0);
  await expectAccessible(page);
  await splitter.press("Enter");
  await expect.poll(() => heightOf(app.parameters)).toBe(before);

  const side = page.getByRole("separator", { name: "Width of the inputs" });
  await side.hover();
  await page.mouse.down();
  await page.mouse.move(420, 300);
  await page.mouse.up();
  await expect(side).toHaveAttribute("aria-valuenow", "420");
  await app.unfold();
  await expect(app.button("Export to ONNX")).toBeVisible();
});

test("an empty derived quantity sends nothing to the engine, and a model's own bounds are shown", async ({
  app,
  page,
}) => {
  await app.drop(
    "peak.csv",
    csv("x,y", 40, (i) => [i, Math.exp(-((i - 20) ** 2) / 30) + 0.01 * Math.sin(i * i)]),
  );
  await app.formula.fill("gaussian");
  await expect(app.row("sigma")).toContainText("±");
  await expect(app.field("Lower bound of sigma")).toHaveAttribute("placeholder", "0");
  await expect(app.status).toHaveText("Converged");
  await page.clock.install();
  await app.status.evaluate((status) => {
    new MutationObserver(() => document.body.setAttribute("data-restarted", "")).observe(status, {
      subtree: true,
      childList: true,
      characterData: true,
    });
  });
  await app.button("Add a derived quantity").click();
  await app.field("Name of quantity 1").fill("twice");
  await app.field("Definition of quantity 1").focus();
  await page.clock.runFor(2000);
  await expect(page.locator("body")).not.toHaveAttribute("data-restarted");
  await app.field("Definition of quantity 1").fill("2*sigma");
  await page.keyboard.press("Tab");
  await expect(app.row("twice")).toContainText("±");
  await expect(page.locator("body")).toHaveAttribute("data-restarted");
});

test("the help can be searched, and its links stay in the app", async ({ app, page }) => {
  await app.button("Help").click();
  const help = page.getByRole("dialog", { name: "Help" });
  await expect(help.getByRole("heading", { name: "Curve fitting" })).toBeVisible();
  await page.keyboard.type("earlier states");
  await help.getByRole("navigation").getByRole("button").first().click();
  await expect(help.getByRole("heading", { name: "Earlier states" })).toBeInViewport();
  await expectAccessible(page);
  await help.getByRole("link", { name: "an update" }).click();
  await expect(help.getByRole("heading", { name: "Updates" })).toBeInViewport();
  expect(page.url()).not.toContain("hosting");
});
