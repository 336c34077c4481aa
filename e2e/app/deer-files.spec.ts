import { espPair, specManPair } from "../../tests/formats/deer/bruker-files.ts";
import { expect, test } from "../support/app.ts";
import { brukerSeries, dropBytes, POINTS, plottedOverlap, signal } from "../support/deer.ts";

const choose = (app, label, option) => app.field(label).selectOption({ label: option });
const expectPeakAt = (page, mean) =>
  expect.poll(() => plottedOverlap(page, mean), { timeout: 30_000 }).toBeGreaterThan(0.8);
const drop = (page, ...files) =>
  dropBytes(
    page,
    files.map(({ name, bytes }) => [name, bytes]),
  );

test("a slice and a channel are chosen, kept over a reload, and split into traces", async ({ app, page }) => {
  await dropBytes(page, brukerSeries("series", [2.8, 3.8]));
  await expect(page.getByText("2 slices along field (12000 G to 12050 G)")).toBeVisible();
  await expectPeakAt(page, 2.8);
  await choose(app, "Slice", "2: field 12050 G");
  await expectPeakAt(page, 3.8);
  await choose(app, "Channel", "2 of 2");
  await expectPeakAt(page, 2.8);

  await expect(page.getByText("Saving…")).toHaveCount(0);
  await page.reload();
  await expect(app.field("Slice").locator(":checked")).toHaveText("2: field 12050 G");
  await expect(app.field("Channel").locator(":checked")).toHaveText("2 of 2");
  await expectPeakAt(page, 2.8);

  await choose(app, "Slice", "Each as its own trace");
  await expect(app.field("Traces").first().getByRole("listitem")).toContainText([
    "series (12000 G)",
    "series (12050 G)",
  ]);
  await expect(app.field("Slice")).toBeHidden();
});

test("WinEPR and SpecMan files open in the DEER workspace, together or in turn", async ({ app, page }) => {
  const [par, spc] = espPair(signal(3), {
    DOS: "Format",
    ANZ: POINTS,
    XXUN: "ns",
    XXLB: 0,
    XXWI: 16 * (POINTS - 1),
  });
  await drop(page, par);
  await expect(page.getByText("a.par is waiting for a.spc")).toBeVisible();
  await drop(page, spc);
  await expectPeakAt(page, 3);

  await page.getByRole("radio", { name: "Curves", exact: true }).check();
  const description = { sweep: { sweep0: `X,${POINTS},1,t` }, params: { t: "0 s step 16 ns" } };
  await drop(page, ...specManPair({ Re: signal(3.8) }, description, "F", "b"));
  await app.button("Add the data").click();
  await expect(app.field("Traces").getByRole("listitem")).toHaveCount(2);
  await expectPeakAt(page, 3.8);
});

test("ghost suppression carries over to the composer, where four Gaussians have four fractions", async ({
  app,
  page,
}) => {
  const parts = [2.4, 3.1, 3.8, 4.5].map(signal);
  const rows = parts[0].map(
    (_, i) => `${16 * i} ${(parts.reduce((sum, part) => sum + part[i], 0) / 4) ** 2}`,
  );
  await page.getByRole("radio", { name: "DEER", exact: true }).check();
  await app.drop("trimer.dat", rows.join("\n"));
  const depth = () =>
    app.parameters
      .getByRole("row")
      .filter({ has: page.locator('th data[value="mod"]') })
      .locator("td data")
      .first()
      .getAttribute("value")
      .then(Number);
  await expect.poll(depth).toBeGreaterThan(0.5);
  await choose(app, "Ghost peaks", "Suppress, 3 spins");
  await expect.poll(depth).toBeCloseTo(0.35, 1);

  await app.button("Edit the model").click();
  await choose(app, "Distribution", "Gaussian");
  for (let added = 0; added < 3; added++) await app.button("+ State").click();
  const last = app.parameters.getByRole("row").filter({ hasText: "the rest of the fractions" });
  await expect(last).toContainText("±", { timeout: 60_000 });
  await expect(app.status).toHaveText("Converged");
  expect(await depth()).toBeCloseTo(0.35, 1);
});
