import { csv, expect, test } from "../support/app.ts";
import { dropBytes } from "../support/deer.ts";

/** Points on a spiral, labelled by their distance from the centre. One label looks like a spreadsheet formula. */
const RING = csv("width,height,kind", 300, (row) => {
  const radius = row % 2 === 0 ? row / 300 : 2 + row / 300;
  return [radius * Math.cos(row), radius * Math.sin(row), row % 2 === 0 ? "=core" : "ring"];
});

async function openRing(app) {
  await app.page.getByRole("radio", { name: "Learning" }).check();
  await app.drop("ring.csv", RING);
  await expect(app.status).toHaveText("Not trained yet");
}

const press = (app, name) => app.page.getByRole("button", { name, exact: true }).click();
const tab = (app, name) => app.page.getByRole("tab", { name }).click();
const heldOut = (app) => app.page.getByRole("row", { name: "Held out" }).locator("data");
const predictions = (app) => app.page.getByRole("table", { name: "Predictions" }).locator("tbody tr");

async function train(app) {
  await press(app, "Train");
  await expect(app.status).toHaveText("Trained");
}

async function exported(app) {
  await press(app, "Export to ONNX");
  const dialog = app.page.getByRole("dialog");
  await expect(dialog).toContainText("agrees with the model");
  expect(Number(await dialog.getByRole("definition").first().innerText())).toBeLessThan(1e-4);
  return app.saved(/^Download$/);
}

test("a classifier is trained and exported, and its files predict on a new table", async ({ app, page }) => {
  await openRing(app);
  await train(app);
  await expect(heldOut(app).first()).toHaveText("1.000");
  await expect(heldOut(app).last()).toHaveText("60");
  await expect(page.getByRole("figure", { name: "Decision surface" }).locator(".contour")).toHaveCount(2);
  const onnx = await exported(app);
  await tab(app, "Parameters");
  const npz = await app.saved("Save .npz");

  await app.revisit();
  await expect(app.button("Choose a file")).toBeVisible();
  await dropBytes(page, [["ring.onnx", onnx]]);
  await expect(page.getByText("It needs the columns width and height")).toBeVisible();
  await app.drop("new.csv", "id,height,width\n7,0.1,0\n8,0,2.5\n");
  await expect(predictions(app)).toHaveText([/=core/, /ring/]);
  const lines = (await app.saved("Download CSV")).toString().split("\n");
  expect(lines[1]).toMatch(/^7,0\.1,0,[\d.e-]+,"'=core"$/);
  await app.field("Threshold").fill("0");
  await expect(predictions(app)).toHaveText([/ring/, /ring/]);

  await dropBytes(page, [["ring.npz", npz]]);
  await expect(predictions(app)).toHaveText([/=core/, /ring/]);
  await app.drop("other.csv", "width,depth\n1,2\n3,4\n");
  await expect(app.alert).toContainText('other.csv lacks "height"');
});

test("a run that is paused and resumed equals one that is not, and cancelling loses nothing", async ({
  app,
}) => {
  await openRing(app);
  await app.field("Steps").fill("10000000");
  await press(app, "Train");
  await expect(app.statusLine).toContainText(/Step \d{3,} of/);
  const pausedStep = async () => {
    await press(app, "Pause");
    await expect(app.status).toHaveText("Paused");
    return Number((await app.statusLine.innerText()).match(/At step (\d+)/)[1]);
  };
  const first = await pausedStep();
  await press(app, "Resume");
  await expect(app.statusLine).toContainText(new RegExp(`Step (?!${first} )`));
  const second = await pausedStep();
  expect(second).toBeGreaterThan(first);
  const loss = await heldOut(app).nth(2).getAttribute("value");
  const scores = await heldOut(app).allTextContents();
  await press(app, "Resume");
  await press(app, "Cancel");
  await expect(app.status).toHaveText("Cancelled");
  await expect(heldOut(app)).toHaveText(scores);

  await app.field("Steps").fill(String(second));
  await train(app);
  await expect(heldOut(app).nth(2)).toHaveAttribute("value", loss);
});

test("damaged files and a broken formula leave the work intact", async ({ app }) => {
  await openRing(app);
  await train(app);
  for (const name of ["broken.onnx", "broken.npz"]) {
    await app.drop(name, "These bytes are no model.");
    await expect(app.alert).toContainText(name);
    await expect(app.status).toHaveText("Trained");
  }
  const formula = await app.formula.inputValue();
  await app.formula.fill(`${formula} +`);
  await expect(app.status).toHaveText("Stale");
  await expect(app.formula).toHaveAttribute("aria-invalid", "true");
  await expect(app.button("Export to ONNX")).toBeDisabled();
  await app.formula.fill(formula);
  await press(app, "Train on");
  await expect(app.statusLine).toContainText("took its 2000 steps");
});

test("a regression is scored and its gradients compared, and one that diverges cannot be exported", async ({
  app,
  page,
}) => {
  await page.getByRole("radio", { name: "Learning" }).check();
  await app.button("Damped oscillator").click();
  await expect(app.status).toHaveText("Trained");
  expect(Number(await heldOut(app).first().innerText())).toBeGreaterThan(0.95);
  await tab(app, "Gradients");
  await expect(page.getByRole("table", { name: "Gradient errors" }).getByRole("rowheader")).toHaveCount(6);
  await app.formula.fill("a*x1 + b");
  await page.getByText("Expert options").click();
  await app.field("Optimiser").selectOption({ label: "Plain descent (SGD)" });
  await app.field("Learning rate").fill("5");
  await press(app, "Train");
  await expect(app.status).toHaveText("Diverged");
  await expect(app.alert).toContainText("Lower the learning rate");
  await expect(app.button("Export to ONNX")).toBeDisabled();
});

test("a fitted curve is exported too", async ({ app }) => {
  await app.openExample();
  await app.unfold();
  const atZero = (await app.estimate("a")).value + (await app.estimate("c")).value;
  await dropBytes(app.page, [["decay.onnx", await exported(app)]]);
  // Until the model has opened its workspace, a table would go to Curves.
  await expect(app.page.getByText("It needs the column")).toBeVisible();
  await app.drop("times.csv", "t\n0\n1\n2\n");
  await app.field("Column for x1").selectOption({ label: "t" });
  await expect(predictions(app)).toHaveCount(3);
  expect(Number(await predictions(app).first().getByRole("cell").first().innerText())).toBeCloseTo(atZero, 1);
});
