import { doseRows, doseText } from "../../tests/support/doses.ts";
import { expectAccessible } from "../support/accessibility.ts";
import { csv, expect, test } from "../support/app.ts";
import { POINTS, signal } from "../support/deer.ts";

const decay = (rate, header = "x,y") =>
  csv(header, 30, (i) => [i / 30, Math.exp((-rate * i) / 30) + 0.004 * Math.sin(i * i)]);

const bar = (page) => page.getByRole("region", { name: "Session", exact: true });
const press = (place, name) => place.getByRole("button", { name, exact: true }).click();
const saved = (page) => expect(bar(page).getByText("Saved", { exact: true })).toBeVisible();
const show = (page, name) => page.getByRole("radio", { name, exact: true }).check();
const data = (page) => page.getByRole("region", { name: "Data", exact: true });
const expectRate = (app, rate) =>
  expect.poll(async () => (await app.estimate("k")).value).toBeCloseTo(rate, 1);

async function sessions(page) {
  await press(bar(page), "Sessions");
  return page.getByRole("dialog").getByRole("listitem");
}

async function nameSession(page, name) {
  await saved(page);
  await press((await sessions(page)).filter({ hasText: "open now" }), "Rename");
  await page.keyboard.type(`${name}\n`);
  await expect(page.getByRole("dialog")).toContainText(name);
  await page.keyboard.press("Escape");
}

async function reopen(page, name) {
  await (await sessions(page)).getByText(name, { exact: true }).click();
}

async function fitMonday(app) {
  await app.drop("monday.csv", decay(3));
  await app.formula.fill("a*exp(-k*x)");
  await expectRate(app, 3);
  await nameSession(app.page, "Mine");
}

test("a file dropped on named work is analysed in a copy, and a reload loses neither", async ({
  app,
  page,
}) => {
  await fitMonday(app);
  await app.drop("today.csv", decay(5, "time,signal"));
  await expect(app.button("Apply the analysis")).toHaveAccessibleDescription(/no column "x", so column 1/);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expectRate(app, 5);
  await page.reload();
  await expectRate(app, 5);
  await reopen(page, "Mine");
  await expectRate(app, 3);
  await expect(data(page)).toContainText("monday.csv");
});

test("earlier states outlast a reload with their data, and a duplicate leaves its original", async ({
  app,
  page,
}) => {
  await fitMonday(app);
  await app.drop("today.csv", decay(5));
  await app.button("Add the data").click();
  await saved(page);
  await app.button("Remove monday.csv").click();
  await expectRate(app, 5);
  await saved(page);
  await page.reload();
  await app.formula.fill("a*exp(-k*x) + c");
  await saved(page);

  const rows = await sessions(page);
  await expect(page.getByRole("dialog")).toContainText("refused persistent storage");
  await press(rows, "Earlier states");
  const states = page.getByRole("region", { name: "Earlier states" }).getByRole("button");
  await expect(states.first()).toContainText("today.csv, 30 rows · a*exp(-k*x)");
  await expectAccessible(page);
  await states.filter({ hasText: "monday.csv, 30 rows · a*exp(-k*x)" }).click();
  await expectRate(app, 3);

  await press((await sessions(page)).filter({ has: page.getByText("Mine", { exact: true }) }), "Duplicate");
  await expect(app.formula).toHaveValue("a*exp(-k*x) + c");
  await app.formula.fill("m*x");
  await reopen(page, "Mine");
  await expect(app.formula).toHaveValue("a*exp(-k*x) + c");
  await expect(await sessions(page)).toHaveCount(3);
});

