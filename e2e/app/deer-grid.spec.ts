import { expect, test } from "../support/app.ts";
import { brukerPair, dropBytes, WIDTH } from "../support/deer.ts";

const plotted = (page) =>
  page
    .getByRole("figure", { name: "Distance distribution" })
    .locator(".js-plotly-plot")
    .evaluate(({ data }) => {
      const { x, y } = data.findLast(({ fill, line, x }) => !fill && line?.width > 0 && x.length > 10);
      return { r: Array.from(x), P: Array.from(y) };
    });

test("the composer fits on uneven distances, and exports nothing of an unconverged fit @extended", async ({
  app,
  page,
}) => {
  await dropBytes(page, brukerPair("sample", 3.4));
  await expect(app.status).toHaveText("Converged");
  await app.button("Edit the model").click();
  const spacing = page.getByRole("combobox", { name: "Spacing of the distances" });
  await spacing.selectOption({ label: "Logarithmic" });
  // About as many as the analysis chose, since its α suits that step.
  await app.field("Number of distances").fill("130");
  await expect.poll(async () => (await plotted(page)).r.length).toBe(130);
  await expect(app.status).toHaveText("Converged");
  const { r, P } = await plotted(page);
  expect(r[129] / r[128]).toBeCloseTo(r[1] / r[0], 9);
  const peak = Math.max(...P);
  expect(Math.abs(r[P.indexOf(peak)] - 3.4)).toBeLessThan(0.1);
  expect(Math.abs(peak * WIDTH * Math.sqrt(2 * Math.PI) - 1)).toBeLessThan(0.15);

  await spacing.selectOption({ label: "Listed" });
  const list = [2, 2.5, 2.8, 3, 3.2, 3.3, 3.4, 3.5, 3.6, 3.8, 4, 5];
  await page.getByRole("textbox", { name: "Distances", exact: true }).fill(list.join(", "));
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await plotted(page)).r).toEqual(list);

  await spacing.selectOption({ label: "Even" });
  const buttons = [app.button(/^CSV$/), app.button("Report")];
  for (const button of buttons) await expect(button).toBeEnabled();
  await page.getByText("Solver", { exact: true }).click();
  await app.field("Evaluation limit").fill("1");
  await expect(app.status).toHaveText("Not converged");
  for (const button of buttons) await expect(button).toBeDisabled();
});
