import { GAMRY } from "../../tests/formats/instruments/files.ts";
import { expect, test } from "../support/app.ts";

test("a Gamry file opens among the curves with its impedance, and offers its other curve", async ({
  app,
  page,
}) => {
  await app.drop("cell.DTA", GAMRY);
  await expect(app.points).toHaveCount(3);
  await expect(app.plot).toContainText("Frequency (Hz)");
  await app.button("Preview…").click();
  await app.field("Table").selectOption("OCVCURVE");
  await expect(page.getByRole("dialog")).toContainText("4 rows");
  await page.getByRole("dialog").getByRole("button", { name: "Apply" }).click();
  await expect(app.points).toHaveCount(4);
});

test("one column is fitted against its rows, and then against a start and step", async ({ app, page }) => {
  await app.drop("counts.txt", "2\n4\n6\n8.001\n10\n");
  await app.formula.fill("a*x + b");
  await app.field("All digits").check();
  const slope = async () => (await app.estimate("a")).value;
  await expect.poll(slope).toBeCloseTo(2, 2);
  await app.button("Preview…").click();
  await app.field("First x").fill("100");
  await app.field("Step of x").fill("0.5");
  await expect(page.getByRole("dialog")).toContainText("101.5");
  await page.getByRole("dialog").getByRole("button", { name: "Apply" }).click();
  await expect.poll(slope).toBeCloseTo(4, 2);
});
