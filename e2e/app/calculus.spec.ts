import { expectAccessible } from "../support/accessibility.ts";
import { expect, test } from "../support/app.ts";

/** Pearson's points with York's weights: x, y and the weights of y and of x. */
const PEARSON = [
  [0, 5.9, 1, 1000],
  [0.9, 5.4, 1.8, 1000],
  [1.8, 4.4, 4, 500],
  [2.6, 4.6, 8, 800],
  [3.3, 3.5, 20, 200],
  [4.4, 3.7, 20, 80],
  [5.2, 2.8, 70, 60],
  [6.1, 2.8, 70, 20],
  [6.5, 2.4, 100, 1.8],
  [7.4, 1.5, 500, 1],
];

const sigmaOf = (weight) => (weight ** -0.5).toPrecision(4);

test("typed points with errors in both x and y give York's line", async ({ app, page }) => {
  await app.button("Type data").click();
  await expect(page.getByRole("grid", { name: "Cells" })).toBeFocused();
  for (const [x, y, ofY, ofX] of PEARSON) {
    for (const text of [x, y, sigmaOf(ofY)]) {
      await page.keyboard.type(`${text}`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type(`${sigmaOf(ofX)}\n`);
  }
  await app.field("Role of column 4").selectOption("x error");
  await app.formula.fill("a + b*x");
  await expect(app.status).toHaveText("Converged");
  await app.field("All digits").check();
  expect((await app.estimate("a")).value).toBeCloseTo(5.4799, 3);
  expect((await app.estimate("b")).value).toBeCloseTo(-0.4805, 3);
  await expect(app.plot.locator(".xerror")).toHaveCount(10);
  await expect(app.plot.locator(".yerror")).toHaveCount(10);
});

test("a decay dropped with its response is reconvolved", async ({ app, page }) => {
  const channels = Array.from({ length: 200 }, (_, channel) => channel);
  const pulse = (time) => Math.exp(-(((time - 30) / 3) ** 2) / 2);
  const lags = Array.from({ length: 4000 }, (_, k) => (k + 0.5) / 20);
  const decay = (time) => lags.reduce((sum, lag) => sum + Math.exp(-lag / 12) * pulse(time - 1.5 - lag), 0);
  const file = (rows) => `Channel,Counts\n${rows.join("\n")}`;
  await app.dropAll([
    ["decay.csv", file(channels.map((at) => [at, 20 + 10 * decay(at) + 3 * Math.sin(at * at)]))],
    ["lamp.csv", file(channels.map((at) => [at, Math.round(1e4 * pulse(at))]))],
  ]);
  await app.formula.fill("convolve(a*exp(-x/tau), shift) + b");
  await expect(page.getByText(/needs the measured response/).first()).toBeVisible();
  await app.field("Measured response").selectOption("lamp.csv");
  await expect(app.status).toHaveText("Converged");
  expect((await app.estimate("tau")).value).toBeCloseTo(12, 1);
  expect((await app.estimate("shift")).value).toBeCloseTo(1.5, 1);
  await expect(app.legend.filter({ hasText: "Response" })).toBeVisible();

  await page.locator(".curves-model input[type=file]").setInputFiles({
    name: "coarse.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(file(channels.map((at) => [2 * at, pulse(2 * at)]))),
  });
  await expect(app.alert).toContainText("on another grid");
  await expectAccessible(page);
});
