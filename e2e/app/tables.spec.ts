import { readFileSync } from "node:fs";
import { hasReference, referencePath } from "../../tests/support/reference.ts";
import { workbook } from "../../tests/support/workbook.ts";
import { csv, expect, test } from "../support/app.ts";

const pick = (page, files) => page.locator("input[type=file]").first().setInputFiles(files);
const cell = (page, row, column) =>
  page.locator(`[aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`);
const expectSlope = (app, slope) =>
  expect.poll(async () => (await app.estimate("a")).value).toBeCloseTo(slope, 3);

async function fitSlope(app) {
  await app.formula.fill("a*x");
  await app.field("All digits").check();
}

function paste(page, text) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

test("instrument exports and a NIST file open as they are", async ({ app, page }) => {
  test.skip(!hasReference, "needs the reference data");
  const data = page.getByRole("region", { name: "Data", exact: true });
  for (const path of [
    ["tables", "oscilloscope.csv"],
    ["tables", "spectrophotometer.csv"],
    ["nist", "original", "Misra1a.dat"],
  ]) {
    const text = readFileSync(referencePath(...path), "utf8");
    const rows = text.match(/^\s*\d[-+\d.eE]*[, ] *\d[-+\d.eE, ]*$/gm).length;
    const hasWork = await data.isVisible();
    await app.drop(path.at(-1), text);
    if (hasWork) await app.button("Start afresh").click();
    await expect(data).toContainText(`${path.at(-1)}${rows.toLocaleString("en")} rows`);
  }
  await expect(app.points).toHaveCount(14);
});

test("the wells of a plate are fitted independently, after a look at the preview", async ({ app, page }) => {
  test.skip(!hasReference, "needs the reference data");
  await pick(page, referencePath("tables", "plate-reader.txt"));
  await expect(app.plot).toHaveAccessibleName("Plot of A1");
  await expect(page.getByRole("main")).not.toContainText(/ --[a-z]/);
  await app.button("Preview…").click();
  await expect(page.getByRole("dialog")).toContainText("20 rows, 26 columns, no missing cells");
  await expect(cell(page, 1, 1)).toHaveText("0:00:22");
  await app.field("Header").selectOption("None");
  await expect(page.getByRole("columnheader", { name: "Column 2" })).toBeVisible();
  await app.button("Cancel").click();
  await app.formula.fill("a*x + b");
  await expect(page.getByRole("option", { name: /A1/ }).first()).toHaveAttribute("aria-setsize", "24");
  await expect(app.statusLine).toContainText(/24.*converged/i);
});

test("a decimal comma is asked about", async ({ app, page }) => {
  await app.drop("comma.txt", "x\ty\n1\t1,234\n2\t2,468\n3\t3,702\n");
  const question = page.getByRole("dialog", { name: "Which is meant?" });
  await expect(question.getByRole("button", { name: "1234 decimal point" })).toBeVisible();
  await question.getByRole("button", { name: "1.234 decimal comma" }).click();
  await fitSlope(app);
  await expectSlope(app, 1.234);
});

test("another sheet is fitted with the same model", async ({ app, page }) => {
  const sheet = (slope) => [["A run"], [], ["x", "y"], ...[1, 2, 3].map((x) => [x, slope * x])];
  const buffer = Buffer.from(workbook({ Cold: sheet(1.125), Warm: sheet(4.5) }));
  await pick(page, { name: "runs.xlsx", mimeType: "application/zip", buffer });
  await fitSlope(app);
  await expectSlope(app, 1.125);
  await app.button("Preview…").click();
  await app.field("Sheet").selectOption("Warm");
  await expect(cell(page, 1, 2)).toHaveText("4.5");
  await page.getByRole("button", { name: "Apply", exact: true }).click();
  await expectSlope(app, 4.5);
});

test("edited cells and computed columns change the fit", async ({ app, page }) => {
  await paste(page, "x\tSignal (mV)\r\n1\t2\r\n2\t4\r\n3\t6\r\n");
  await fitSlope(app);
  await app.button("Edit data…").click();
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("16\n");
  await expectSlope(app, 3);

  await app.button("Computed column…").click();
  await page.keyboard.type("2*signal\n");
  await expect(app.alert).toContainText('No earlier column is called "signal"');
  await app.field("Expression of the new column").fill('10*"Signal (mV)"');
  await page.keyboard.press("Enter");
  await app.field("Role of column 3").selectOption("y");
  await cell(page, 1, 2).click();
  await paste(page, "5\n10\n15\n");
  await expect(cell(page, 3, 3)).toHaveText("150");
  await expectSlope(app, 50);
});

test("the grid reaches the last row of a long table with few elements", async ({ app, page }) => {
  await app.drop(
    "long.csv",
    csv("x,y", 400_000, (index) => [index, 2 * index]),
  );
  await app.button("Edit data…").click();
  await page.getByRole("grid").press("Control+End");
  await expect(cell(page, 400_000, 2)).toHaveText("799998");
  await page.keyboard.type("7\n8\n");
  await expect(cell(page, 400_000, 2)).toHaveText("7");
  await expect(cell(page, 400_001, 2)).toHaveText("8");
  await page.getByRole("grid").evaluate((grid) => grid.scrollTo(0, grid.scrollHeight / 2));
  await expect(page.getByRole("grid").getByRole("rowheader").first()).toHaveText(/^(19|20)\d{4}$/);
  expect(await page.getByRole("gridcell").count()).toBeLessThan(100);
});

test("the other workspaces ask too, and Learning has the grid", async ({ app, page }) => {
  const text = ["t\tV", ...Array.from({ length: 40 }, (_, k) => `${16 * k}\t1,${900 - 10 * k}`)].join("\n");
  const answer = async (workspace) => {
    await page.getByRole("navigation").getByText(workspace).click();
    await app.drop("trace.txt", text);
    await app.button("1.9 decimal comma").click();
  };
  await answer("Learning");
  await app.button("Edit data…").click();
  await expect(cell(page, 2, 2)).toHaveText("1.89");
  await page.getByRole("grid").press("Delete");
  await expect(cell(page, 1, 1)).toHaveText("");
  await page.keyboard.press("Control+z");
  await expect(cell(page, 1, 1)).toHaveText("0");
  await app.button("Done").click();
  await answer("DEER");
  await expect(page.getByRole("list", { name: "Traces" })).toContainText("40 points");
});
