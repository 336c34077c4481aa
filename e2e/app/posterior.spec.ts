import { csv, expect, test } from "../support/app.ts";

const DECAY = csv("x,y", 40, (x) => [x, 5 * Math.exp(-x / 9) + 1 + [0.1, -0.1, -0.1, 0.1][x % 4]]);

test("a prior is set, sampling is cancelled and run again, and the corner plot appears", async ({
  app,
  page,
}) => {
  await app.drop("decay.csv", DECAY);
  await app.formula.fill("a*exp(-x/tau) + c");
  await page.getByLabel("Prior of tau").fill("lognormal(2, 0.5)");
  await page.getByLabel("Prior of tau").press("Enter");
  await page.getByRole("tab", { name: "Uncertainty" }).click();
  const section = page.getByRole("region", { name: "Posterior" });
  await section.getByLabel("Posterior draws").fill("1000000");
  await section.getByRole("button", { name: "Sample", exact: true }).click();
  await page.getByRole("button", { name: "Cancel", exact: true }).click();
  await expect(app.status).toHaveText("Cancelled");
  await section.getByLabel("Posterior draws").fill("2000");
  await section.getByRole("button", { name: "Sample", exact: true }).click();
  await expect(page.getByRole("figure", { name: "Corner plot" }).locator(".scatterlayer .trace")).toHaveCount(
    6,
    { timeout: 20_000 },
  );
  expect(`${await app.saved("Draws as CSV")}`.trim().split("\n")).toHaveLength(2001);
  await page.getByRole("button", { name: "Trace", exact: true }).click();
  await expect(
    page.getByRole("figure", { name: "Joint confidence contours" }).locator(".scatterlayer .trace"),
  ).toHaveCount(2, { timeout: 20_000 });
  await app.button("Report").click();
  await expect(page.getByRole("region", { name: "Methods" })).toContainText(
    /tau ~ lognormal\(2, 0.5\).*No-U-Turn/,
  );
});
