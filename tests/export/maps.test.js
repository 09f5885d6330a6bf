import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { colourScale } from "../../core/export/drawing/colour-scale.ts";
import { detailOf, heatmapModel } from "../../core/export/drawing/heatmap.ts";
import { mapModel, selectOnMap } from "../../core/export/drawing/map-model.ts";
import { mapFrame, paintMapContents } from "../../core/export/drawing/paint-map.ts";
import { RAMPS } from "../../core/export/drawing/palette.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import { tableDownloads } from "../../core/export/table-downloads.ts";
import { column, gallery } from "../figures/gallery.js";

const plotNamed = (name) => gallery.plots.find((plot) => plot.name === name);
const map = { kind: "map", name: "map", title: "Map", table: "t", coordinates: ["x", "y"] };
const grid = { x: 10, y: 20, cellWidth: 2, cellHeight: 2, columns: 3, rows: 2 };
const rasterMap = (grid) => ({
  ...map,
  layers: [{ mark: "raster", table: "r", value: { column: "v", label: "V" }, grid }],
});
const written = (table, label) =>
  Object.fromEntries(
    tableDownloads({ tables: { t: table }, labels: { tables: { t: label } } }).map((
      { stem, extension, write },
    ) => [`${stem}.${extension}`, write()]),
  );

describe("a raster", () => {
  it("is drawn with its first cell at the lower left, and nothing where it has no value", () => {
    const model = mapModel(rasterMap(grid), { r: { v: [0, 1, 2, 3, null, 4] } }), bitmaps = [];
    const frame = mapFrame(model, [0, 1], { left: 0, top: 0, width: 200, height: 200 });
    paintMapContents(
      {
        resolution: 1,
        path() {},
        clip: (_, paint) => paint(),
        raster: (bitmap) => bitmaps.push(bitmap),
      },
      frame,
      model,
      [0, 1],
    );
    const levelAt = ([x, y]) => bitmaps[0].levels[Math.floor(frame.y(y)) * 200 + Math.floor(frame.x(x))];
    assert.deepEqual([[11, 21], [15, 21], [13, 23], [15, 23], [11, 24.5]].map(levelAt), [1, 128, 0, 255, 0]);
  });

  it("stays small in print at 512 by 512", () => {
    const v = column(512 ** 2, (cell) => Math.sin(cell % 512 / 40) + Math.cos(cell / 512 / 30));
    assert.ok(plotToSvg(rasterMap({ ...grid, columns: 512, rows: 512 }), { r: { v } }).length < 500_000);
  });

  it("downloads as a table with the cells' centres, and as a grid from the top row down", () => {
    assert.deepEqual(written({ v: [1, 2, 3, 4, null, -9999] }, { grid }), {
      "t.csv": "x,y,v\n11,21,1\n13,21,2\n15,21,3\n11,23,4\n13,23,\n15,23,-9999\n",
      "t.asc": "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -99999\n4 -99999 -9999\n1 2 3\n",
    });
  });

  it("has a grid for each of its columns, with square cells", () => {
    const files = written({ a: [1, 2], b: [3, 4] }, { grid: { ...grid, cellWidth: 4, columns: 2, rows: 1 } });
    assert.match(files["t-b.asc"], /^ncols 4\nnrows 1\n.*cellsize 2\n.*\n3 3 4 4\n$/s);
  });
});

describe("outlines", () => {
  it("download as closed, anticlockwise polygons, or as what is left of one", () => {
    const table = {
      id: [1, 1, 1, 2, 2, 3],
      size: [9, 9, 9, 2, 2, 1],
      corner: [1, 2, 3, 1, 2, 1],
      lon: [0, 0, 1, 5, 6, 7],
      lat: [0, 1, 0, 5, 6, 7],
    };
    const { features } = JSON.parse(written(table, { outlines: { x: "lon", y: "lat", path: "id" } })["t.geojson"]);
    assert.deepEqual(features.map(({ geometry }) => geometry), [
      { type: "Polygon", coordinates: [[[0, 0], [1, 0], [0, 1], [0, 0]]] },
      { type: "LineString", coordinates: [[5, 5], [6, 6]] },
      { type: "Point", coordinates: [7, 7] },
    ]);
    assert.deepEqual(features[0].properties, { id: 1, size: 9 });
  });
});

