import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { bottomTicks, frameHeight } from "../../core/export/drawing/axes.ts";
import { chartModel } from "../../core/export/drawing/chart-model.ts";
import { findExcursions } from "../../core/export/drawing/excursions.ts";
import { legendScene } from "../../core/export/drawing/legend.ts";
import { looksOf } from "../../core/export/drawing/looks.ts";
import { mapModel } from "../../core/export/drawing/map-model.ts";
import { mapFrame } from "../../core/export/drawing/paint-map.ts";
import { fitDomain } from "../../core/export/drawing/scale.ts";
import { textWidth, wrapText } from "../../core/export/drawing/text.ts";
import { thinRows } from "../../core/export/drawing/thin-rows.ts";
import { ticksOf } from "../../core/export/drawing/ticks.ts";
import { overlayCharts } from "../../static/figures/overlay-charts.ts";
import { gallery } from "../figures/gallery.js";
import { assertBetween, assertNear } from "../support/assertions.js";

const SEEDED = { seed: 1, numRuns: 300 };
const labelsOf = (domain, length = 400) =>
  ticksOf(domain, length, "horizontal").map(({ label }) => label).filter(Boolean);

describe("axes", () => {
  it("have round ticks, written alike", () => {
    assert.deepEqual(labelsOf({ min: -0.21, max: 0.61 }), ["−0.2", "0", "0.2", "0.4", "0.6"]);
    assert.deepEqual(labelsOf({ min: 0, max: 3, whole: true }, 900), ["0", "1", "2", "3"]);
    assert.deepEqual(labelsOf({ min: 5e6, max: 5e6 + 1 }, 300), ["5,000,000.0", "5,000,000.5", "5,000,001.0"]);
    assert.deepEqual(labelsOf({ min: 1e-7, max: 1e-4, log: true }), ["10⁻⁷", "10⁻⁶", "10⁻⁵", "10⁻⁴"]);
  });

  it("hold their data and have distinct labels, at any scale and offset", async () => {
    const values = fc.array(fc.integer({ min: -1000, max: 1000 }), { maxLength: 4 });
    const power = fc.integer({ min: -30, max: 30 }), offset = fc.constantFrom(0, 1e3, 1e9);
    await fc.assert(
      fc.property(values, power, offset, fc.boolean(), (raw, power, offset, log) => {
        const data = raw.map((value) => (value + offset) * 10 ** power), domain = fitDomain({ log }, [data], 0.05);
        assert.ok(domain.min < domain.max);
        for (const value of data) assert.ok((log && value <= 0) || (value >= domain.min && value <= domain.max));
        const labels = ticksOf(domain, 340, "vertical").map(({ label }) => label).filter(Boolean);
        assert.ok(labels.length >= 2 && labels.length <= 16, `${labels}`);
        assert.equal(new Set(labels).size, labels.length, `${labels}`);
      }),
      SEEDED,
    );
  });

  it("tick only the one value of a heatmap's single row", () => {
    assert.deepEqual(labelsOf({ min: -0.5, max: 0.5, whole: true }), ["0"]);
  });

  it("wrap a long title, and lose none of it", async () => {
    await fc.assert(
      fc.property(fc.string({ maxLength: 120, size: "max" }), fc.integer({ min: 20, max: 400 }), (text, width) => {
        const wrapped = wrapText(text, width);
        assert.equal(wrapped.replace(/\s/g, ""), text.replace(/\s/g, ""));
        assert.ok(textWidth(wrapped) <= width);
      }),
      SEEDED,
    );
  });

  it("leave off a last label that the figure's edge would cut short", () => {
    const last = (max) => bottomTicks({ min: 0, max }, 550).at(-1);
    assert.deepEqual([last(1e6), last(100)], [{ value: 1e6, label: "" }, { value: 100, label: "100" }]);
  });

  it("stay readable when narrow", () => {
    assert.ok(labelsOf({ min: 0.1, max: 99.9 }, 270).length >= 2);
    const categories = ["AG", "L", "G", "combined"];
    assert.deepEqual(labelsOf({ min: 0.4, max: 4.6, categories }, 270), categories);
  });

  it("keep fixed ends, even when the data lie beyond them", () => {
    assert.equal(fitDomain({ min: 0 }, [[3, 9]], 0.05).min, 0);
    const { min, max } = fitDomain({ max: -4 }, [[3, 9]], 0.05);
    assert.ok(min < -4 && max === -4);
  });
});

describe("a chart's vertical axis", () => {
  const r = Array.from({ length: 50 }, (_, i) => i), on = { table: "t", x: "r", label: "" };
  const heightOf = (layers, t) => chartModel({ x: {}, y: {}, layers }, { t: { r, ...t } }).domains.y;

  it("lets a band's far tail run off it, but never a curve", () => {
    const t = { low: r.map(() => 0), high: r.map((i) => i < 48 ? 2 : 500) };
    const band = { mark: "band", ...on, lower: "low", upper: "high" };
    assertBetween(heightOf([band], t).max, 2, 3);
    assert.ok(heightOf([band, { mark: "line", ...on, y: "high" }], t).max > 500);
    assert.ok(heightOf([band], { ...t, high: r }).max > 49);
  });

  it("starts at the foot of its bars", () => {
    assert.equal(heightOf([{ mark: "bars", ...on, y: "r" }], {}).min, 0);
  });

  it("names every one of 50 groups, the first at the top", () => {
    const names = r.map((i) => `Plot ${i}`), domain = heightOf([{ mark: "points", ...on, y: "names" }], { names });
    const ticks = ticksOf(domain, frameHeight(domain, 340), "vertical");
    assert.deepEqual(ticks.map(({ label }) => label).reverse(), names);
  });
});

