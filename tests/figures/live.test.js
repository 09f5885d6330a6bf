import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { AxeBuilder } from "../packages/playwright.js";
import { plotToSvg } from "../../core/export/svg.ts";
import { assertNear } from "../support/assertions.js";
import { needProgram } from "../support/programs.js";
import { cloud, gallery } from "./gallery.js";
import { openPage } from "./open-page.js";

const chromium = needProgram("CHROMIUM", "chromium", "chromium-browser", "google-chrome");

describe("figures in a browser", { skip: chromium.skip }, () => {
  let page, errors, close;
  before(async () => ({ page, errors, close } = await openPage(chromium.path)));
  after(() => close());
  afterEach(() => assert.deepEqual(errors, []));

  const figure = (name) => page.locator(`[data-plot="${name}"]`);
  const nextFrame = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  async function picture(name) {
    await nextFrame();
    await figure(name).locator("[aria-busy=true]").waitFor({ state: "detached" });
    return await figure(name).locator("canvas").first().evaluate((canvas) => canvas.toDataURL());
  }
  const readOut = (name) => nextFrame().then(() => figure(name).getByRole("status").innerText());
  async function show(shown) {
    await page.evaluate(() => showFigures({ plots: [] }));
    await page.evaluate((json) => showFigures(JSON.parse(json)), JSON.stringify(shown));
    await nextFrame();
  }
  async function download(name, format) {
    const [file] = await Promise.all([page.waitForEvent("download"), figure(name).getByText(format).last().click()]);
    return { name: file.suggestedFilename(), bytes: await Deno.readFile(await file.path()) };
  }

  const only = (name) => ({ ...gallery, plots: gallery.plots.filter((plot) => plot.name === name) });
  const svgOf = async (name) => new TextDecoder().decode((await download(name, "SVG")).bytes);

  it("draws every kind of plot with no serious fault of accessibility, and follows the theme", async () => {
    await show(gallery);
    const { violations } = await new AxeBuilder({ page }).analyze();
    assert.deepEqual(
      violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id }) => id),
      [],
    );
    const pictures = () => Promise.all(gallery.plots.map(({ name }) => picture(name))), light = await pictures();
    await page.evaluate(() => {
      document.documentElement.dataset.theme = "dark";
      dispatchEvent(new Event("themechange"));
    });
    (await pictures()).forEach((dark, i) => assert.notEqual(dark, light[i], gallery.plots[i].name));
  });

  it("draws every kind of plot afresh after the page has been squeezed", async () => {
    await show(gallery);
    const size = page.viewportSize();
    const widths = () => page.locator("canvas").evaluateAll((all) => all.map(({ clientWidth }) => clientWidth));
    const before = await widths();
    for (const width of [60, size.width]) {
      await page.setViewportSize({ ...size, width });
      for (let frame = 0; frame < 3; frame++) await nextFrame();
    }
    assert.deepEqual(await widths(), before);
  });

  it("reads values under the cursor, zooms to a drag, and shows all again", async () => {
    await show(gallery);
    const whole = await picture("envelope"),
      { x, y, width } = await figure("envelope").locator(".u-over").boundingBox();
    const distanceAt = async (share) => {
      await page.mouse.move(x + share * width, y + 50);
      return Number((await readOut("envelope")).match(/µm\)\s+([\d.]+)/)[1]);
    };
    assertNear(await distanceAt(0.25), 4.75, { abs: 0.25 });
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 50, { steps: 4 });
    await page.mouse.up();
    await figure("envelope").getByText("Show all").waitFor();
    assertNear(await distanceAt(0.9), 9.4, { abs: 0.25 });
    await figure("envelope").getByText("Show all").click();
    assert.equal(await picture("envelope"), whole);
  });

  it("reads a chart by keyboard", async () => {
    await show(gallery);
    await figure("groups").getByRole("application").press("ArrowRight");
    assert.match(await readOut("groups"), /Low dose[^]*3e-5/);
  });

  it("redraws a live chart in place, with no downloads", async () => {
    const live = { ...gallery, plots: gallery.plots.slice(0, 1), live: true }, { curve } = gallery.tables;
    await show(live);
    const first = await picture("envelope"),
      canvas = await figure("envelope").locator("canvas").first().elementHandle();
    await page.evaluate((next) => showFigures(next), {
      ...live,
      tables: { curve: { ...curve, upper: curve.upper.map((y) => 9 * y) } },
    });
    assert.notEqual(await picture("envelope"), first);
    assert.ok(await canvas.evaluate((element) => element.isConnected));
    assert.equal(await page.getByText("SVG").count(), 0);
  });

  it("downloads the same SVG as the server writes, and a PNG fit for print", async () => {
    await show(gallery);
    const svg = await download("envelope", "SVG"), png = await download("aic", "PNG");
    assert.equal(svg.name, "job-7-envelope.svg");
    assert.equal(
      new TextDecoder().decode(svg.bytes),
      plotToSvg(gallery.plots[0], gallery.tables, [], { width: "single" }),
    );
    const [pixels, perMetre] = [16, 41].map((at) => new DataView(png.bytes.buffer).getUint32(at));
    assert.deepEqual([pixels, Math.round(1000 * pixels / perMetre)], [2008, 85]);
    await figure("map-2").getByText("Join the points").click();
    await figure("map-2").getByLabel("Spanning tree").check();
    await nextFrame();
    assert.match(new TextDecoder().decode((await download("map-2", "SVG")).bytes), />Spanning tree</);
  });

  it("prints a figure at the chosen width, with the reader's own words", async () => {
    await show(only("envelope"));
    await page.getByRole("button", { name: "For print: envelope" }).click();
    await page.getByLabel("Two columns").check();
    await page.getByLabel("Horizontal axis").fill("Radius");
    await page.getByLabel("Title above the figure").fill("Seedlings");
    assert.match(await svgOf("envelope"), /width="174mm".*>Seedlings<.*>Radius</s);
    await page.getByLabel("One column").check();
  });

  it("keeps every label on the paper and apart from the others, in a wide font", async () => {
    const long = "A label that goes on for much longer than any figure has room for (per square kilometre)";
    const wordy = (plot) =>
      plotToSvg(plot, gallery.tables, [], { width: "single", title: long, labels: { x: long, y: long } });
    const svgs = gallery.plots.flatMap((
      plot,
    ) => [plotToSvg(plot, gallery.tables, [], { width: "single" }), wordy(plot)]);
    await show({ plots: [] });
    const faults = await page.evaluate((svgs) =>
      svgs.flatMap((markup) => {
        const svg = document.body.appendChild(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
        svg.setAttribute("font-family", "DejaVu Sans, Verdana");
        const paper = svg.getBoundingClientRect();
        const texts = Array.from(
          svg.querySelectorAll("text"),
          (text) => [text.textContent, text.getBoundingClientRect()],
        );
        svg.remove();
        const meet = (a, b) =>
          a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
        const isCut = (box) =>
          box.left < paper.left || box.right > paper.right || box.top < paper.top - 1 || box.bottom > paper.bottom;
        return texts.filter(([text, box], i) =>
          text.includes("…") || isCut(box) || texts.slice(0, i).some(([, other]) => meet(box, other))
        )
          .map(([text]) => `${svg.querySelector("title").textContent}: ${text}`);
      }), svgs);
    assert.deepEqual(faults, []);
  });

  it("hides a type from its legend, on screen and in the download", async () => {
    await show(only("types"));
    const whole = await picture("types"), oak = page.getByRole("button", { name: "Oak" });
    await oak.press("Enter");
    assert.notEqual(await picture("types"), whole);
    assert.match(await page.getByRole("application").getAttribute("aria-label"), /100 points/);
    assert.doesNotMatch(await svgOf("types"), />Oak</);
    await oak.click();
    assert.equal(await picture("types"), whole);
  });

  it("slides a map through time", async () => {
    await show(only("times"));
    await page.getByRole("slider").press("End");
    assert.equal(await readOut("times"), "Time (days): 268.2 to 298. 15 points.");
  });

  it("opens a pair's curves from its cell, by keyboard and by pointer", async () => {
    await show(only("pairs"));
    const matrix = figure("pairs").getByRole("application");
    for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await matrix.press(key);
    await page.getByRole("heading", { name: "pair: Maple and Hickory" }).waitFor();
    await matrix.press("ArrowRight");
    const { x, y, width, height } = await page.locator(".figure-cell").boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
    await page.getByRole("heading", { name: "pair: Maple and Miscellaneous" }).waitFor();
  });

  it("zooms, pans and projects a crowded map", async () => {
    await show({ plots: gallery.plots.filter(({ name }) => name === "map-3"), tables: { points: cloud(100_000) } });
    const map = figure("map-3").getByRole("application"), seen = [await picture("map-3")];
    for (
      const act of [
        () => map.press("+"),
        () => map.press("ArrowLeft"),
        () => page.getByLabel("Up").last().selectOption("2"),
      ]
    ) {
      await act();
      seen.push(await picture("map-3"));
    }
    assert.equal(new Set(seen).size, 4);
    await page.getByLabel("Up").last().selectOption("1");
    await map.press("0");
    assert.equal(await picture("map-3"), seen[0]);
  });

  it("moves a crowded map without painting its points again until it rests", async () => {
    await show({ plots: gallery.plots.filter(({ name }) => name === "map-3"), tables: { points: cloud(100_000) } });
    await picture("map-3");
    const whileMoving = await figure("map-3").getByRole("application").evaluate(async (map) => {
      const { prototype } = OffscreenCanvasRenderingContext2D, { putImageData } = prototype;
      globalThis.rasters = 0;
      prototype.putImageData = function (...given) {
        rasters++;
        putImageData.apply(this, given);
      };
      const pictures = new Set();
      // Only microtasks pass between the keys, so no timer can fire however slow the machine is.
      for (const key of ["+", "ArrowLeft", "ArrowUp"]) {
        map.dispatchEvent(new KeyboardEvent("keydown", { key }));
        for (let turn = 0; turn < 5; turn++) await Promise.resolve();
        pictures.add(map.querySelector("canvas").toDataURL());
      }
      return { rasters, pictures: pictures.size };
    });
    assert.deepEqual(whileMoving, { rasters: 0, pictures: 3 });
    await picture("map-3");
    assert.ok(await page.evaluate(() => rasters) > 0);
  });

  it("draws a polygon by keyboard and by pointer", async () => {
    await page.evaluate(() => drawWindow([[0, 100], [200, 300]]));
    const map = page.getByRole("application");
    for (const key of ["Enter", "ArrowRight", "Enter", "ArrowUp", "Enter"]) await map.press(key);
    await map.click({ position: { x: 150, y: 60 } });
    await page.getByText("Use this window").click();
    const [centre, right, above, clicked, last] = await page.evaluate(() => drawn);
    assert.deepEqual([centre, last], [[50, 250], [50, 250]]);
    assertNear(right[0] - centre[0], above[1] - right[1], { abs: 0.11 });
    assert.ok(right[0] > 55 && clicked[0] < 50 && clicked[1] > 275);
  });
});
