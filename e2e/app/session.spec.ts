import { readFileSync } from "node:fs";
import { csv, expect, test } from "../support/app.ts";
import { downloadOf } from "../support/download.ts";

const FROZEN = new URL("../../tests/fixtures/sessions/version-1.residua", import.meta.url);
const LINK = readFileSync(new URL("version-1.link", FROZEN), "utf8").trim();
const decay = (rows) =>
  csv("x,y", rows, (i) => [i / rows, Math.exp((-3 * i) / rows) + 0.01 * Math.sin(i * i)]);

const bar = (page) => page.getByRole("region", { name: "Session", exact: true });
const press = (place, name) => place.getByRole("button", { name, exact: true }).click();
const status = (page) => page.getByRole("region", { name: "Status" }).getByRole("status");
const formula = (page) => page.getByRole("textbox", { name: "Formula" });
const saved = (page) => expect(bar(page).getByText("Saved", { exact: true })).toBeVisible();
const show = (page, name) => page.getByRole("radio", { name, exact: true }).check();
const copied = (page) => page.evaluate(() => navigator.clipboard.readText());

async function fitDecay(app, rows = 40) {
  await app.drop("decay.csv", decay(rows));
  await app.formula.fill("a*exp(-k*x)");
  await expect(app.status).toHaveText("Converged");
}

/** With all their digits, in each workspace. */
async function numbersOf(page) {
  const numbers = {};
  for (const [name, done] of Object.entries({
    Curves: "Converged",
    DEER: "Converged",
    Learning: "Trained",
  })) {
    await show(page, name);
    await expect(status(page)).toHaveText(done);
    const cells = page.getByRole("main").locator("td data");
    await expect(cells.nth(3)).toBeAttached();
    numbers[name] = await cells.evaluateAll((all) => all.map(({ value }) => value));
  }
  return numbers;
}

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a link gives identical numbers of all three kinds in a fresh profile", async ({
  app,
  page,
  browser,
}) => {
  await app.openExample();
  await show(page, "DEER");
  await app.button("A titration of two states").click();
  await expect(app.status).toHaveText("Converged");
  await show(page, "Learning");
  await app.button("Reaction yield").click();
  await expect(app.status).toHaveText("Trained");
  const numbers = await numbersOf(page);
  await press(bar(page), "Share");
  await expect(page.getByText("Link copied")).toBeVisible();

  const reader = await browser.newPage();
  await reader.goto(await copied(page));
  await expect(status(reader)).toHaveText("Trained");
  expect(await numbersOf(reader)).toEqual(numbers);
  await expect(reader.getByText("numbers differ")).toHaveCount(0);
  expect(reader.url()).not.toContain("#");
  await reader.close();
});

test("what the first release left in the browser opens whole", async ({ browser, baseURL }) => {
  const stored = JSON.parse(readFileSync(new URL("version-1.storage.json", FROZEN), "utf8"));
  const storageState = { cookies: [], origins: [{ origin: new URL(baseURL).origin, ...stored }] };
  const page = await browser.newPage({ storageState, serviceWorkers: "block" });
  await page.goto(baseURL);
  await expect(page.getByRole("radio", { name: "Dark" })).toBeChecked();
  await page.getByRole("button", { name: "All three kinds" }).click();
  await expect(formula(page)).toHaveValue("a*exp(-x/tau) + c");
  await numbersOf(page);
  await expect(page.getByText("numbers differ")).toHaveCount(0);
  await show(page, "Curves");
  await press(page, "Catalogue…");
  await expect(page.getByRole("dialog").getByText("My decay").first()).toBeVisible();
  await page.close();
});

test("a link leaves the reader's work in the list, and a cut-off one leaves it on screen", async ({
  app,
  page,
}) => {
  await fitDecay(app);
  await page.goto(`./${LINK.slice(0, 900)}`);
  await expect(app.alert).toContainText("The link is cut off");
  await expect(app.formula).toHaveValue("a*exp(-k*x)");
  await page.goto(`./${LINK}`);
  await expect(app.formula).toHaveValue("a*exp(-x/tau) + c");
  await numbersOf(page);
  await expect(page.getByText("numbers differ")).toHaveCount(0);

  await press(bar(page), "Sessions");
  const rows = page.getByRole("dialog").getByRole("listitem");
  await press(rows.filter({ hasText: "decay.csv" }), "Rename");
  await page.keyboard.type("<i>Mine</i>\n");
  await app.button("<i>Mine</i>").click();
  await expect(app.formula).toHaveValue("a*exp(-k*x)");
  await press(bar(page), "Sessions");
  await press(rows.filter({ hasText: "All three kinds" }), "Delete");
  await press(page, "Delete for good");
  await expect(rows).toHaveText([/<i>Mine<\/i>/]);
});

