import { expectAccessible } from "../support/accessibility.ts";
import { expect, test } from "../support/app.ts";

const cell = (page, row, column) =>
  page.locator(`[aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`);
const cellsOf = (page, column, rows) =>
  Promise.all(Array.from({ length: rows }, (_, row) => cell(page, row + 1, column).textContent()));

async function type(page, text) {
  for (const part of text.split(/(\t)/))
    await (part === "\t" ? page.keyboard.press("Tab") : page.keyboard.type(part));
}

function clipboard(page, type, text = "") {
  return page.evaluate(
    ([type, text]) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.activeElement.dispatchEvent(
        new ClipboardEvent(type, { clipboardData, bubbles: true, cancelable: true }),
      );
      return clipboardData.getData("text/plain");
    },
    [type, text],
  );
}

async function startBlank(app) {
  await app.button("Type data").click();
  await expect(app.page.getByRole("grid", { name: "Cells" })).toBeFocused();
}

const POINTS = [
  [1, 2.9, 0.2],
  [2, 5.2, 0.2],
  [3, 6.8, 0.3],
  [4, 9.3, 0.3],
  [5, 10.7, 0.3],
  [6, 13.4, 0.4],
  [7, 14.8, 0.4],
  [8, 17.1, 0.5],
];

/** The weighted straight line, in closed form. */
function lineThrough(points) {
  const sum = (term) => points.reduce((total, [x, y, error]) => total + term(x, y) / error ** 2, 0);
  const [meanX, meanY] = [sum((x) => x) / sum(() => 1), sum((_, y) => y) / sum(() => 1)];
  const slope = sum((x, y) => (x - meanX) * y) / sum((x) => (x - meanX) ** 2);
  return { slope, intercept: meanY - slope * meanX };
}

test("eight typed points with errors give a labelled plot of a line with its equation", async ({
  app,
  page,
}) => {
  await startBlank(app);
  await type(page, POINTS.map((point) => `${point.join("\t")}\n`).join(""));
  await app.field("Name of column 1").click();
  await type(page, "Current\tmA\n");
  await app.field("Name of column 2").click();
  await type(page, "Voltage\nV\n");
  await expect(app.points).toHaveCount(8);
  await app.formula.fill("a*x + b");
  await expect(app.status).toHaveText("Converged");
  await app.field("All digits").check();
  const { slope, intercept } = lineThrough(POINTS);
  expect((await app.estimate("a")).value).toBeCloseTo(slope, 8);
  expect((await app.estimate("b")).value).toBeCloseTo(intercept, 8);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("dialog").getByLabel("Equation", { exact: true }).check();
  const svg = String(await app.saved("Save SVG"));
  const figure = await page.evaluate((source) => {
    const root = new DOMParser().parseFromString(source, "image/svg+xml");
    const texts = Array.from(root.querySelectorAll("text"), (text) => text.textContent);
    return { texts, errorBars: root.querySelectorAll(".yerror").length };
  }, svg);
  expect(figure.texts).toEqual(expect.arrayContaining(["Current (mA)", "Voltage (V)"]));
  expect(figure.texts.join("\n")).toMatch(/= 2\.002.*\+ 1\.01/);
  expect(figure.errorBars).toBe(8);
});

test("the fit follows the typing, without an error for a half-typed row", async ({ app, page }) => {
  await startBlank(app);
  await app.formula.fill("a*x + b");
  await cell(page, 1, 1).click();
  await type(page, "1\t2,5\n2\t");
  await expect(app.statusLine).toContainText("needs 2 rows");
  await expect(app.alert).toHaveCount(0);
  await type(page, "4,125\n3\t");
  await type(page, "6,5\n4\t8\n5\t");
  await expect(app.status).toHaveText("Converged");
  await expect(page.getByText("Row 5 is fitted once it has y.")).toBeVisible();
  await expect(page.getByRole("region", { name: "Warnings" })).toBeEmpty();
  expect(await cellsOf(page, 2, 5)).toEqual(["2.5", "4.125", "6.5", "8", ""]);

  await type(page, "1o\n");
  await expect(app.alert).toContainText('Row 5 of "y": "1o" is no number');
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await expect(cell(page, 4, 2)).toHaveText("");
  await expect(cell(page, 4, 1)).toHaveText("4");
});

test("blocks, rows and columns are pasted, moved and computed", async ({ app, page }) => {
  await startBlank(app);
  await clipboard(page, "paste", "dose\tsignal\tdrug\n0\t10\tA\n1\t5\tA\n0\t40\tB\n1\t10\tB\n");
  await expect(app.field("Name of column 3")).toHaveValue("drug");
  await cell(page, 1, 4).click();
  await type(page, "=signal / me");
  await expect(page.getByRole("option", { name: /^median/ })).toBeVisible();
  await type(page, "an(signal where dose = 0 by drug)");
  await expect(page.getByText("in the rows where dose = 0, for each drug")).toBeVisible();
  await type(page, "\n");
  expect(await cellsOf(page, 4, 4)).toEqual(["1", "0.5", "1", "0.25"]);

  await cell(page, 2, 2).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Insert row above" }).click();
  await cell(page, 3, 1).click();
  await cell(page, 3, 3).click({ modifiers: ["Shift"] });
  const cut = await clipboard(page, "cut");
  expect(cut).toBe("1\t5\tA");
  await cell(page, 2, 1).click();
  await clipboard(page, "paste", cut);
  await cell(page, 3, 1).click();
  await app.button("Delete row").click();
  expect(await cellsOf(page, 4, 5)).toEqual(["1", "0.5", "1", "0.25", ""]);

  await app.field("Role of column 4").selectOption("y");
  await expect(app.plot).toContainText("D");
  await cell(page, 1, 1).click();
  await app.button("Insert column to the left").click();
  await expect(app.field("Role of column 2")).toHaveValue("x");
  await clipboard(page, "paste", "1,234");
  await app.button("Decimal comma").click();
  await expect(cell(page, 1, 1)).toHaveText("1.234");
  await app.button("Delete column").click();
  await app.button("Delete column").click();
  await expect(app.alert).toContainText('The formula of "D" needs "dose"');
});