test("Start over, examples and drops in every workspace leave a named session whole", async ({
  app,
  page,
}) => {
  const values = signal(3.4);
  const trace = csv("t,V", POINTS, (i) => [i * 16, values[i]]);
  const points = csv("x,y,class", 40, (i) => [i, Math.sin(i), i % 2]);
  await app.drop("monday.csv", decay(3));
  await expect(data(page)).toContainText("monday.csv");
  await show(page, "DEER");
  await app.drop("first.dat", trace);
  await expect(data(page)).toContainText("first");
  await show(page, "Learning");
  await app.drop("points.csv", points);
  await expect(app.field("Target").locator(":checked")).toHaveText("class");
  await nameSession(page, "Mine");

  await app.drop("more.csv", points);
  await app.button("Apply the analysis").click();
  await expect(data(page)).toContainText("more.csv");
  await reopen(page, "Mine");
  await expect(data(page)).toContainText("points.csv");
  await show(page, "DEER");
  await app.drop("second.dat", trace);
  await app.button("Apply the analysis").click();
  await expect(app.field("Traces")).toHaveText(/^second200 points$/);
  await reopen(page, "Mine");
  await expect(data(page)).toContainText("first");
  await show(page, "Curves");
  await app.button("Start over").click();
  await app.button("Reaction yield").click();
  await expect(data(page)).toContainText("Reaction yield");

  await page.reload();
  await expect(data(page)).toContainText("Reaction yield");
  await reopen(page, "Mine");
  await expect(data(page)).toContainText("monday.csv");
  await show(page, "DEER");
  await expect(app.field("Traces")).toHaveText(/^first200 points$/);
  await show(page, "Learning");
  await expect(data(page)).toContainText("points.csv");
});

test("a file that the installed app is launched with waits for the tab's own work", async ({ app, page }) => {
  await fitMonday(app);
  await page.addInitScript((text) => {
    const files = [{ getFile: async () => new File([text], "launched.csv") }];
    Object.defineProperty(window, "launchQueue", { value: { setConsumer: (consume) => consume({ files }) } });
    navigator.storage.persist = async () => true;
  }, decay(5));
  await page.reload();
  await app.button("Start afresh").click();
  await expect(data(page)).toContainText("launched.csv");
  await reopen(page, "Mine");
  await expectRate(app, 3);
  await expect(bar(page)).not.toContainText("may be cleared");
});

test("a tab whose parts are gone from the host reloads with its work", async ({ app, page, baseURL }) => {
  await fitMonday(app);
  const newer = await (await page.request.get(baseURL)).text();
  await page.route(baseURL, (route) =>
    route.fulfill({
      contentType: "text/html",
      body: newer.replace(/(type="module"[^>]*src="\.\/assets\/)/, "$1./"),
    }),
  );
  await page.route("**/assets/Help-*.js", (route) => route.fulfill({ status: 404 }));
  await app.formula.fill("a*exp(-k*x) + c");
  await press(page, "Help");
  await expect(page.getByText("Residua was updated")).toBeVisible();
  await expect(app.formula).toHaveValue("a*exp(-k*x) + c");
});

test("an analysis of replicates is applied to a new file in two actions, and a reload keeps both", async ({
  app,
  page,
}) => {
  const plate = (halves, seed) =>
    doseText("Dose (nM),Drug A,,,Drug B,,,Drug C,,", doseRows({ halves, seed }));
  async function expectWhole(halves) {
    const found = async () =>
      (await app.row("ec50").locator("td data").allTextContents()).filter((_, at) => at % 3 === 0);
    await expect
      .poll(async () => (await found()).map((value, at) => Math.abs(value / halves[at] - 1) < 0.3))
      .toEqual([true, true, true]);
    await expect(app.field("Normalise").locator(":checked")).toHaveText("% of control (lowest x)");
    await expect(app.plot.locator(".errorbar .yerror")).toHaveCount(27);
    await expect(page.getByRole("note", { name: "Difference between datasets" })).toContainText(
      "IC50 differs",
    );
  }
  const [monday, today] = [
    [12, 45, 160],
    [90, 20, 300],
  ];
  await app.drop("monday.txt", plate(monday, 1));
  await app.field("Normalise").selectOption({ label: "% of control (lowest x)" });
  await app.formula.fill("dose_response");
  await app.button("Does IC50 differ between datasets?").click();
  await expectWhole(monday);

  await app.drop("today.txt", plate(today, 2));
  await app.button("Apply the analysis").click();
  await expectWhole(today);
  await page.reload();
  await expectWhole(today);
  await reopen(page, "monday.txt");
  await expectWhole(monday);
});