describe("a legend", () => {
  it("keeps its entries whole, apart and within its width", async () => {
    const labels = fc.array(fc.string({ minLength: 1, maxLength: 120, size: "max" }), { maxLength: 28, size: "max" });
    await fc.assert(
      fc.property(labels, (labels) => {
        const texts = [], scene = legendScene(labels.map((label) => ({ label, swatches: [] })), 70, 640, 0);
        scene.paint({ text: (text, x, y) => texts.push({ text, x, y, end: x + textWidth(text) }) });
        const letters = (all) => [...all.join("").replace(/\s/g, "")].sort();
        assert.deepEqual(letters(texts.map(({ text }) => text)), letters(labels));
        texts.forEach(({ x, y, end }, i) => {
          assert.ok(x >= 0 && end <= 640 && y < scene.height);
          if (texts[i + 1]?.y === y) assert.ok(texts[i + 1].x > end);
        });
      }),
      SEEDED,
    );
  });
});

describe("departures", () => {
  it("are split by side and by gaps, and a touch is not one", () => {
    const observed = [0, 2, 2, -2, 1, 2, NaN, 2];
    assert.deepEqual(findExcursions(observed, observed.map(() => -1), observed.map(() => 1)), [
      { first: 1, last: 2, side: "above" },
      { first: 3, last: 3, side: "below" },
      { first: 5, last: 5, side: "above" },
      { first: 7, last: 7, side: "above" },
    ]);
  });
});

describe("thinning a curve", () => {
  it("keeps the ends and the extremes of every pixel", async () => {
    await fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 0, max: 99 }), { minLength: 1, maxLength: 300, size: "max" }),
        (values) => {
          const y = Float64Array.from(values), x = y.map((_, row) => row / 40), last = y.length - 1;
          const kept = thinRows(x, y, { first: 0, last }, 0, 10);
          assert.deepEqual([kept[0], kept.at(-1)], [0, last]);
          for (let pixel = 0; pixel <= x[last]; pixel++) {
            const [all, few] = [[...y.keys()], kept].map((rows) =>
              rows.filter((row) => Math.floor(x[row]) === pixel).map((row) => y[row])
            );
            assert.deepEqual([Math.min(...few), Math.max(...few)], [Math.min(...all), Math.max(...all)]);
            assert.ok(few.length <= 8);
          }
        },
      ),
      SEEDED,
    );
  });
});

describe("looks", () => {
  it("differ between all the labels of a chart", () => {
    const roles = ["observed", "fitted", "fitted", "theory", "theory", ...Array(15)];
    const looks = looksOf(roles.map((role, i) => ({ mark: "line", label: `Curve ${i}`, role })));
    assert.equal(new Set(looks.map(({ colour, dash }) => `${colour}/${dash}`)).size, roles.length);
  });

  it("differ in more than colour", () => {
    const distinct = (mark, part, roles) =>
      new Set(looksOf(roles.map((role, i) => ({ mark, label: `Layer ${i}`, role }))).map((look) => String(look[part])))
        .size;
    assert.equal(distinct("line", "dash", ["theory", "fitted", "observed", "fitted", undefined, "simulated"]), 6);
    assert.equal(distinct("band", "opacity", ["simulated", "fitted", undefined]), 3);
    assert.equal(distinct("points", "shape", ["observed", "fitted", undefined]), 3);
  });

  it("are one colour for each of two overlaid results, and charts in other units are not overlaid", () => {
    const [envelope, logs] = gallery.plots;
    const other = { ...gallery, plots: [envelope, { ...logs, x: { ...logs.x, unit: "km" } }] };
    const { plots, tables } = overlayCharts({ name: "A", result: gallery }, { name: "B", result: other });
    assert.deepEqual(plots.map(({ name }) => name), ["envelope"]);
    for (const { label, look, x } of chartModel(plots[0], tables).series) {
      assert.equal(look.colour, label.startsWith("A: ") ? "blue" : "orange");
      assert.equal(x.length, 80);
    }
  });
});

describe("a map", () => {
  it("keeps a unit as long across as up, in any box and at any zoom", async () => {
    const model = mapModel(gallery.plots.find(({ name }) => name === "map-2"), gallery.tables),
      side = fc.integer({ min: 110, max: 900 });
    await fc.assert(
      fc.property(side, side, fc.integer({ min: 1, max: 1000 }), (width, height, zoom) => {
        const { x, y } = mapFrame(model, [0, 1], { left: 0, top: 0, width, height }, { x: 0.3, y: 0.6, zoom });
        assertNear(x(1) - x(0), y(0) - y(1), { rel: 1e-9 });
      }),
      SEEDED,
    );
  });
});
