import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { crc32, inflateSync } from "node:zlib";
import { Buffer } from "node:buffer";
import { PAPER_COLOURS } from "../../core/export/drawing/palette.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import { chart, cloud, column, gallery } from "../figures/gallery.js";

const line = { mark: "line", label: "Curve", role: "observed", table: "t", x: "x", y: "y" };
const map = { kind: "map", name: "map", title: "Map", table: "t", coordinates: ["x", "y"] };
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
const pathsOf = (svg, paint, colour) =>
  [...svg.matchAll(new RegExp(`<path d="([^"]*)"[^>]* ${paint}="${PAPER_COLOURS[colour]}"`, "g"))].map(([, data]) =>
    data
  );
const drawn = (name) => plotToSvg(gallery.plots.find((plot) => plot.name === name), gallery.tables);

describe("a plot as SVG", () => {
  it("has only finite numbers and no style, with all, one or none of its rows, or nothing but nulls", () => {
    const changed = (change) =>
      Object.fromEntries(
        Object.entries(gallery.tables).map(([name, table]) => [
          name,
          Object.fromEntries(Object.entries(table).map(([key, cells]) => [key, change(cells)])),
        ]),
      );
    const changes = [(cells) => cells, (cells) => cells.slice(0, 1), () => [], (cells) => cells.map(() => null)];
    for (const tables of [...changes.map(changed), {}]) {
      for (const plot of gallery.plots) {
        assert.doesNotMatch(plotToSvg(plot, tables), /NaN|Infinity|undefined|style/, plot.name);
      }
    }
  });

  it("labels its axes with units, and has a legend below the data", () => {
    const svg = drawn("envelope"), heightOf = (text) => Number(svg.match(new RegExp(`y="([\\d.]+)"[^>]*>${text}<`))[1]);
    assert.ok(textsOf(svg).includes("Distance (µm)"));
    assert.ok(heightOf("Observed") > heightOf("Distance \\(µm\\)"));
  });

  it("shades each stretch outside the band", () => {
    assert.equal(pathsOf(drawn("envelope"), "fill", "departure")[0].match(/Z/g).length, 2);
    assert.ok(textsOf(drawn("envelope")).includes("Outside the band"));
  });

  it("breaks a line at nulls, and shows a lone value as a dot", () => {
    const svg = plotToSvg(chart("gaps", [line]), { t: { x: [1, 2, 3, 4, 5, 6, 7], y: [1, 2, null, 3, null, 2, 1] } });
    assert.equal(pathsOf(svg, "stroke", "ink")[0].replace(/[^ML]/g, ""), "MLMML");
    assert.equal(pathsOf(svg, "fill", "ink").length, 1);
  });

  it("says when a log axis cannot show a point", () => {
    assert.ok(textsOf(drawn("logs")).includes("Not on the log scale: 1 point at or below 0"));
  });

  it("shows three projections of three dimensions", () => {
    const titles = textsOf(drawn("map-3")).filter((text) => text.endsWith("(m)")).map((text) => text[0]);
    assert.equal(titles.join(""), "xyzyxz");
  });

  it("has text of at least 7 points at each of a journal's widths", () => {
    for (const [width, millimetres] of Object.entries({ single: 85, middle: 120, double: 174 })) {
      for (const plot of gallery.plots) {
        const svg = plotToSvg(plot, gallery.tables, [], { width }), units = svg.match(/viewBox="0 0 (\d+)/)[1];
        assert.ok(svg.includes(` width="${millimetres}mm"`));
        for (const [, size] of svg.matchAll(/font-size="([\d.]+)"/g)) {
          assert.ok(size / units * millimetres / 25.4 * 72 >= 7);
        }
      }
    }
  });

  it("takes a title and axis labels, and can be all grey", () => {
    for (const name of ["envelope", "pairs", "density"]) {
      const options = { title: "Mine", labels: { x: "Across", y: "Up" }, greyscale: true };
      const svg = plotToSvg(gallery.plots.find((plot) => plot.name === name), gallery.tables, [], options);
      for (const text of ["Mine", "Across", "Up"]) assert.ok(textsOf(svg).includes(text), `${name}: ${text}`);
      for (const [, colour] of svg.matchAll(/ (?:fill|stroke)="([^"]*)"/g)) {
        assert.match(colour, /^none$|^rgb\((\d+),\1,\1\)$/);
      }
    }
  });

  it("keeps users' text as text", () => {
    const text = `<b x="1">&\x00\ud800`,
      plot = { ...chart(text, [{ ...line, label: text }], { label: text, unit: text }), caption: text };
    const svg = plotToSvg(plot, { t: { x: [text, "b"], y: [1, 2] } });
    assert.ok(!svg.includes("<b") && !svg.includes("\x00") && !/&(?!#\d+;)/.test(svg) && svg.isWellFormed());
    assert.ok(textsOf(svg).includes("&#60;b x=&#34;1&#34;&#62;&#38;\ufffd\ufffd"));
  });

  it("stays small for a million rows", () => {
    const { x, y } = cloud(1e6),
      time = column(1e6, (row) => row),
      gappy = y.map((value, row) => row % 3 ? value : null);
    const layers = [line, { ...line, mark: "bars" }, { ...line, mark: "rug" }, {
      ...line,
      mark: "band",
      lower: "low",
      upper: "y",
      observed: "other",
    }];
    assert.ok(
      plotToSvg(chart("long", layers), { t: { x: time, y: gappy, low: y.map(() => 0), other: x } }).length < 1e6,
    );
    assert.ok(plotToSvg(map, { t: { x, y } }).length < 1.5e6);
  });

  it("draws a crowd as a sound PNG in which a lone point still shows", () => {
    const { x, y } = cloud(30_000), svg = plotToSvg(map, { t: { x: [...x, 3], y: [...y, 3] } });
    const png = Buffer.from(svg.match(/base64,([^"]*)/)[1], "base64"), chunks = {};
    for (let at = 8; at < png.length; at += 12 + png.readUint32BE(at)) {
      const end = at + 8 + png.readUint32BE(at);
      assert.equal(png.readUint32BE(end), crc32(png.subarray(at + 4, end)));
      chunks[png.toString("latin1", at + 4, at + 8)] = png.subarray(at + 8, end);
    }
    const pixels = inflateSync(chunks.IDAT), [width, height] = [0, 4].map((at) => chunks.IHDR.readUint32BE(at));
    assert.equal(pixels.length, (width + 1) * height);
    assert.ok(pixels.subarray(0, pixels.length / 10).some((level) => level > 0));
  });
});
