import { csv, expect, test } from "../support/app.ts";

const ROWS = 12;
const tauOf = (cell) => 1 + (cell % 5) / 2;

/** The wobble alternates, so it is no structure. Cell 7 has one row with a value. */
function cells(count) {
  return csv("time,signal,cell", count * ROWS, (row) => {
    const [cell, time] = [Math.floor(row / ROWS), row % ROWS];
    const signal = 4 * Math.exp(-time / tauOf(cell)) + 1 + 0.002 * (-1) ** time;
    return [time, cell === 7 && time > 0 ? "" : signal.toFixed(6), cell];
  });
}

test("more groups than there can be datasets are fitted as a batch, and saved", async ({ app, page }) => {
  await app.drop("cells.csv", cells(10_500));
  await app.formula.fill("a*exp(-x/tau) + c");
  await app.field("Split by a group column").selectOption("cell");
  await expect(app.alert).toContainText("Batch… fits any number of groups");

  await app.button("Batch…").click();
  const dialog = page.getByRole("dialog", { name: "Fit as a batch" });
  await dialog.getByRole("button", { name: "Fit all" }).click();
  await expect(dialog.getByRole("status")).toContainText("10,499 of 10,500 fits converged");
  await dialog.getByRole("button", { name: "Middle 95%" }).hover();
  await expect(dialog.getByRole("tooltip")).toContainText("no confidence interval");
  await dialog.getByText("1 fit with a warning or without an answer").click();
  await expect(dialog.getByRole("term")).toHaveText(["cell = 7"]);

  const [header, ...lines] = (await app.saved("Save all fits as CSV")).toString().trim().split("\n");
  const tau = header.split(",").indexOf("tau");
  expect(lines).toHaveLength(10_500);
  for (const cell of [0, 4, 10_498]) expect(Number(lines[cell].split(",")[tau])).toBeCloseTo(tauOf(cell), 1);
  expect(lines[7]).toMatch(/^7,error,,/);
});

test("a batch that takes the general solver can be cancelled @extended", async ({ app, page }) => {
  await app.drop("cells.csv", cells(10_500));
  await app.formula.fill("a*exp(-x/tau) + b*exp(-x/tau) + c");
  await app.button("Batch…").click();
  await app.button("Fit all").click();
  await expect(page.getByRole("progressbar", { name: "Progress of the batch" })).toBeVisible();
  await app.button("Cancel the batch").click();
  await expect(app.button("Fit all")).toBeEnabled();
  await expect(app.button("Save all fits as CSV")).toHaveCount(0);
});
