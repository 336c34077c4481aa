import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { referenceJson, referencePath } from "../../tests/support/reference.ts";
import { downloadOf } from "./download.ts";

/** The app as a user meets it: by roles and labels. */
class App {
  constructor(page) {
    this.page = page;
    this.formula = page.getByRole("textbox", { name: "Formula" });
    this.statusLine = page.getByRole("region", { name: "Status" });
    this.status = this.statusLine.getByRole("status");
    this.parameters = page.getByRole("region", { name: "Parameters" });
    this.alert = page.getByRole("alert");
    this.plot = page.getByRole("figure");
    this.legend = this.plot.locator(".legendtext");
    this.points = this.plot.locator(".subplot.xy .scatterlayer .point");
    this.residuals = this.plot.locator(".subplot.xy2 .scatterlayer .point");
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** Outside the header, whose Undo would be mistaken for a notice's. */
  button(name) {
    return this.page.getByRole("button", { name }).and(this.page.locator(":not(.session-bar *)"));
  }

  /** Loads the page as a new tab would. A plain reload brings the work back. */
  async revisit() {
    await expect(this.page.getByText("Saving…")).toHaveCount(0);
    await this.page.evaluate(() => sessionStorage.clear());
    await this.page.reload();
  }

  drop(name, text) {
    return this.dropAll([[name, text]]);
  }

  async dropAll(files) {
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await this.page.getByRole("banner").dispatchEvent("drop", { dataTransfer });
  }

  /** Shows the back end, the benchmark and ONNX of the Curves workspace. */
  unfold() {
    return this.page.getByText("Back end, benchmark and ONNX").click();
  }

  /** The bytes of the file that a button saves. */
  async saved(name) {
    return (await downloadOf(this.page, () => this.button(name).click())).bytes;
  }

  async openExample(title = "Exponential decay") {
    await this.button(title).click();
    await expect(this.status).toHaveText("Converged");
  }

  /** By the name that formulas use, whatever label and unit the row shows. */
  row(name) {
    const header = this.page.getByRole("rowheader", { name, exact: true });
    return this.parameters.getByRole("row").filter({
      has: typeof name === "string" ? header.or(this.page.locator(`th data[value="${name}"]`)) : header,
    });
  }

  /** The numbers as they are written on the page. */
  async estimate(name) {
    const texts = await this.row(name).locator("td data").allTextContents();
    const [value, stderr, lower, upper] = texts.map((text) => Number(text.replaceAll("−", "-")));
    return { value, stderr, lower, upper };
  }

  async dropNist(name) {
    await this.drop(`${name}.dat`, readFileSync(referencePath("nist", "original", `${name}.dat`), "utf8"));
    await expect(this.points.first()).toBeVisible();
  }

  /** Fits from NIST's first, far start, and expects 6 digits of each value and 4 of each error. */
  async expectCertifiedFit(name, verdict = "Converged") {
    const problem = referenceJson("nist/cases.json").find((entry) => entry.name === name);
    await this.formula.fill(problem.model);
    for (const [parameter, start] of Object.entries(problem.starts[0])) {
      await this.field(`Start of ${parameter}`).fill(String(start));
    }
    await this.field("All digits").check();
    await expect(this.status).toHaveText(verdict);
    for (const [parameter, certified] of Object.entries(problem.parameters)) {
      const { value, stderr } = await this.estimate(parameter);
      expect(Math.abs(value / certified.value - 1), parameter).toBeLessThan(1e-6);
      expect(Math.abs(stderr / certified.stderr - 1), `error of ${parameter}`).toBeLessThan(1e-4);
    }
  }
}

/** Every test also fails on an uncaught error, a request to another origin, or a breach of the content policy. */
export const test = base.extend({
  // Storing the whole app for offline use would slow each test.
  serviceWorkers: "block",
  app: async ({ page, baseURL }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.context().on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text().slice(0, 600));
    });
    // A refused eval is not logged when the code catches the error.
    await page
      .context()
      .addInitScript(() =>
        addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI, sourceFile }) =>
          console.error(
            `Content Security Policy: ${violatedDirective} refused ${blockedURI} in ${sourceFile}`,
          ),
        ),
      );
    page.context().on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(baseURL).origin) faults.push(request.url());
    });
    await page.goto("./");
    await expect(page.getByRole("heading", { name: "Drop a data file" })).toBeVisible();
    await use(new App(page));
    expect(faults).toEqual([]);
  },
});

export function csv(header, count, row) {
  return [header, ...Array.from({ length: count }, (_, index) => row(index).join(","))].join("\n");
}

export { expect };
