import { csv, expect, test } from "../support/app.ts";

const ROWS = 100_000;
/** Only odd rows are raised, and the page's sample has none of them: its fit would have c = 1, not 1.5. */
const line = csv("x,y", ROWS, (row) => [row, 2 * row + 1 + (row % 2)]);

async function dropOverBudget(app, name, text) {
  await app.page.getByText("Very large files").click();
  await app.field("Memory budget in MB").fill("1");
  await app.drop(name, text);
  await expect(app.page.getByText("The file stays on disk")).toBeVisible();
}

test("a file over the budget is fitted whole, and its sample never is", async ({ app, page }) => {
  await dropOverBudget(app, "line.csv", line);
  await app.formula.fill("m*x + c");
  await expect(app.legend).toHaveText([/^Sample of the data/, "Fit", /confidence/]);
  expect((await app.estimate("c")).value).toBeCloseTo(1.5, 3);
  await expect(app.residuals.first()).toBeAttached();
  await expect(app.field("Exclude points")).toBeDisabled();
  await page.getByRole("tab", { name: "Compare" }).click();
  await expect(app.button("Rank the catalogue")).toBeDisabled();

  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expect(app.alert).toContainText("Only a sample of line.csv was kept");
  await expect(app.status).toHaveText("No fit yet");
  await app.drop("line.csv", line);
  await expect(app.status).toHaveText("Converged");
});

test("a streamed fit can be cancelled, and the file still fits afterwards", async ({ app, page }) => {
  const rows = 600_000;
  await dropOverBudget(
    app,
    "wide.csv",
    csv("x,y", rows, (row) => [row / rows, ((2 * row) / rows + 1 + (row % 2)).toFixed(6)]),
  );
  // The page presses Cancel itself, in a pass over the file: a round trip might come too late.
  await app.statusLine.evaluate((line, stage) => {
    new MutationObserver((_, observer) => {
      const cancel = [...line.querySelectorAll("button")].find(({ textContent }) => textContent === "Cancel");
      if (!cancel || !line.textContent.includes(stage)) return;
      observer.disconnect();
      cancel.click();
    }).observe(line, { subtree: true, childList: true, characterData: true });
  }, "over all rows");
  await app.formula.fill("a*exp(k*x) + c*x");
  await expect(app.status).toHaveText("Cancelled", { timeout: 60_000 });
  await expect(app.row("a")).not.toContainText("±");
  await expect(app.button("Report")).toBeDisabled();

  await app.formula.fill("m*x + c");
  await expect(app.status).toHaveText("Converged", { timeout: 60_000 });
  expect((await app.estimate("c")).value).toBeCloseTo(1.5, 2);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the report and the exports of a file over the budget are of all its rows", async ({ app, page }) => {
  await dropOverBudget(app, "line.csv", line);
  await app.formula.fill("m*x + c");
  await expect(app.status).toHaveText("Converged");
  await app.button("Report").click();
  const report = page.getByRole("dialog", { name: "Report" });
  await expect(report).toContainText(`${ROWS} of ${ROWS} rows fitted, and a sample of them drawn`);
  await expect(report.getByRole("row", { name: /^c / })).toContainText(/1\.(500|499)\d* ±/);
  await page.keyboard.press("Escape");

  await app.button(/^Export$/).click();
  await expect(app.button("Curves and bands as CSV")).toBeVisible();
  await expect(app.button("Residuals as CSV")).toHaveCount(0);
  expect(String(await app.saved("Save SVG"))).toContain("Sample of the data");
  const { parameters, statistics, plots } = JSON.parse(await app.saved("Everything as JSON"));
  expect(parameters.c.value).toBeCloseTo(1.5, 3);
  expect([statistics.points, plots]).toEqual([ROWS, undefined]);
});

test("a long table refines on zoom, and comes back whole after a reload", async ({ app, page }) => {
  await app.drop(
    "long.csv",
    csv("x,y", 300_000, (row) => [row, 2 * row + 1 + (row % 2)]),
  );
  await app.formula.fill("m*x + c");
  await expect(app.legend).toHaveText([/points drawn/, "Fit", /confidence/]);
  const box = await app.plot.locator(".nsewdrag").first().boundingBox();
  await page.mouse.move(box.x + 0.45 * box.width, box.y + 0.6 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.55 * box.width, box.y + 0.4 * box.height, { steps: 2 });
  await page.mouse.up();
  const drawn = () =>
    app.plot.locator(".plot-canvas").evaluate(({ layout: { xaxis, shapes } }) => {
      const x = shapes[0].path.split("M").map(parseFloat);
      const [low, high] = xaxis.range;
      return { inView: x.filter((value) => value >= low && value <= high).length, span: high - low };
    });
  await expect.poll(async () => (await drawn()).span).toBeLessThan(50_000);
  await expect.poll(async () => (await drawn()).inView).toBeGreaterThan(1000);
  await app.button("Reset the zoom").click();
  await expect.poll(async () => (await drawn()).span).toBeGreaterThan(299_000);

  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expect(app.status).toHaveText("Converged");
  expect((await app.estimate("c")).value).toBeCloseTo(1.5, 3);
});

test("a group column splits a table into datasets", async ({ app, page }) => {
  await app.drop(
    "groups.csv",
    csv("well,x,y", 20, (row) => ["AB"[row % 2], row, row + (row % 3)]),
  );
  await app.field("Split by a group column").selectOption({ label: "well" });
  await app.formula.fill("m*x + c");
  await expect(app.status).toHaveText("Converged");
  await expect(page.locator(".legendtext", { hasText: /^[AB]$/ })).toHaveText(["A", "B"]);
});
