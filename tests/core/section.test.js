import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { presentReport } from "../../core/results/present.ts";
import { joinSections, prefixFigures, tableSection } from "../../core/results/section.ts";

const map = { kind: "map", name: "map", title: "Map", table: "points", edges: { table: "points" } };
const points = tableSection("points", { title: "Points" }, { x: Float64Array.of(1, NaN) }, map);
const count = { values: { count: { title: "Count", value: 2, interval: [1, Infinity] } } };

describe("sections", () => {
  it("refuse a repeated name", () => {
    assert.throws(() => joinSections(count, count), /value named "count"/);
    assert.throws(() => joinSections(points, { tables: points.tables }), /table named "points"/);
    assert.throws(() => joinSections(points, { plots: [map] }), /plot named "map"/);
  });

  it("stand twice in one result under a prefix", () => {
    const { tables, plots } = joinSections(points, prefixFigures(points, "fit", "Fit"));
    assert.deepEqual(Object.keys(tables), ["points", "fit-points"]);
    assert.deepEqual([plots[1].title, plots[1].table, plots[1].edges.table], ["Fit: Map", "fit-points", "fit-points"]);
  });

  it("become plain data, with values, intervals and labels apart", () => {
    const absent = { values: { absent: { title: "Absent", value: undefined } }, notes: ["Read."], warnings: ["Mind."] };
    const result = presentReport({ headline: "Two.", ...joinSections(count, absent, points) });
    assert.deepEqual([result.summary, result.intervals], [{ count: 2 }, { count: [1, null] }]);
    assert.deepEqual(result.labels, {
      summary: { count: { title: "Count" } },
      tables: { points: { title: "Points" } },
    });
    assert.deepEqual([result.tables.points.x, result.warnings, result.notes], [[1, null], ["Mind.", "Read."], [
      "Read.",
    ]]);
  });
});
