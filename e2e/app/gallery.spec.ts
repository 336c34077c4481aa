import { expect, test } from "../support/app.ts";

test("one click in the gallery fits a DEER or a learning example in its workspace", async ({ app, page }) => {
  const workspace = (name) => page.getByRole("radio", { name, exact: true });
  await app.button("Damped oscillator").click();
  await expect(workspace("Learning")).toBeChecked();
  await expect(app.button("Export to ONNX").first()).toBeEnabled();

  await workspace("Curves").check();
  await app.button("A titration of two states").click();
  await expect(workspace("DEER")).toBeChecked();
  await expect(app.status).toHaveText("Converged", { timeout: 60_000 });

  await workspace("Curves").check();
  await app.button("5-pulse DEER").click();
  await expect(page.getByText("The example is open in a new session")).toBeVisible();
});

test("the formula editor colours names and completes them by keyboard and pointer", async ({ app, page }) => {
  const options = page.getByRole("listbox", { name: "Completions" }).getByRole("option");
  await app.openExample();
  await app.formula.clear();
  await page.keyboard.type("a*ex");
  await expect(options).toHaveText([/^exp\(a\)/, /^expm1\(a\)/, /^expi\(a\)/, /^exp1\(a\)/]);
  await page.keyboard.press("ArrowDown");
  await expect(app.formula).toHaveAttribute(
    "aria-activedescendant",
    await options.first().getAttribute("id"),
  );
  await page.keyboard.press("Enter");
  await expect(app.parameters.getByRole("rowheader")).toHaveText(["a"]);
  await page.keyboard.type("-x/tau) + co");
  await page.keyboard.press("Enter");
  await expect(app.formula).toHaveValue("a*exp(-x/tau) + co\n");
  await expect(app.row("co")).toContainText("±");
  await expect(page.locator(".formula-copy [data-kind=parameter]")).toHaveText(["a", "tau", "co"]);

  await page.keyboard.press("Control+Space");
  await expect(options.first()).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("Escape");
  await expect(options).toHaveCount(0);
  await page.keyboard.type("vo");
  await options.first().click();
  await expect(app.formula).toBeFocused();
  await expect(page.getByText("voigt(x, sigma, gamma)")).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(app.formula).toHaveValue(/\nvo$/);
});