describe("a map of types", () => {
  it("hides a type with its outlines, and keeps the others' looks", () => {
    const whole = mapModel(plotNamed("types"), gallery.tables),
      shown = selectOnMap(whole, { hidden: ["category/Oak"] });
    assert.deepEqual(shown.groups, whole.groups.filter(({ key }) => key !== "category/Oak"));
    assert.deepEqual(shown.paths.map(({ keys }) => keys.at(-1)), ["category/Ash"]);
    assert.deepEqual(shown.legend.slice(0, 2).map(({ label }) => label), ["Ash", "Beech"]);
  });

  it("gives the commonest of hundreds a look of their own, and lists all on screen", () => {
    const type = column(400, (row) => `Type ${row < 300 ? row : 299}`), x = column(400, (row) => row);
    const { legend, fullLegend } = mapModel({ ...map, colourBy: "type" }, { t: { x, y: x, type } });
    assert.equal(new Set(legend.map(({ swatches }) => JSON.stringify(swatches))).size, legend.length);
    assert.deepEqual(legend.slice(-2).map(({ label }) => label), ["Type 299", "265 rarer"]);
    assert.equal(fullLegend.length, 300);
  });

  it("shows sizes in its legend as it draws them", () => {
    const { radii, legend } = mapModel(plotNamed("types"), gallery.tables),
      row = gallery.tables.points.girth.indexOf(38);
    const [small, large] = [20, 40].map((size) =>
      legend.find(({ label }) => label === `Girth ${size} cm`).swatches[0].radius
    );
    assert.ok(Math.abs(radii[row] ** 2 - (0.1 * small ** 2 + 0.9 * large ** 2)) < 1e-9);
  });
});

describe("a map of times", () => {
  it("shows only the points of a period, and says which", () => {
    const { groups, legend } = selectOnMap(mapModel(plotNamed("times"), gallery.tables), { period: [10, 14] });
    assert.deepEqual(groups.flatMap(({ rows }) => [...rows]), [5, 6, 7]);
    assert.equal(legend.at(-1).label, "Time (days): 10 to 14");
  });
});

describe("a matrix", () => {
  it("has its names in one order on both axes, from the top left", () => {
    const { x, y } = heatmapModel(plotNamed("pairs"), gallery.tables);
    assert.equal(x.domain.categories[0], "Black oak");
    assert.deepEqual(y.domain.categories.toReversed(), x.domain.categories);
  });

  it("keeps each axis's own order where they only happen to share a name", () => {
    const pairs = { from: ["0–1", "0–1", "1–2", "1–2"], to: ["0–0.5", "1–2", "0–0.5", "1–2"], value: [1, 2, 3, 4] };
    assert.deepEqual(heatmapModel(plotNamed("pairs"), { pairs }).x.domain.categories, ["0–0.5", "1–2"]);
  });

  it("is palest at its centre, however lopsided its values or its ends", () => {
    for (const axis of [{}, { log: true }, { min: 0 }]) {
      const { ramp, shareOf } = colourScale({ label: "", ...axis }, Float64Array.of(0.8, 9), { centre: 1 });
      assert.deepEqual([1, 9].map((value) => ramp(shareOf(value))), [RAMPS.diverging(0.5), RAMPS.diverging(1)]);
    }
  });

  it("opens a cell on that pair's rows alone", () => {
    const { plot, tables } = detailOf(plotNamed("pairs"), gallery.tables, 1);
    assert.deepEqual([plot.title, tables.curves.L], ["pair: Black oak and Maple", [3, 4, 5]]);
  });
});
