import { expect, test } from "../support/app.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the benchmark times the CPU, gives no time for a missing GPU, and copies its table", async ({
  app,
  page,
}) => {
  await app.openExample();
  await app.unfold();
  await app.button("Benchmark this device").click();
  const dialog = page.getByRole("dialog", { name: "Benchmark this device" });
  await dialog.getByRole("button", { name: "Run" }).click();
  await expect(dialog.getByRole("cell", { name: "not run" })).toHaveCount(8, { timeout: 90_000 });
  await expect(dialog.getByRole("cell", { name: /\d ms$/ })).toHaveCount(8);
  await expect(dialog).toContainText("WebGPU adapter: none.");
  await dialog.getByRole("button", { name: "Copy the table" }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /\| One fit of 1,000,000 points \| [\d.,]+ ms \|/,
  );
});
