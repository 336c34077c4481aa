import { readFileSync } from "node:fs";
import { doseText } from "../../tests/support/doses.ts";
import { hasReference, referencePath } from "../../tests/support/reference.ts";
import { expectAccessible } from "../support/accessibility.ts";
import { expect, test } from "../support/app.ts";

const HEADER = "Dose (nM),Drug A,,,Drug B,,,Drug C,,";

const paste = (page, text) =>
  page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);

const numbersIn = async (row) => (await row.locator("td data").allTextContents()).map(Number);
const answerOn = (page) => page.getByRole("note", { name: "Difference between datasets" });

test("pasted replicates give normalised means, three IC50s, whether they differ and a PDF", async ({
  app,
  page,
}) => {
  let actions = 0;
  const act = (action) => {
    actions++;
    return action;
  };
  await act(paste(page, doseText(HEADER)));
  await expect(page.getByRole("listbox", { name: "Datasets" }).getByRole("option")).toHaveText([
    /Drug A/,
    /Drug B/,
    /Drug C/,
  ]);
  const likely = page.getByRole("group", { name: "Likely models" });
  await act(app.field("Normalise").selectOption({ label: "% of control (lowest x)" }));
  await act(
    likely
      .getByRole("button", { name: /^Dose-response/ })
      .first()
      .click(),
  );
  await expect(app.status).toHaveText("Converged");
  await expect(app.field("Draw replicates as").locator("option:checked")).toHaveText("Mean ± SD");
  await expect(app.points).toHaveCount(27);
  await expect(app.plot.locator(".errorbar .yerror")).toHaveCount(27);
  await expect(app.row("ec50").getByRole("rowheader")).toHaveText("IC50 nM");
  const numbers = await numbersIn(app.row("ec50"));
  for (const [at, truth] of [12, 45, 160].entries()) {
    const [value, lower, upper] = numbers.slice(3 * at);
    expect([0 < lower, lower < value, value < upper, Math.abs(value / truth - 1) < 0.25]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  }
  await act(app.button("Does IC50 differ between datasets?").click());
  await expect(answerOn(page)).toHaveText(
    /^IC50 differs between the 3 datasets \(F\(2, \d+\) = [\d.]+, p < 0.0001\): for Drug C it is 1\d.\d times that for Drug A \(95% interval/,
    { timeout: 30000 },
  );
  await expect(app.row("ec50")).toBeInViewport({ ratio: 0.9 });
  await act(app.button("Export").click());
  const pdf = await act(app.saved("Save PDF"));
  expect(String(pdf)).toMatch(/^%PDF-/);
  expect(String(pdf)).not.toContain("/Subtype /Image");
  expect(actions).toBeLessThanOrEqual(10);
  expect(String(await app.saved("Parameters as CSV"))).toMatch(/^"Drug B",IC50,[\d.,]+,nM,/m);
  await page.keyboard.press("Escape");
  await expectAccessible(page);
  await app.button("Pairs…").click();
  await expect(page.getByRole("table", { name: "Pairs" }).getByRole("rowheader")).toHaveText([
    "Drug B / Drug A",
    "Drug C / Drug A",
    "Drug C / Drug B",
  ]);
});

test("columns are regrouped by hand, and independent fits are compared", async ({ app, page }) => {
  await paste(page, doseText("Dose,p,q,r,s,t,u,v,w,z"));
  await app.button("Choose y columns").click();
  await app.button("Groups of replicates…").click();
  await app.field("Columns in each group").fill("3");
  for (const column of "vwz") await app.field(`Group of ${column}`).fill("");
  await app.button("Make 2 datasets").click();
  await page.getByText("Independent fits").click();
  await app.formula.fill("dose_response");
  await app.button("Does IC50 differ between datasets?").click();
  await expect(answerOn(page)).toHaveText(/^IC50 differs between p and s \(F\(1, 46\)/, { timeout: 30000 });
});

test("ryegrass and S.alba give their published values", async ({ app, page }) => {
  test.skip(!hasReference);
  const drop = (name) => app.drop(name, readFileSync(referencePath("lab", name), "utf8"));
  await drop("ryegrass.csv");
  await app.formula.fill("dose_response");
  await app.field("All digits").check();
  await expect(app.status).toHaveText("Converged");
  expect((await app.estimate("ec50")).value).toBeCloseTo(3.05796, 4);
  await expect(page.getByRole("row", { name: "Lack of fit" })).toContainText("0.866");
  await app.revisit();
  await drop("S.alba.csv");
  await app.field("Split by a group column").selectOption({ label: "Herbicide" });
  await app.formula.fill("dose_response");
  await app.field("Share top").check();
  await app.field("Share bottom").check();
  await app.field("All digits").check();
  await expect
    .poll(async () => (await numbersIn(app.row("ec50"))).filter((_, at) => at % 3 === 0))
    .toEqual([66.933, 28.638].map((value) => expect.closeTo(value, 3)));
  await app.field("All digits").uncheck();
  await app.button("Does IC50 differ between datasets?").click();
  await expect(answerOn(page)).toContainText("for Glyphosate it is 2.34 times that for Bentazone", {
    timeout: 30000,
  });
});
