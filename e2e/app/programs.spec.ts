import { fileURLToPath } from "node:url";
import { prismFile } from "../../tests/support/prism.ts";
import { hasReference, referencePath } from "../../tests/support/reference.ts";
import { expect, test } from "../support/app.ts";
import { staticHost } from "../support/static-host.ts";

const offlineTest = test.extend({
  serviceWorkers: "allow",
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads what a fixture needs from this pattern
  host: async ({}, use) => {
    const host = await staticHost();
    await use(host);
    host.stop();
  },
  baseURL: ({ host }, use) => use(host.url),
});

const fixture = (name) =>
  fileURLToPath(new URL(`../../tests/formats/programs/files/${name}`, import.meta.url));
const pick = (page, files) => page.locator("input[type=file]").first().setInputFiles(files);
const data = (page) => page.getByRole("region", { name: "Data", exact: true });

offlineTest(
  "a file of each format that needs a library is fitted with the network off",
  async ({ app, page, context, host }) => {
    await expect(page.getByText("Ready offline")).toBeVisible();
    host.stop();
    await context.setOffline(true);
    for (const name of ["decay.h5", "zstd.parquet", "decay.xls", "decay.ods", "decay.npz"]) {
      await pick(page, fixture(name));
      await expect(data(page)).toContainText(`${name}20 rows`);
      await app.formula.fill("a*exp(-x/tau) + c");
      await expect.poll(async () => (await app.estimate("tau")).value).toBeCloseTo(2, 6);
      await app.revisit();
    }
  },
);

test("another of a file's arrays is chosen in the preview", async ({ app, page }) => {
  await pick(page, fixture("kinds.mat"));
  await app.button("Preview…").click();
  await app.field("Table").selectOption("points: dose, effect");
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("5 rows, 2 columns");
  await page.getByRole("button", { name: "Apply", exact: true }).click();
  await expect(app.points).toHaveCount(5);
});

test("a Prism file opens with two datasets of three replicates", async ({ app, page }) => {
  test.skip(!hasReference, "needs the reference data");
  await pick(page, referencePath("formats", "replicates.pzfx"));
  await expect(page.getByRole("listbox", { name: "Datasets" }).getByRole("option")).toHaveText([
    /Control/,
    /Treated/,
  ]);
  await app.formula.fill("c + 0*x");
  // Two data sets of 13 rows and three replicates, less four blank cells, and one parameter for each.
  const dof = page
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name: "dof", exact: true }) });
  await expect(dof).toContainText(/dof\s*72(?!\d)/);
});

test("Prism's means are weighted by their standard errors", async ({ app }) => {
  const summary = [
    [1, 1, 4],
    [2, 2, 2],
    [1, 1, 4],
  ];
  await app.drop("means.pzfx", prismFile({ format: "SDN", x: [[1, 2, 3]], y: { A: summary } }));
  await app.formula.fill("c + 0*x");
  await app.field("All digits").check();
  await expect.poll(async () => (await app.estimate("c")).value).toBeCloseTo(3, 6);
});
