import { csv, expect, test } from "../support/app.ts";

test("a fit that runs out of evaluations does not look converged", async ({ app, page }) => {
  await app.openExample("Damped oscillation");
  await page.getByText("Expert options").click();
  await app.field("Evaluation limit").fill("2");
  await expect(app.status).toHaveText("Not converged");
  await expect(app.parameters.getByText("Not converged")).toBeVisible();
  await expect(app.legend).toHaveText(["Data", "Not converged"]);
  await expect(app.alert).toContainText("evaluation limit");
  await expect(app.row("tau")).not.toContainText("±");
});

test("a fit to other columns is never drawn over the data", async ({ app }) => {
  await app.openExample("Enzyme kinetics");
  await app.formula.fill("Vmax*(");
  await app.field("y column").selectOption({ label: "Sigma" });
  await expect(app.legend).toHaveText(["Data"]);
  await expect(app.status).toHaveText("Stale");
});

test("a long fit shows progress and a live curve, and can be cancelled", async ({ app, page }) => {
  await app.drop(
    "chirp.csv",
    csv("x,y", 200_000, (row) => [row / 20_000, Math.sin((row / 20_000) ** 2).toFixed(5)]),
  );
  await expect(app.legend).toHaveText(["Data"]);
  const terms = Array.from({ length: 20 }, (_, term) => `a${term}*sin((w${term} + ${term})*x + p${term})`);
  await app.formula.fill(terms.join(" + "));
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(app.legend).toHaveText([/Data/, "Fitting…"], { timeout: 90_000 });
  await app.button("Cancel").click();
  await expect(app.status).toHaveText("Cancelled");
  await expect(app.legend).toHaveText([/Data/]);

  // The next fit runs to its end, and a line is no model for a chirp.
  await app.formula.fill("m*x + c");
  await expect(app.status).toHaveText("Doubtful");
  await expect(app.row("m")).toContainText("±");
});
