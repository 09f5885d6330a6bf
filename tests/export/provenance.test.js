import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { run, textFile } from "../support/analysis.js";

const rows = Array.from(
  { length: 40 },
  (_, i) => `${(i * 0.618) % 1},${(i * 0.414) % 1},${i % 4 ? "oak" : "ash"},${i % 2}`,
);
const trees = textFile(["east,north,species,plot", ...rows, ",0.5,oak,1", "7,7,oak,1"].join("\n"), "trees.csv");
const reading = { columns: { x: "east", y: "north", type: null }, window: [0, 1, 0, 1], outside: "drop" };

describe("a result's record of its files", () => {
  it("has the columns, the filter, the window and what became of each row", async () => {
    const { provenance } = await run("graph", trees, { ...reading, filter: [{ column: "species", equals: "oak" }] });
    assert.deepEqual(provenance.files, [{
      name: "trees.csv",
      rows: 42,
      kept: 32,
      used: 30,
      filter: "species = oak",
      columns: { x: "east", y: "north" },
      window: "[0, 1] × [0, 1]",
    }]);
  });

  it("says that a window was estimated, and the result offers to take the true one", async () => {
    const points = textFile(["x,y", ...rows.map((row) => row.split(",").slice(0, 2))].join("\n"));
    const asks = ({ nextSteps }) => nextSteps.filter(({ ask }) => ask === "window").map(({ analysis }) => analysis);
    const estimated = await run("curve", points, { simulations: 0 });
    assert.match(estimated.provenance.files[0].window, /estimated from the points \(bounding box\)$/);
    assert.deepEqual([asks(estimated), asks(await run("curve", points, { simulations: 0, window: [0, 1, 0, 1] }))], [[
      "curve",
    ], []]);
  });

  it("adds up the groups of a batch, and has each of its further files", async () => {
    const filesOf = async (params, inputs) =>
      (await run("batch", trees, { ...reading, analysis: "graph", ...params }, inputs)).provenance.files;
    const [{ used, columns }] = await filesOf({ groupBy: "plot" });
    assert.deepEqual([used, columns.group], [40, "plot"]);
    const more = textFile(["east,north", "0.1,0.2", "0.5,0.1", "0.3,0.9"].join("\n"), "more.csv");
    assert.deepEqual((await filesOf({}, [more])).map(({ name, used }) => [name, used]), [["trees.csv", 40], [
      "more.csv",
      3,
    ]]);
  });

  it("has the period, and each input series", async () => {
    const series = (name, count) =>
      textFile(
        ["time", ...rows.slice(0, count).map((row, i) => i + row.slice(1, 4).replace(/,.*/, ""))].join("\n"),
        name,
      );
    const params = { period: [0, 41], maxTerms: 1, bootstrap: 0 };
    const [main, input] =
      (await run("fit-intensity", series("a.csv", 40), params, [series("b.csv", 25)])).provenance.files;
    assert.deepEqual([main.period, main.used, input.name, input.used, input.columns], ["0 to 41", 40, "b.csv", 25, {
      time: "time",
    }]);
  });
});