test("a reload in mid-fit keeps the last keystroke, and edits do not rewrite the table", async ({
  app,
  page,
}) => {
  await fitDecay(app, 20_000);
  await saved(page);
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...parameters) {
      sessionStorage.stores = `${sessionStorage.stores ?? ""} ${this.name}`;
      return put.apply(this, parameters);
    };
    // The next fit never ends.
    Worker.prototype.postMessage = () => undefined;
  });
  await app.formula.fill("a*exp(-k*x) + offset");
  await expect(app.status).toHaveText("Fitting…");
  await page.reload();
  await expect(app.formula).toHaveValue("a*exp(-k*x) + offset");
  await expect(app.status).toHaveText("Converged");
  expect((await app.estimate("k")).value).toBeCloseTo(3, 1);
  expect(await page.evaluate(() => sessionStorage.stores)).toMatch(/^(( manifests)+ summaries)+$/);
});

test("a reload in mid-training comes back paused", async ({ app, page }) => {
  await show(page, "Learning");
  await app.button("Reaction yield").click();
  await expect(app.status).toHaveText("Trained");
  await app.field("Steps").fill("100000000");
  await press(page, "Train");
  await expect(app.button("Pause")).toHaveAttribute("aria-disabled", "false");
  await page.reload();
  await expect(app.button("Resume")).toBeVisible();
  await expect(app.field("Steps")).toHaveValue("100000000");
});

test("two tabs never write to one session", async ({ app, page, context }) => {
  await fitDecay(app);
  await saved(page);
  const other = await context.newPage();
  await other.goto("./");
  await other.getByRole("region", { name: "Recent sessions" }).getByText("decay.csv").click();
  await expect(other.getByText("works on a copy")).toBeVisible();
  await formula(other).fill("m*x + b");
  await saved(other);
  await Promise.all([page.reload(), other.reload()]);
  await expect(app.formula).toHaveValue("a*exp(-k*x)");
  await expect(formula(other)).toHaveValue("m*x + b");
});

test("a full store is told, and the work goes out as a file and comes in again", async ({ app, page }) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await fitDecay(app);
  const before = await app.estimate("k");
  await expect(page.getByText("storage is full")).toBeVisible();
  const file = await downloadOf(page, () => press(page, "Save as a file"));
  expect(file.name).toBe("decay.residua");
  await page.goto(`./${LINK}`);
  await press(page, "Discard it and go on");
  await expect(app.formula).toHaveValue("a*exp(-x/tau) + c");

  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await expect(app.button("Choose a file")).toBeVisible();
  const buffer = file.bytes;
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name: "decay.residua", mimeType: "", buffer });
  await expect(app.status).toHaveText("Converged");
  expect(await app.estimate("k")).toEqual(before);
});

test("a crashed worker is told, and the work stays", async ({ app, page }) => {
  await fitDecay(app);
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = postMessage;
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" })));
    };
  });
  await app.formula.fill("a*exp(-k*x) + c");
  await expect(page.getByText("stopped unexpectedly").first()).toBeVisible();
  await press(page, "Fit again");
  await expect(app.row("c")).toContainText("±");
});

test("typing is one step to undo, and too much data gives a model-only link", async ({ app, page }) => {
  await fitDecay(app, 20_000);
  await app.formula.blur();
  await app.formula.press("End");
  await page.keyboard.type(" + c");
  await press(bar(page), "Undo");
  await expect(app.formula).toHaveValue("a*exp(-k*x)");
  await page.keyboard.press("Control+Shift+Z");
  await expect(app.formula).toHaveValue("a*exp(-k*x) + c");

  await press(bar(page), "Share");
  await expect(page.getByText("too much data for a link")).toBeVisible();
  await press(page, "Copy a model-only link");
  await expect(page.getByText("Link copied")).toBeVisible();
  await page.goto(await copied(page));
  await expect(page.getByText("without data")).toBeVisible();
  await app.drop("mine.csv", decay(30));
  await expect(app.row("c")).toContainText("±");
});
