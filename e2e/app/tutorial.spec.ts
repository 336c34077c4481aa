import { expect, test } from "../support/app.ts";

test("the tutorial's steps do what it says", async ({ app, page }) => {
  await app.openExample("Exponential decay");
  const decay = "a*exp(-x/tau) + c";
  await expect(app.formula).toHaveValue(decay);
  const { value: tau, stderr } = await app.estimate("tau");
  expect(Math.abs(tau - 2.5)).toBeLessThan(2 * stderr);

  await page.getByRole("tab", { name: "Compare" }).click();
  await app.button("Keep this fit").click();
  await app.formula.fill("a*x + c");
  await expect(app.status).toHaveText("Doubtful");
  await expect(page.getByRole("row").filter({ hasText: "> 99.9%" })).toContainText("exp");
  await app.formula.fill(decay);

  await app.button("Add a derived quantity").click();
  await page.keyboard.type("half");
  await page.keyboard.press("Tab");
  await page.keyboard.type("log(2)*tau");
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await app.estimate("half")).value).toBeCloseTo(Math.LN2 * tau, 1);

  await page.getByRole("tab", { name: "Uncertainty" }).click();
  await app.button("Run profiles").click();
  await expect(app.row("tau").last()).toContainText("profile");

  await app.button("Export").first().click();
  expect((await app.saved("Save PDF")).toString("latin1", 0, 5)).toBe("%PDF-");

  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expect(app.row("half")).toBeVisible();
});
