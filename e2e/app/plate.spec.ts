import { readFileSync } from "node:fs";
import { Random } from "../../src/numerics/random.ts";
import { grid, text } from "../../tests/support/plates.ts";
import { hasReference, referencePath } from "../../tests/support/reference.ts";
import { expectAccessible } from "../support/accessibility.ts";
import { expect, test } from "../support/app.ts";

const mapOf = (page) => page.getByRole("dialog", { name: "Plate map" });
const well = (page, name) => page.getByRole("gridcell", { name: new RegExp(`^${name},`) });
const sample = (page, name) =>
  page
    .getByRole("table", { name: "Unknowns" })
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name, exact: true }) });
const numbersIn = async (row) => (await row.locator("data").allTextContents()).map(Number);

async function mark(page, from, to, role, fields = {}) {
  await well(page, from).hover();
  await page.mouse.down();
  await well(page, to).hover();
  await page.mouse.up();
  await mapOf(page).getByRole("radio", { name: role, exact: true }).check();
  for (const [name, value] of Object.entries(fields))
    await mapOf(page).getByRole("textbox", { name, exact: true }).fill(value);
  await mapOf(page).getByRole("button", { name: /^Mark/ }).click();
}

test("an ELISA workbook is marked, and gives the concentrations that its reader's program found", async ({
  app,
  page,
}) => {
  test.skip(!hasReference);
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], "plate-elisa.xlsx"),
      );
      return transfer;
    },
    readFileSync(referencePath("formats", "plate-elisa.xlsx"), "base64"),
  );
  await page.getByRole("banner").dispatchEvent("drop", { dataTransfer });
  await expect(well(page, "A1")).toHaveAccessibleName("A1, 1.746");
  await mark(page, "A1", "G2", "Standards", { Concentration: "1", Unit: "µg/ml" });
  await mark(page, "H1", "H2", "Blank");
  await mark(page, "A3", "C4", "Unknowns", { "Dilution factor": "25" });
  await expect(mapOf(page).getByRole("status")).toHaveText("7 standards and 3 unknowns.");
  await expectAccessible(page);
  await app.button("Done").click();

  await expect(sample(page, "Sample 1")).toContainText("< 0.391below range");
  // The workbook has 1.585 and 2.033 for these two wells, from a curve without weights.
  const [value, , lower, upper] = await numbersIn(sample(page, "Sample 2"));
  expect(Math.abs(value / 1.809 - 1)).toBeLessThan(0.05);
  expect([lower < 1.7, upper > 1.9, upper - lower < 1]).toEqual([true, true, true]);
  expect(`${await app.saved("Save as CSV")}`).toMatch(/"Sample 2","B3 B4",0\.335\d+,[\d.]+,25,1\.\d{6}/);

  await app.button("Plate map…").click();
  await app.button("Use the file's layout").click();
  await app.button("Done").click();
  await expect(sample(page, "Un0023")).toBeVisible();
  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expect(sample(page, "Un0023")).toBeVisible();
  expect(Math.abs((await numbersIn(sample(page, "Un0023")))[0] / 65.9 - 1)).toBeLessThan(0.05);
});

test("a series is marked from the keyboard, and its map serves the next plate", async ({ app, page }) => {
  const random = new Random(3);
  const plate = (ic50) =>
    text(
      grid(16, 24, {
        cell: (_, column) => (2 / (1 + 100 / 2 ** column / ic50) + 0.1 + 0.01 * random.normal()).toFixed(4),
      }),
    );
  await app.drop("monday.txt", plate(2));
  await expect(page.getByRole("grid", { name: "Wells" })).toBeFocused();
  for (const key of ["Home", "Shift+ArrowDown", ...Array(11).fill("Shift+ArrowRight")])
    await page.keyboard.press(key);
  await mapOf(page).getByRole("radio", { name: "Dilution series" }).check();
  await mapOf(page).getByRole("textbox", { name: "Concentration" }).fill("100");
  await page.keyboard.press("Enter");
  await expect(well(page, "B3")).toHaveAccessibleName(/Series 1, 25$/);
  await page.keyboard.press("Escape");
  const ec50 = async () => (await app.estimate(/^[ei]c50/i)).value;
  await expect.poll(ec50).toBeCloseTo(2, 0.5);

  await app.drop("tuesday.txt", plate(5));
  await app.button("Apply the analysis").click();
  await expect.poll(ec50).toBeCloseTo(5, 0.5);
  await expect(mapOf(page)).toHaveCount(0);
});
