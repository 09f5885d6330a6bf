import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { AxeBuilder } from "../packages/playwright.js";

const PATIENCE = Number(Deno.env.get("PATIENCE") ?? 120_000);

export function dataPath(name) {
  return fileURLToPath(new URL(`../data/${name}`, import.meta.url));
}

/** Someone at a browser of their own. They find things as people do, by role and by name. */
export class Visitor {
  /** What the console has complained of, in any tab. */
  errors = [];
  /** The console can report a failed request after the page has shown it, so an excuse holds until the scene ends. */
  excuses = [];

  static async arrive(browser, server, screen = {}) {
    const visitor = new Visitor(), { errors } = visitor;
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      reducedMotion: "reduce",
      ...screen,
    });
    context.setDefaultTimeout(PATIENCE);
    context.on("console", (message) => {
      if (message.type() === "error" && !visitor.excuses.some((excuse) => excuse.test(message.text()))) {
        errors.push(message.text());
      }
    });
    context.on("weberror", (failure) => errors.push(failure.error().stack));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== server.url) errors.push(`Asked another host for ${request.url()}`);
    });
    return Object.assign(visitor, { server, context, page: await context.newPage() });
  }

  async useLink(link) {
    await this.page.goto(link);
    await this.page.getByRole("button", { name: /^Sign in as/ }).click();
    await this.page.getByRole("link", { name: /^Account of/ }).waitFor();
  }

  open(path) {
    const url = `${this.server.url}/#/${path}`;
    return url === this.page.url() ? this.page.reload() : this.page.goto(url);
  }

  /** Opens an analysis's form, filled in as a shared link would fill it. */
  openForm(analysis, dataset, params = {}) {
    return this.open(
      `run/${analysis}?${new URLSearchParams({ ...dataset && { dataset }, params: JSON.stringify(params) })}`,
    );
  }

  /** The text of each cell of a table, row by row. A folded one is unfolded. */
  async rowsOf(label) {
    await this.page.locator(".fold > details:not([open]) > summary", { hasText: label }).evaluateAll((all) =>
      all[0]?.click()
    );
    const table = this.page.getByRole("region", { name: label, exact: true }).getByRole("table");
    return await table.evaluate(({ tBodies }) =>
      Array.from(tBodies[0].rows, (row) => Array.from(row.cells, (cell) => cell.textContent))
    );
  }

  press(name, within = this.page) {
    return within.getByRole("button", { name, exact: true }).click();
  }

  follow(name) {
    return this.page.getByRole("link", { name, exact: true }).first().click();
  }

  unfold(text) {
    return this.page.locator("summary", { hasText: text }).first().click();
  }

  field(label, within = this.page) {
    return within.getByLabel(label, { exact: true });
  }

  /** Fills in boxes and menus by their labels. */
  async enter(values, within) {
    for (const [label, value] of Object.entries(values)) {
      const field = this.field(label, within).first(),
        isMenu = await field.evaluate(({ tagName }) => tagName === "SELECT");
      await (isMenu ? field.selectOption(String(value)) : field.fill(String(value)));
    }
  }

  async enterRectangle([left, right, bottom, top]) {
    await this.field("Rectangle").check();
    await this.enter({ "x from": left, "x to": right, "y from": bottom, "y to": top });
  }

  /** Each file is a name in tests/data, or all are `{ name, text }`. */
  choose(label, ...files) {
    const describe = (file) =>
      file.name ? { name: file.name, mimeType: "text/plain", buffer: Buffer.from(file.text) } : dataPath(file);
    return this.field(label).setInputFiles(files.map(describe));
  }

  see(text, page = this.page) {
    return page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Waits until the text is gone. */
  miss(text, page = this.page) {
    return page.getByText(text).filter({ visible: true }).first().waitFor({ state: "detached" });
  }

  async headline() {
    await this.see("Take it with you");
    return await this.page.getByRole("heading", { level: 1 }).innerText();
  }

  /** The id in the address of a job's or a dataset's page. */
  async idOf(kind) {
    await this.page.waitForURL(new RegExp(`#/${kind}/[^/]+$`));
    return this.page.url().split("/").at(-1);
  }

  async download(name) {
    const target = this.page.getByRole("link", { name }).or(this.page.getByRole("button", { name })).first();
    const [download] = await Promise.all([this.page.waitForEvent("download"), target.click()]);
    const bytes = await Deno.readFile(await download.path());
    return { name: download.suggestedFilename(), bytes, text: new TextDecoder().decode(bytes) };
  }

  async assertAccessible() {
    // The legacy mode runs in this tab, which spares opening another; the dashboard has no frames.
    const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ["violations"] });
    const grave = (await axe.analyze()).violations.filter(({ impact }) =>
      impact === "serious" || impact === "critical"
    );
    assert.deepEqual(grave.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)), []);
  }

  /** The browser itself logs each request that fails, so a test that provokes one must say so. */
  excuse(pattern) {
    this.excuses.push(pattern);
    this.errors.splice(0, Infinity, ...this.errors.filter((text) => !pattern.test(text)));
  }
}
